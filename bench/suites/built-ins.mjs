// Array methods under a deep mark, beside the native method and js-coroutines.
import { longestApartFrom } from "../collections.mjs";
import { bundle } from "../engines.mjs";
import { WATCH } from "../harness.mjs";
import { alternate, assertAgree, median, summarizeEach } from "../statistics.mjs";

/** js-coroutines takes a starting value of 0 for none, so the sum starts at 1. */
const METHODS = {
  map: { items: 1_000_000, args: "(row) => row.score * 2" },
  filter: { items: 1_000_000, args: "(row) => row.score % 3 === 0" },
  reduce: { items: 1_000_000, args: "(sum, row) => sum + (row.score & 255), 1" },
  forEach: { items: 1_000_000, args: "(row) => { total += row.score & 255; }" },
  sort: { items: 500_000, args: "(a, b) => a.score - b.score" },
};

const STATEMENTS = {
  plain: (name, args) => `result = rows.${name}(${args});`,
  yieldy: (name, args) => `// @yieldy\nresult = rows.${name}(${args});`,
  "js-coroutines": (name, args) => `result = await ${name}Async(rows, ${args});`,
};

const source = (contestant, name) => `
  ${contestant === "js-coroutines" ? `import { ${name}Async } from "js-coroutines";` : ""}
  async function run(rows) {
    let result, total = 0;
    ${STATEMENTS[contestant](name, METHODS[name].args)}
    return ${{ forEach: "total", sort: "rows" }[name] ?? "result"};
  }
  ${WATCH}
  const checksum = (result) =>
    Array.isArray(result) ? result.reduce((hash, item) => (Math.imul(hash, 31) + (item.id ?? item)) | 0, result.length) : result;
  export async function main({ n, calls }) {
    let seed = 1;
    const rows = Array(n).fill(0).map((_, id) => ({ id, score: (seed = (seed * 48271) % 2147483647) % 1e6 }));
    const runs = [];
    for (let call = 0; call < calls; call++) {
      const copy = rows.slice();
      const watched = await watch(() => run(copy));
      runs.push({ ...watched, result: checksum(watched.result) });
    }
    return runs;
  }`;

async function measureMethod(engine, name, { rounds, peers, scale }) {
  const names = Object.keys(STATEMENTS).filter((each) => peers || each !== "js-coroutines");
  const scripts = Object.fromEntries(names.map((each) => [each, bundle(source(each, name))]));
  // A sort is long enough to be warm by its second call.
  const input = { n: METHODS[name].items * scale, calls: name === "sort" ? 2 : 5 };
  const results = [];

  const samples = await alternate(names, rounds, async (contestant, round) => {
    const isPeer = contestant === "js-coroutines";
    if (isPeer && round) return undefined;
    // One call of the peer takes seconds, so nearly all of it is warm.
    const calls = isPeer ? 1 : input.calls;
    const runs = await engine.run(scripts[contestant], { ...input, calls }, { inNewTab: true });
    results.push(...runs.map(({ result }) => result));
    return {
      first: runs[0].time,
      warm: median(runs.slice(Math.floor(calls / 2)).map(({ time }) => time)),
      block: Math.max(...runs.map(({ block }) => block)),
    };
  });
  assertAgree(results, name);

  // Tracing takes processor time of its own, so it has its own runs.
  const { yieldy: traced } = await alternate(["yieldy"], rounds, async () => {
    const { result, collections } = await engine.runWithCollections(scripts.yieldy, {
      ...input,
      calls: 2,
    });
    return longestApartFrom(
      collections,
      result.flatMap(({ blocks }) => blocks),
    );
  });
  return {
    items: input.n,
    blockApartFromCollection: median(traced),
    ...summarizeEach(samples, ["first", "warm", "block"]),
  };
}

export async function builtIns(engine, settings) {
  const results = {};
  for (const name of Object.keys(METHODS).filter((each) => settings.workloads.test(each)))
    results[name] = await measureMethod(engine, name, settings);
  return results;
}
