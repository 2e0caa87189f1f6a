// The process's peak memory, in megabytes, for a marked loop over a generator.
import { bundle } from "../engines.mjs";

const SOURCE = `
  function* range(n) { for (let i = 0; i < n; i++) yield i; }
  export async function main({ n }) {
    let done = 0, peak = 0;
    // Not maxRSS, which Linux hands down from the parent process.
    const sample = () => (peak = Math.max(peak, process.memoryUsage.rss()));
    setInterval(sample, 10);
    // @yieldy
    for (const item of range(n)) done++;
    return { done, megabytes: sample() / 2 ** 20 };
  }`;

export async function memory(engine, { scale }) {
  const script = bundle(SOURCE);
  const peaks = [];
  for (const n of [10_000_000 * scale, 100_000_000 * scale]) {
    const { done, megabytes } = await engine.run(script, { n });
    if (done !== n) throw new Error(`The loop ran ${done} of ${n} items.`);
    peaks.push(megabytes);
  }
  return peaks;
}
