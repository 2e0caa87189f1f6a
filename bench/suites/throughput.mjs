// Nanoseconds an item, for the first call and for warm calls.
import { CONTESTANTS, formsOf, moduleFor, peersOn } from "../contestants.mjs";
import { bundle } from "../engines.mjs";
import { TIME_CALLS } from "../harness.mjs";
import { alternate, assertAgree, median, summarizeEach } from "../statistics.mjs";
import { WORKLOADS } from "../workloads.mjs";

async function measureWorkload(engine, workload, name, { rounds, peers, scale }) {
  const names = [...formsOf(workload), ...(peers && !workload.isVariant ? peersOn(engine) : [])];
  const scripts = Object.fromEntries(
    names.map((each) => [each, bundle(moduleFor(each, workload) + TIME_CALLS)]),
  );
  // The plain loop runs first, so its result at the full size comes with the first round.
  const expected = new Map();

  const samples = await alternate(names, rounds, async (contestant, round) => {
    const { isPeer } = CONTESTANTS[contestant];
    if (isPeer && round) return undefined;
    // A peer that reads the clock for each of 5 million items would take many seconds a call.
    const n = (workload.size * scale) / (isPeer && workload.isLight ? 5 : 1);
    const { times, results } = await engine.run(scripts[contestant], { n, calls: isPeer ? 3 : 6 });
    if (!expected.has(n)) {
      const plain = isPeer ? await engine.run(scripts.plain, { n, calls: 1 }) : { results };
      expected.set(n, plain.results[0]);
    }
    assertAgree([expected.get(n), ...results], `${contestant} and the plain loop on "${name}"`);
    return { first: times[0], warm: median(times.slice(isPeer ? 1 : 3)) };
  });
  return summarizeEach(samples, ["first", "warm"]);
}

export async function throughput(engine, settings) {
  const results = {};
  for (const [name, workload] of Object.entries(WORKLOADS)) {
    if (!settings.workloads.test(name)) continue;
    const row = (results[name] = await measureWorkload(engine, workload, name, settings));
    const figures = formsOf(workload).map((form) => `${form} ${row[form].warm.median.toFixed(2)}`);
    console.error(`  ${name}: ${figures.join(", ")} ns`);
  }
  return results;
}
