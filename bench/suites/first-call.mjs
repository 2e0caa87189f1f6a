// Milliseconds for the first call of a job that takes the fastest plain loop about 100 ms.
import { formsOf, moduleFor } from "../contestants.mjs";
import { bundle } from "../engines.mjs";
import { TIME_CALLS } from "../harness.mjs";
import { sizeByTrial } from "../sizing.mjs";
import { alternate, assertAgree, summarizeEach } from "../statistics.mjs";
import { BLUR, WORKLOADS } from "../workloads.mjs";

// One of each kind of loop. The lightest array bodies would need hundreds of megabytes to last so long.
const JOBS = ["Map.set, strings", "xorshift, while", "JSON.parse", BLUR, "avr8js"];

async function measureJob(engine, name, { rounds, scale }) {
  const workload = WORKLOADS[name];
  const forms = formsOf(workload);
  const scripts = Object.fromEntries(
    forms.map((form) => [form, bundle(moduleFor(form, workload) + TIME_CALLS)]),
  );
  async function call(form, n) {
    const { times, results } = await engine.run(scripts[form], { n, calls: 1 });
    return { first: (times[0] * n) / 1e6, result: results[0] };
  }
  const timeOf = async (n) => (await call(scripts.indexed ? "indexed" : "plain", n)).first;
  // The blur's rows are 1,000 wide.
  const start = { n: 2 * workload.size * scale, goal: 100 * scale, step: 1000 };
  const n = await sizeByTrial(timeOf, start);

  const samples = await alternate(forms, rounds, (form) => call(form, n));
  assertAgree(
    Object.values(samples)
      .flat()
      .map(({ result }) => result),
    `"${name}"`,
  );
  return summarizeEach(samples, ["first"]);
}

export async function firstCall(engine, settings) {
  const results = {};
  for (const name of JOBS.filter((each) => settings.workloads.test(each)))
    results[name] = await measureJob(engine, name, settings);
  return results;
}
