import { configure } from "yieldy";
import { afterEach, expect, test } from "vitest";
import { build, compileText } from "../support/compile.js";
import { manualScheduler, nextTask } from "../support/observe.js";

const DECLARED = `
  import { imported } from "other";
  const twice = (n) => n * 2, nested = (n) => twice(Math.abs(n)), unknown = (n) => imported(n);
  function declared(n) { return nested(n); }
  function looping(n) { while (n--); }
  function recursive(n) { return n && recursive(n - 1); }
  function replaced(n) { return n; }
  replaced = looping;
  let variable = twice;
  const counts = new Map(), list = [], store = new Store();`;

test.each([
  ["sum += row", 1024],
  ["declared(row)", 1024],
  ["counts.set(row, counts.get(row) + row.charCodeAt(0))", 1024],
  ["list.push(row)", 1024],
  ["list.push(...row)", 16],
  ["list.indexOf(row)", 16],
  ["store.get(row)", 16],
  ["unknown(row)", 16],
  ["looping(row)", 16],
  ["recursive(row)", 16],
  ["replaced(row)", 16],
  ["variable(row)", 16],
  ["{ const twice = row; twice(); }", 16],
  ["await row", 1],
])("a body of %s reads the clock at least every %i items", (body, stride) => {
  const code = compileText(
    `${DECLARED} export async function run(rows, sum) { yieldy: for (const row of rows) ${body}; }`,
  );
  expect(code).toContain(`_start("run", ${stride})`);
});

afterEach(() => configure({ scheduler: undefined }));

test("an inner loop over a slow iterator does not inherit the long stride of a bounded nest", async () => {
  const { sum } = build(`
    // @yieldy
    export async function sum(lists) { let total = 0; for (const list of lists) for (const item of list) total += item; return total; }`);
  const clock = manualScheduler();
  configure({ scheduler: clock });
  function* slow() {
    for (let item = 0; item < 1000; item++) yield (clock.time++, 0);
  }
  const running = sum([Array(20_000).fill(1), slow()]);
  await nextTask();
  expect(clock.time).toBeLessThanOrEqual(16);
  await clock.run();
  expect(await running).toBe(20_000);
});
