import { readClock } from "./clock.js";
import type { CompiledLoop } from "./compiled.js";
import { host } from "./host.js";
import { inheritFromTask } from "./inherit.js";
import type { Items } from "./items.js";
import type { Settings } from "./options.js";
import { requestTurn } from "./queue.js";
import { joinThread, thread, type Job } from "./thread.js";
import {
  DEFAULT_BUDGET,
  DEFAULT_HIDDEN_BUDGET,
  MOST_STALLS,
  READ_INTERVAL,
  SHORT_LOOP,
  USER_VISIBLE,
} from "./tuning.js";

/**
 * What the runs of one marked loop hand on within an epoch, so that starting a short one reads no
 * clock. Compiled code makes it, empty.
 */
export interface Pace {
  epoch?: number | undefined;
  /** Iterations between two clock reads. */
  stride?: number;
  readAt?: number;
  /** Iterations that were granted and not used. */
  spare?: number;
}

/** One run of a marked loop. Compiled code counts down `left` iterations, then calls `check`. */
export class Loop implements Job, CompiledLoop {
  declare left: number;
  declare readonly name: string;
  /** The most iterations between two clock reads. */
  declare longestStride: number;
  declare done?: number;
  declare paused?: boolean;
  declare abortedBy?: { reason: unknown } | undefined;
  declare inheritedRank?: number;
  declare proceed?: (() => void) | undefined;
  declare onEnd?: () => void;
  declare protected failed?: boolean;
  declare protected settings: Settings | undefined;
  declare private readonly pace: Pace;
  declare private hasYielded?: boolean;
  declare private askedEpoch?: number;

  // Few fields are set here: starting a loop must cost next to nothing.
  constructor(pace: Pace, name: string, longestStride: number, settings?: Settings) {
    this.pace = pace;
    this.name = name;
    this.longestStride = longestStride;
    this.settings = settings;
    this.left = pace.epoch === thread.epoch ? pace.spare! : 0;
    pace.spare = 0;
  }

  check(done: number, items?: Items): Promise<void> | undefined {
    const { pace, settings, hasYielded } = this;
    const time = thread.defaults.scheduler?.now() ?? readClock(pace.stride === this.longestStride);
    // The stride starts from 1 in every slice, as the items may be dearer than they were.
    const growth = Math.min(2, READ_INTERVAL / (time - pace.readAt!));
    const stride = pace.epoch === thread.epoch && !hasYielded ? pace.stride! * growth : 1;
    pace.stride = Math.max(1, Math.min(stride, this.longestStride) | 0);
    pace.readAt = time;
    pace.epoch = thread.epoch;
    if (this.done === undefined) thread.jobs.add(this);
    this.done = done;

    let budget = settings?.budget ?? DEFAULT_BUDGET;
    const canYield = budget < Infinity;
    if (thread.sliceStart === undefined && (canYield || hasYielded)) {
      thread.sliceStart = time;
      thread.isHidden = host.document?.hidden;
      this.askForTurn();
    }
    if (budget && thread.isHidden) budget = settings?.hiddenThreshold ?? DEFAULT_HIDDEN_BUDGET;
    if (this.abortedBy) throw this.abortedBy.reason;

    // A clock that jumped back ends the slice, since nothing is known about its length.
    const spent = time - thread.sliceStart!;
    const isSpent = spent >= budget || spent < 0 || (!spent && thread.stalls++ > MOST_STALLS);
    this.hasYielded =
      this.paused ||
      (canYield && isSpent && !hasYielded && !thread.drains.some((rank) => rank >= this.rank()));
    this.left = this.hasYielded ? 0 : pace.stride;
    return this.hasYielded ? this.suspend(items) : undefined;
  }

  fail(error: unknown): unknown {
    this.failed = true;
    return error;
  }

  exit(left: number, done: number, items?: Items): void {
    // One is taken off so that loops which never finish an iteration still reach a check.
    if (left > 0) this.pace.spare = left - 1;
    if (done > SHORT_LOOP) this.pace.epoch = -1;
    if (this.done !== undefined) {
      thread.jobs.delete(this);
      this.onEnd?.();
    }
    items?.close(this.failed);
  }

  rank(): number {
    return this.inheritedRank ?? USER_VISIBLE;
  }

  requeue(): void {
    const ownRank = this.proceed && !this.paused ? this.rank() : -1;
    thread.queues.forEach(({ jobs }, rank) =>
      rank === ownRank ? jobs.add(this) : jobs.delete(this),
    );
    if (ownRank >= 0) this.askForTurn();
  }

  wake(): void {
    this.proceed?.();
    this.proceed = undefined;
    this.requeue();
  }

  protected suspend(_items?: Items): Promise<void> {
    return new Promise((resolve) => {
      this.proceed = resolve;
      if (!thread.defaults.scheduler) inheritFromTask(this);
      this.requeue();
    });
  }

  private askForTurn(): void {
    if (this.askedEpoch === thread.epoch) return;
    this.askedEpoch = thread.epoch;
    requestTurn();
  }
}

export function startLoop(
  pace: Pace,
  name: string,
  longestStride: number,
  settings?: Settings,
): Loop {
  const { LoopClass } = joinThread();
  // Two sites, so that engines inline the common one.
  return LoopClass
    ? new LoopClass(pace, name, longestStride, settings)
    : new Loop(pace, name, longestStride, settings);
}
