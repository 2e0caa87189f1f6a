// Each contestant turns a workload into a module that exports `run(data, n, passed)`.

const countOf = (workload) => workload.count ?? "n";
const parametersOf = ({ passed }) => (passed ? `data, n, ${passed.name}` : "data, n");

/** The loop as people write it. */
function plainLoop(workload) {
  const { over, body } = workload;
  if (over === "count") return `for (let i = 0; i < ${countOf(workload)}; i++) { ${body} }`;
  return over.while ? `while (${over.while}) { ${body} }` : `for (const item of data) { ${body} }`;
}

/** The peers get arrays by index, which is faster for them than `for…of`. */
function checkedLoop(workload, check) {
  if (workload.over !== "array")
    return plainLoop({ ...workload, body: `${check} ${workload.body}` });
  return `for (let i = 0; i < data.length; i++) { ${check} const item = data[i]; ${workload.body} }`;
}

const steppedLoop = ({ body }) =>
  `for (let items = data[Symbol.iterator](), step; !(step = items.next()).done; ) { const item = step.value; ${body} }`;

function chilloutLoop(workload) {
  const { over, body } = workload;
  if (over === "array") return `await chillout.forEach(data, (item) => { ${body} });`;
  if (over === "iterable") return `await chillout.forOf(data, (item) => { ${body} });`;
  if (over === "count") return `await chillout.repeat(${countOf(workload)}, (i) => { ${body} });`;
  return `await chillout.until(() => { if (!(${over.while})) return chillout.StopIteration; ${body} });`;
}

const steps = ({ state = "let result = 0;", finish = "" }, loop) =>
  `${state}\n${loop}\n${finish}\nreturn result;`;

const syncRun = (workload, loop) =>
  `export function run(${parametersOf(workload)}) { ${steps(workload, loop)} }`;

const asyncRun = (workload, loop) =>
  `export async function run(${parametersOf(workload)}) { ${steps(workload, loop)} }`;

const byHand = (pause) => (workload) =>
  asyncRun(
    workload,
    `let deadline = performance.now() + 8;
    ${checkedLoop(workload, `if (performance.now() > deadline) { await ${pause}; deadline = performance.now() + 8; }`)}`,
  );

export const CONTESTANTS = {
  plain: {
    source: (workload) => syncRun(workload, plainLoop(workload)),
  },
  /** The plain loop without `for…of`, which engines often optimise less well. */
  indexed: {
    suits: ({ over }) => over === "array" || over === "iterable",
    source: (workload) =>
      syncRun(
        workload,
        workload.over === "array" ? checkedLoop(workload, "") : steppedLoop(workload),
      ),
  },
  yieldy: {
    source: (workload) =>
      workload.marksFunction
        ? `// @yieldy\n${asyncRun(workload, plainLoop(workload))}`
        : asyncRun(workload, `// @yieldy\n${plainLoop(workload)}`),
  },
  signal: {
    suits: (workload) => workload.triesSignal,
    source: (workload) => `
      const { signal } = new AbortController();
      ${asyncRun(workload, `// @yieldy signal=signal\n${plainLoop(workload)}`)}`,
  },
  "main-thread-scheduling": {
    isPeer: true,
    runsOn: (engine) => engine.isBrowser,
    source: (workload) => `
      import { isTimeToYield, yieldControl } from "main-thread-scheduling";
      ${asyncRun(workload, checkedLoop(workload, 'if (isTimeToYield("smooth")) await yieldControl("smooth");'))}`,
  },
  "React scheduler": {
    isPeer: true,
    source: (workload) => `
      import scheduler from "scheduler";
      const { unstable_shouldYield: shouldYield, unstable_scheduleCallback: schedule } = scheduler;
      const nextSlice = () => new Promise((resolve) => schedule(scheduler.unstable_NormalPriority, () => resolve()));
      ${asyncRun(workload, checkedLoop(workload, "if (shouldYield()) await nextSlice();"))}`,
  },
  "js-coroutines": {
    isPeer: true,
    // Its docs yield once in about a hundred cheap items.
    source: (workload) => `
      import { run as runCoroutine } from "js-coroutines";
      export const run = (${parametersOf(workload)}) => runCoroutine(function* () {
        let turn = 0;
        ${steps(workload, checkedLoop(workload, workload.isLight ? "if ((++turn & 127) === 0) yield;" : "yield;"))}
      });`,
  },
  chillout: {
    isPeer: true,
    source: (workload) =>
      `import chillout from "chillout";\n${asyncRun(workload, chilloutLoop(workload))}`,
  },
  "by hand, scheduler.yield": {
    isPeer: true,
    runsOn: (engine) => engine.hasScheduler,
    source: byHand("scheduler.yield()"),
  },
  "by hand, setTimeout": {
    isPeer: true,
    source: byHand("new Promise((resolve) => setTimeout(resolve))"),
  },
};

/** Those that are not peers and have a form for this workload. */
export const formsOf = (workload) =>
  Object.keys(CONTESTANTS).filter((name) => {
    const { isPeer, suits = () => true } = CONTESTANTS[name];
    return !isPeer && suits(workload);
  });

export const peersOn = (engine) =>
  Object.keys(CONTESTANTS).filter((name) => {
    const { isPeer, runsOn = () => true } = CONTESTANTS[name];
    return isPeer && engine.isMain && runsOn(engine);
  });

export function moduleFor(contestant, workload) {
  // The prelude comes first, so a function's pragma is never the file's.
  return `export const makeInput = (n) => ${workload.input ?? "undefined"};
    export const makePassed = () => ${workload.passed?.value ?? "undefined"};
    ${workload.prelude ?? ""}
    ${CONTESTANTS[contestant].source(workload)}`;
}
