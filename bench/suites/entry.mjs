// Nanoseconds to run an async function with a loop of 3 items, unmarked and marked.
import { bundle } from "../engines.mjs";
import { mapEntries } from "../format.mjs";
import { alternate, assertAgree, median, summarize } from "../statistics.mjs";

const FOR_OF = "for (const item of items) sum += item;";
const INDEXED = "for (let i = 0; i < items.length; i++) sum += items[i];";
const IN_SCOPE = "runWith.bind(null, { budget: 6 })";

/** For each way of entering: the mark, and how the calls are set up and wrapped. */
const VARIANTS = {
  plain: {},
  indexed: { loop: INDEXED },
  yieldy: { mark: "// @yieldy" },
  configured: { mark: "// @yieldy", setUp: "configure({ budget: 6 });" },
  plainInScope: { wrapper: IN_SCOPE },
  indexedInScope: { loop: INDEXED, wrapper: IN_SCOPE },
  scoped: { mark: "// @yieldy", wrapper: IN_SCOPE },
  signal: { mark: "// @yieldy signal=signal" },
};

const source = ({ loop = FOR_OF, mark = "", setUp = "", wrapper = "(run) => run()" }) => `
  import { configure, runWith } from "yieldy";
  const { signal } = new AbortController();
  ${setUp}
  export const main = (input) => (${wrapper})(() => measure(input));
  async function total(items) {
    let sum = 0;
    ${mark}
    ${loop}
    return sum;
  }
  async function measure({ calls }) {
    const items = [1, 2, 3], times = [];
    let result = 0;
    for (let batch = 0; batch < 7; batch++) {
      const start = performance.now();
      for (let call = 0; call < calls; call++) result += await total(items);
      times.push(((performance.now() - start) * 1e6) / calls);
    }
    return { result, times: times.slice(2) };
  }`;

export async function entry(engine, { rounds, scale }) {
  const scripts = Object.fromEntries(
    mapEntries(VARIANTS, (name, each) => [name, bundle(source(each))]),
  );
  const samples = await alternate(Object.keys(scripts), rounds, (name) =>
    engine.run(scripts[name], { calls: 200_000 * scale }),
  );
  assertAgree(
    Object.values(samples)
      .flat()
      .map(({ result }) => result),
    "the short loop",
  );
  const of = (name) => summarize(samples[name].map(({ times }) => median(times)));
  return Object.fromEntries(Object.keys(VARIANTS).map((name) => [name, of(name)]));
}
