import { host } from "./host.js";
import { inheritFromTask } from "./inherit.js";
import type { Items } from "./items.js";
import type { Settings } from "./options.js";
import { requestTurn } from "./queue.js";
import { joinThread, thread, USER_VISIBLE, type Job } from "./thread.js";

/** Short enough that a frame, and a key press, wait for little more than one slice. */
const DEFAULT_BUDGET = 5;
const DEFAULT_HIDDEN_BUDGET = 500;
/** The time between clock reads, in milliseconds, up to which the stride keeps growing. */
const READ_INTERVAL = 0.25;
/** A clock that stands still for this many reads is taken to be frozen, and the loop yields. */
const MOST_STALLS = 16384;
/** A loop longer than this can afford to find its stride anew on its next run. */
const SHORT_LOOP = 1000;

/**
 * - `previous`: the last run of the same marked loop.
 * - `name`: the enclosing function's name.
 * - `longestStride`: the most iterations between two clock reads.
 */
export type Start = [
  previous: Loop | undefined,
  name: string,
  longestStride: number,
  settings?: Settings,
];

const now = (): number => (thread.scheduler ?? host.performance ?? Date).now();

/**
 * One run of a marked loop. Compiled code counts down `left` iterations, then asks for more:
 * `left = loop.check() || loop.resume(await loop.pause(done, items))`.
 */
export class Loop implements Job {
  name: string;
  longestStride: number;
  /** Iterations that may run before the first check. */
  left = 0;
  done = 0;
  declare paused?: boolean;
  declare proceed?: () => void;
  declare onEnd?: () => void;
  protected failed = false;

  readonly #settings: Settings | undefined;
  #stride = 1;
  #readAt = 0;
  #readEpoch = -1;
  #askedEpoch = -1;
  #isListed = false;
  /** Iterations that were granted and not used, which the next run may have. */
  #spare = 0;
  #inheritedRank = USER_VISIBLE;
  #throwInheritedAbort: (() => never) | undefined;

  constructor(
    previous: Loop | undefined,
    name: string,
    longestStride: number,
    settings?: Settings,
  ) {
    this.name = name;
    this.longestStride = longestStride;
    this.#settings = settings;
    // Runs within one slice share a countdown, so that starting a short loop reads no clock.
    if (previous && #spare in previous && previous.#readEpoch === thread.epoch) {
      this.#stride = previous.#stride;
      this.#readAt = previous.#readAt;
      this.#readEpoch = thread.epoch;
      if (settings?.budget !== 0) this.left = previous.#spare;
      previous.#spare = 0;
    }
  }

  /** Returns how many more iterations may run, or 0 if the loop must yield. */
  check(): number {
    const time = now();
    const elapsed = time - this.#readAt;
    // The stride starts from 1 in every slice, as the items may be dearer than they were.
    const stride =
      this.#readEpoch !== thread.epoch
        ? 1
        : elapsed < READ_INTERVAL
          ? this.#stride * 2
          : (this.#stride * READ_INTERVAL) / elapsed;
    this.#stride = Math.min(stride, this.longestStride) | 0 || 1;
    this.#readAt = time;
    this.#readEpoch = thread.epoch;
    if (!this.#isListed) this.#isListed = !!thread.jobs.add(this);

    let budget = this.#settings?.budget ?? DEFAULT_BUDGET;
    if (budget === Infinity) return this.#stride;
    if (budget && host.document?.hidden) {
      budget = this.#settings?.hiddenThreshold ?? DEFAULT_HIDDEN_BUDGET;
    }
    // A clock that jumped back ends the slice, since nothing is known about its length.
    const spent = time - this.#openSlice(time);
    const isInBudget = spent < budget && (spent ? spent > 0 : thread.stalls++ < MOST_STALLS);
    return isInBudget || thread.drains.some((rank) => rank >= this.rank()) ? this.#stride : 0;
  }

  /** Suspends the loop until its turn. */
  pause(done: number, _items?: Items): Promise<void> {
    this.done = done;
    return new Promise((resolve) => {
      this.proceed = resolve;
      if (!thread.scheduler) {
        inheritFromTask(
          (rank) => {
            this.#inheritedRank = rank;
            this.requeue();
          },
          (reason) => {
            this.#throwInheritedAbort = () => {
              throw reason;
            };
            this.wake();
          },
        );
      }
      this.requeue();
    });
  }

  /** Returns how many iterations may run after a yield. */
  resume(_awaited?: void): number {
    this.#openSlice(now());
    this.#throwInheritedAbort?.();
    return 1;
  }

  /** Notes that the loop ends by throwing `error`, and returns it. */
  fail(error: unknown): unknown {
    this.failed = true;
    return error;
  }

  exit(left: number, done: number, items?: Items): void {
    // One is taken off so that loops which never finish an iteration still reach a check.
    if (done > SHORT_LOOP) this.#readEpoch = -1;
    else if (left > 0) this.#spare = left - 1;
    if (this.#isListed) thread.jobs.delete(this);
    this.onEnd?.();
    items?.close(this.failed);
  }

  rank(): number {
    return this.#inheritedRank;
  }

  requeue(): void {
    const ownRank = this.proceed && !this.paused ? this.rank() : -1;
    thread.queues.forEach(({ jobs }, rank) =>
      rank === ownRank ? jobs.add(this) : jobs.delete(this),
    );
    if (ownRank >= 0) this.#askForTurn();
  }

  wake(): void {
    this.proceed?.();
    this.proceed = undefined;
    this.requeue();
  }

  /** Returns when the thread's slice began, beginning it at `time` if need be. */
  #openSlice(time: number): number {
    const start = thread.sliceStart;
    if (start !== undefined) return start;
    thread.sliceStart = time;
    this.#askForTurn();
    return time;
  }

  #askForTurn(): void {
    if (this.#askedEpoch === thread.epoch) return;
    this.#askedEpoch = thread.epoch;
    requestTurn();
  }
}

/** Starts a loop whose marks give no more than a budget. */
export function enter(...start: Start): Loop {
  const steer = joinThread().steer as ((...start: Start) => Loop | undefined) | undefined;
  return steer?.(...start) ?? new Loop(...start);
}
