import { COARSEST_TICK, READ_INTERVAL, STRIDE_GROWTH, UNTIMED_SHARE } from "./tuning.js";

/**
 * Chooses the stride of one run: how many iterations it makes between two clock reads. A browser's
 * clock shows no time for most strides, so items are timed from one tick of the clock to the next.
 */
export class Pace {
  declare stride: number;
  /** The stride that the items have earned, before it is rounded. */
  declare private earned: number;
  declare private tickedAt: number;
  declare private itemsSinceTick: number;
  declare private hasAdapted?: boolean;

  /** Forgets what items cost, so that the next one is timed alone. */
  restart(time: number): void {
    this.stride = this.earned = 1;
    this.tickedAt = time;
    this.itemsSinceTick = 0;
  }

  /** Follows a stride that ended at `time`, with `done` iterations finished. */
  adapt(time: number, done: number, longestStride: number): void {
    const { stride, earned } = this;
    const items = (this.itemsSinceTick += stride);
    const elapsed = time - this.tickedAt;
    const untimed = longestStride * UNTIMED_SHARE;
    const timed = (READ_INTERVAL * items) / (elapsed || COARSEST_TICK);
    // Less than a tick has gone if the clock shows none, which is no reason to shorten the stride.
    const wanted = elapsed ? timed : Math.max(timed, earned, untimed);
    // A cheap stride may have been only an outer loop's step, unless it finished the first item.
    const most = done === 1 && !this.hasAdapted ? untimed : earned * STRIDE_GROWTH;
    if (elapsed) this.restart(time);
    this.hasAdapted = true;
    this.earned = Math.max(1, Math.min(wanted, most, longestStride));
    // An average over many strides would hide items that have just turned slow, so one is timed alone.
    this.stride = elapsed && items > stride ? 1 : this.earned | 0;
  }
}
