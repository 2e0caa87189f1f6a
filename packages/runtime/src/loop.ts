import { readClock } from "./clock.js";
import type { CompiledLoop, LoopItems } from "./compiled.js";
import { inheritFromTask } from "./inherit.js";
import type { Settings } from "./options.js";
import { Pace } from "./pace.js";
import { dequeue, enqueue, requestTurn } from "./queue.js";
import { listRuns, noteEnd, noteStart } from "./roster.js";
import { budgetOf, isSliceOpen, isSliceSpent, openSlice } from "./slice.js";
import { joinThread, thread, type Job, type Run } from "./thread.js";
import { USER_VISIBLE } from "./tuning.js";

/** Changes whenever a loop checks, or the host has had the thread. */
const activity = (): number => thread.checks + thread.epoch;

/** One run of a marked loop. Compiled code counts down `left` iterations, then calls `check`. */
export class Loop implements Run, CompiledLoop {
  declare left: number;
  declare readonly name: string;
  /** The most iterations between two clock reads. */
  declare longestStride: number;
  declare readonly settings: Settings | undefined;
  declare callee?: string | undefined;
  declare done?: number;
  declare job?: Job;
  declare hasYielded?: boolean;
  declare hasEnded?: boolean;
  /** Whether it waits for another deep mark to leave listed code. */
  declare isBlocked?: boolean;
  declare proceed?: (() => void) | undefined;
  declare abortedBy?: { reason: unknown } | undefined;
  declare inheritedRank?: number;
  declare protected failed?: boolean;
  declare private readonly pace: Pace;
  /** `activity` as this loop's last check left it. */
  declare private lastActivity?: number;
  /** The epoch in which it opened the slice, and so posted the task that ends it. */
  declare private askedEpoch?: number;

  constructor(name: string, longestStride: number, settings?: Settings) {
    this.name = name;
    this.longestStride = longestStride;
    this.settings = settings;
    this.pace = new Pace();
    this.left = 0;
  }

  get paused(): boolean {
    return false;
  }

  check(done: number, items?: LoopItems): Promise<void> | undefined {
    thread.observer?.(this);
    const time = readClock();
    if (this.done === undefined) noteStart(this);
    this.done = done;
    if (!isSliceOpen()) this.beginSlice(time);
    this.setStride(time, done);
    if (this.abortedBy) throw this.abortedBy.reason;
    this.hasYielded = this.shouldYield(time);
    this.left = this.hasYielded ? 0 : this.pace.stride;
    return this.hasYielded ? this.suspend(items) : undefined;
  }

  fail(error: unknown): unknown {
    this.failed = true;
    return error;
  }

  exit(_left: number, _done: number, items?: LoopItems): void {
    this.hasEnded = true;
    thread.observer?.(this);
    noteEnd(this);
    items?.close(this.failed);
  }

  rank(): number {
    return this.inheritedRank ?? USER_VISIBLE;
  }

  isDraining(): boolean {
    const coversThis = (rank: number): boolean => rank >= this.rank();
    return thread.drains.some(coversThis) || !!this.job?.drains!.some(coversThis);
  }

  requeue(): void {
    if (this.proceed && !this.mustWait())
      enqueue(this, this.rank(), this.askedEpoch === thread.epoch);
    else dequeue(this);
  }

  wake(): void {
    this.proceed?.();
    this.proceed = undefined;
    dequeue(this);
  }

  protected suspend(_items?: LoopItems): Promise<void> {
    listRuns();
    inheritFromTask(this);
    const turn = new Promise<void>((resolve) => (this.proceed = resolve));
    this.requeue();
    return turn;
  }

  private beginSlice(time: number): void {
    // A loop that never yields schedules nothing, unless it took a turn that others wait behind.
    if (budgetOf(this) === Infinity && !this.hasYielded) return listRuns();
    openSlice(time);
    const { epoch } = thread;
    if (requestTurn()) this.askedEpoch = epoch;
  }

  /** Only a loop that has had the thread to itself may trust its timing, or take a long stride. */
  private setStride(time: number, done: number): void {
    if (this.lastActivity === activity()) this.pace.adapt(time, done, this.longestStride);
    else this.pace.restart(time);
    thread.checks++;
    this.lastActivity = activity();
  }

  private mustWait(): boolean {
    return this.paused || !!this.isBlocked;
  }

  private shouldYield(time: number): boolean {
    // The first loop of a turn makes an iteration, so that even a budget of 0 gets somewhere.
    const beginsTurn = this.hasYielded && time === thread.sliceStart;
    return this.mustWait() || (isSliceSpent(this, time) && !beginsTurn && !this.isDraining());
  }
}

export function startLoop(name: string, longestStride: number, settings?: Settings): CompiledLoop {
  const { SteeredClass, LoopClass } = joinThread();
  if (SteeredClass) return new SteeredClass(name, longestStride, settings);
  if (LoopClass) return new LoopClass({}, name, longestStride, settings);
  return new Loop(name, longestStride, settings);
}
