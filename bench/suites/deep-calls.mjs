// One long call under a deep mark: into a published package, or into bare recursion.
import { bundleWithPackages } from "../engines.mjs";
import { WATCH } from "../harness.mjs";
import { moduleOf, PACKAGES, RECURSIONS } from "../packages.mjs";
import { sizeByTrial } from "../sizing.mjs";
import { alternate, assertAgree, summarizeEach } from "../statistics.mjs";

const PLAIN_MILLISECONDS = 700;
const PEERS = ["ownAsync", "worker"];

const mainOf = (work, setUp = "") => `${WATCH}
  export async function main({ n }) {
    const data = makeInput(n);
    ${setUp}
    const { result, time, fps, block } = await watch(${work});
    return { time, fps, block, digest: digest(summarize(result, data)) };
  }`;

const onThisThread = (job, statement, pluginOptions) =>
  bundleWithPackages(
    moduleOf(job, statement) + mainOf("(onStart) => run(data, onStart)"),
    pluginOptions,
  );

/** The worker has started before the timing does. Sending the data and taking the result count. */
async function inWorker(job) {
  const { call, send = "result", receive = "result" } = job;
  const threads = 'globalThis.process?.getBuiltinModule("node:worker_threads")';
  const workerScript = await bundleWithPackages(`${moduleOf(job, call)}
    const port = ${threads}.parentPort ?? self;
    port.addEventListener("message", ({ data }) => run(data).then((result) => port.postMessage(${send})));
    port.postMessage("ready");`);
  const setUp = `
    const script = ${JSON.stringify(workerScript)}, threads = ${threads};
    const worker = threads ? new threads.Worker(script, { eval: true }) : new Worker(URL.createObjectURL(new Blob([script])));
    const answer = () => new Promise((resolve, reject) => {
      if (threads) worker.once("message", resolve);
      else Object.assign(worker, { onmessage: ({ data }) => resolve(data), onerror: reject });
    });
    await answer();`;
  const work = `async () => { worker.postMessage(data); const result = await answer(); return ${receive}; }`;
  return bundleWithPackages(moduleOf(job, call) + mainOf(work, setUp));
}

const plainAndMarked = async (job) => ({
  plain: await onThisThread(job, job.call),
  yieldy: await onThisThread(job, `// @yieldy\n${job.call}`, { pausable: job.pausable }),
});

const call = (engine, script, n) => engine.run(script, { n }, { inNewTab: true });

async function compare(engine, name, scripts, n, rounds) {
  const samples = await alternate(Object.keys(scripts), rounds, (contestant, round) =>
    PEERS.includes(contestant) && round ? undefined : call(engine, scripts[contestant], n),
  );
  assertAgree(
    Object.values(samples)
      .flat()
      .map(({ digest }) => digest),
    name,
  );
  const row = summarizeEach(samples, ["time", "fps", "block"]);
  const [plain, marked] = [row.plain, row.yieldy].map(({ time }) => time.median.toFixed(0));
  console.error(`  ${name}, n = ${n}: plain ${plain}, yieldy ${marked} ms`);
  return row;
}

export async function packages(engine, { rounds, peers, scale, workloads }) {
  const results = {};
  for (const [name, job] of Object.entries(PACKAGES)) {
    if (!workloads.test(name)) continue;
    const scripts = await plainAndMarked(job);
    scripts.ordinary = await onThisThread(job, job.call, { pausable: job.pausable });
    if (peers && job.ownAsync) scripts.ownAsync = await onThisThread(job, job.ownAsync);
    if (peers) scripts.worker = await inWorker(job);
    const timeOf = async (n) => (await call(engine, scripts.plain, n)).time;
    const start = { n: job.large, goal: PLAIN_MILLISECONDS, growth: job.growth };
    const n = scale < 1 ? job.small : await sizeByTrial(timeOf, start);
    results[name] = await compare(engine, name, scripts, n, rounds);
  }
  return results;
}

export async function recursion(engine, { rounds, scale, workloads }) {
  const results = {};
  for (const [name, job] of Object.entries(RECURSIONS)) {
    if (!workloads.test(name)) continue;
    const n = scale < 1 ? job.small : job.large;
    results[name] = await compare(engine, name, await plainAndMarked(job), n, rounds);
  }
  return results;
}
