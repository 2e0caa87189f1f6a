// Nanoseconds an item, for the first call and for warm calls.
import { CONTESTANTS, contestantsOn, moduleFor } from "../contestants.mjs";
import { bundle } from "../engines.mjs";
import { alternate, assertAgree, median, summarize } from "../statistics.mjs";
import { WORKLOADS } from "../workloads.mjs";

const PEER_ROUNDS = 3;

const HARNESS = `
  export async function main({ n, calls }) {
    const data = makeInput(n);
    const times = [], results = [];
    for (let call = 0; call < calls; call++) {
      await new Promise((resolve) => setTimeout(resolve, 10));
      const start = performance.now();
      results.push(await run(data, n));
      times.push(((performance.now() - start) * 1e6) / n);
    }
    return { times, results };
  }`;

async function measureWorkload(engine, workload, name, { rounds, peers }) {
  const names = contestantsOn(engine, peers && !workload.isVariant);
  const scripts = Object.fromEntries(
    names.map((each) => [each, bundle(moduleFor(each, workload) + HARNESS)]),
  );
  // A peer that reads the clock for each of 5 million items would take many seconds a call.
  const sizeFor = (contestant) =>
    workload.size / (CONTESTANTS[contestant].isPeer && workload.isLight ? 5 : 1);
  const expected = new Map();
  for (const n of new Set(names.map(sizeFor))) {
    expected.set(n, (await engine.run(scripts.plain, { n, calls: 1 })).results[0]);
  }

  const samples = await alternate(names, rounds, async (contestant, round) => {
    const { isPeer } = CONTESTANTS[contestant];
    if (isPeer && round >= PEER_ROUNDS) return undefined;
    const n = sizeFor(contestant);
    const { times, results } = await engine.run(scripts[contestant], { n, calls: isPeer ? 3 : 8 });
    assertAgree([expected.get(n), ...results], `${contestant} and the plain loop on "${name}"`);
    return { first: times[0], warm: median(times.slice(isPeer ? 1 : 3)) };
  });
  return Object.fromEntries(
    Object.entries(samples).map(([contestant, runs]) => [
      contestant,
      {
        first: summarize(runs.map(({ first }) => first)),
        warm: summarize(runs.map(({ warm }) => warm)),
      },
    ]),
  );
}

export async function throughput(engine, settings) {
  const results = {};
  for (const [name, workload] of Object.entries(WORKLOADS)) {
    if (!settings.workloads.test(name)) continue;
    const { plain, yieldy } = (results[name] = await measureWorkload(
      engine,
      workload,
      name,
      settings,
    ));
    const pair = (call) =>
      `${call} ${plain[call].median.toFixed(2)} → ${yieldy[call].median.toFixed(2)} ns`;
    console.error(`  ${name}: ${pair("warm")}, ${pair("first")}`);
  }
  return results;
}
