import { host } from "./host.js";
import { MOST_READS_SKIPPED } from "./tuning.js";

let time = 0;
let date = 0;
let skips = 0;

/**
 * The time in milliseconds. `performance.now()` is several times as dear as `Date.now()`, so a
 * hurried caller gets the last reading again while the date shows no millisecond gone.
 */
export function readClock(isHurried: boolean): number {
  const lastDate = date;
  if (!isHurried || (date = Date.now()) !== lastDate || ++skips > MOST_READS_SKIPPED) {
    skips = 0;
    time = (host.performance ?? Date).now();
  }
  return time;
}
