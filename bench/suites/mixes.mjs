// The longest time for which no timer could run, for loops that run together or after one another.
import { mapEntries } from "../format.mjs";
import { bundle } from "../engines.mjs";
import { alternate, summarize } from "../statistics.mjs";

const MIXES = {
  "30 loops at once that await, items of 1 ms":
    "await Promise.all(list(30).map(() => awaiting(list(10, 1))))",
  "A recursive walk, items of 10 ms nine folders down":
    "await walk([[[[[[[[[list(20, 10)]]]]]]]]])",
  "Items of 10 ms, after a run of free ones": "await each(list(70)); await each(list(20, 10))",
  "2,000 free items, then items of 10 ms": "await each([...list(2000 + round), ...list(20, 10)])",
  "2,000 items of 2 µs, then items of 10 ms":
    "await each([...list(2000 + round, -1), ...list(20, 10)])",
  "5,000 loops of 3 items, begun in a spent slice":
    "await each([0]); work(6); await Promise.all(list(5000).map(() => each([0, 0, 0])))",
  "Items of 1 ms, while `drain` waits for a stuck loop":
    "void stuck(); void drain(); await each(list(200, 1))",
};

const source = (mark, mix) => `
  import { drain } from "yieldy";
  const list = (length, cost = 0) => Array(length).fill(cost);
  // A browser's clock cannot time 2 µs, so a cost of -1 stands for that many turns of a loop.
  let turnsIn2Microseconds = 0;
  function churn(turns) {
    for (let turn = 0; turn < turns; turn++) churn.state = (Math.imul(churn.state, 31) + turn) | 0;
  }
  function calibrate() {
    const start = performance.now();
    for (let call = 0; call < 10_000; call++) churn(2000);
    turnsIn2Microseconds = Math.ceil((0.002 * 10_000 * 2000) / (performance.now() - start));
  }
  function work(cost) {
    if (cost < 0) churn(turnsIn2Microseconds);
    else if (cost) for (const end = performance.now() + cost; performance.now() < end; );
  }
  async function each(costs) {
    ${mark}
    for (const cost of costs) work(cost);
  }
  async function awaiting(costs) {
    ${mark}
    for (const cost of costs) work(await cost);
  }
  async function walk(folder) {
    ${mark}
    for (const entry of folder) if (Array.isArray(entry)) await walk(entry); else work(entry);
  }
  async function stuck() {
    ${mark}
    for (;;) await (globalThis.never = new Promise(() => {}));
  }
  export async function main({ round }) {
    calibrate();
    calibrate();
    let last = performance.now(), longest = 0;
    const beat = () => {
      longest = Math.max(longest, performance.now() - last);
      last = performance.now();
    };
    setInterval(beat, 1);
    ${mix};
    beat();
    return longest;
  }`;

export async function mixes(engine, { rounds }) {
  const results = {};
  for (const [title, mix] of Object.entries(MIXES)) {
    const scripts = { plain: bundle(source("", mix)), yieldy: bundle(source("// @yieldy", mix)) };
    // The block depends on where in a stride the dear items begin, so each round moves that place.
    const samples = await alternate(Object.keys(scripts), rounds, (name, round) =>
      name === "plain" && round ? undefined : engine.run(scripts[name], { round: round * 5 }),
    );
    results[title] = Object.fromEntries(
      mapEntries(samples, (name, blocks) => [
        name,
        { ...summarize(blocks), most: Math.max(...blocks) },
      ]),
    );
  }
  return results;
}
