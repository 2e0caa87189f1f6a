import { host } from "./host.js";
import { thread } from "./thread.js";

let clock: { now(): number };
let clockEpoch: number | undefined;

/** The time in milliseconds. Where the host gives none, it stands still. */
export function readClock(): number {
  const { scheduler } = thread.defaults;
  if (scheduler) return scheduler.now();
  try {
    // In Chromium, looking `performance` up costs more than reading it.
    if (clockEpoch !== thread.epoch) {
      clockEpoch = thread.epoch;
      // `Date` is the last resort, as Next fails a prerender that reads it.
      clock = host.performance ?? Date;
    }
    return clock.now() || 0;
  } catch {
    return 0;
  }
}
