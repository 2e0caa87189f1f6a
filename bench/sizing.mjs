const MOST_TRIALS = 4;

/**
 * Finds an `n` at which `timeOf(n)` is within a fifth of `goal`, or the best guess after a few
 * trials. The time is taken to grow as `n ** growth`.
 */
export async function sizeByTrial(timeOf, { n, goal, growth = 1, step = 1 }) {
  for (let trial = 0; trial < MOST_TRIALS; trial++) {
    // Some browsers' clocks move by whole milliseconds.
    const time = Math.max(1, await timeOf(n));
    if (Math.abs(time - goal) <= goal / 5) break;
    n = step * Math.max(1, Math.round((n * (goal / time) ** (1 / growth)) / step));
  }
  return n;
}
