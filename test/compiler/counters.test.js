import { expect, test } from "vitest";
import { EACH_EMITTER, load } from "../support/compile.js";
import { observe } from "../support/observe.js";

const ASSIGNMENTS = [
  "count = 5n",
  "(count as any) = 5n",
  "[count!] = [5n]",
  "for ((<any>count) of [5n]);",
  "eval('count = 5n')",
];

test.each(
  EACH_EMITTER.flatMap(([name, compile]) => ASSIGNMENTS.map((each) => [each, name, compile])),
)("a counter that %s has made a BigInt goes on counting, on %s", async (assignment, _, compile) => {
  const source = `export async function run(log) {
    let count = 0;
    // @yieldy budget=0
    for (const row of [1, 2, 3]) {
      log(String(count++));
      if (row === 1) { ${assignment} }
    }
  }`;
  const counts = [];
  const { run } = load(compile(source, { filename: "counters.ts" }));
  const { turns } = await observe(() => run((count) => counts.push(count)));
  expect(counts).toEqual(["0", "5", "6"]);
  expect(turns).toBeGreaterThan(0);
});
