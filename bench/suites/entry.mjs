// Nanoseconds to run an async function with a loop of 3 items, unmarked and marked.
import { bundle } from "../engines.mjs";
import { alternate, assertAgree, median, summarize } from "../statistics.mjs";

const source = (mark) => `
  async function total(items) {
    let sum = 0;
    ${mark}
    for (const item of items) sum += item;
    return sum;
  }
  export async function main({ calls }) {
    const items = [1, 2, 3], times = [];
    let result = 0;
    for (let batch = 0; batch < 7; batch++) {
      const start = performance.now();
      for (let call = 0; call < calls; call++) result += await total(items);
      times.push(((performance.now() - start) * 1e6) / calls);
    }
    return { result, times: times.slice(2) };
  }`;

export async function entry(engine, { rounds }) {
  const scripts = { plain: bundle(source("")), yieldy: bundle(source("// @yieldy")) };
  const samples = await alternate(Object.keys(scripts), rounds, (name) =>
    engine.run(scripts[name], { calls: 300_000 }),
  );
  assertAgree(
    [...samples.plain, ...samples.yieldy].map(({ result }) => result),
    "the short loop",
  );
  const of = (name) => summarize(samples[name].map(({ times }) => median(times)));
  return { plain: of("plain"), yieldy: of("yieldy") };
}
