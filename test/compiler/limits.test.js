import { describe, expect, test } from "vitest";
import { compileText, EACH_EMITTER, load } from "../support/compile.js";
import { observe, range } from "../support/observe.js";

const nest = (depth) => `
  // @yieldy budget=0
  export async function run(log) { ${range(depth)
    .map((level) => `for (const a${level} of [1]) {`)
    .join("")} log(a0); ${"}".repeat(depth)} }`;

const withPragmaOf = (length) =>
  `export async function run() {\n// ${"@yieldy -- ".padEnd(length, "x")}\nfor (;;); }`;

test("output grows linearly with nesting", () => {
  const [ten, twenty, forty] = [10, 20, 40].map((depth) => compileText(nest(depth)).length);
  expect((forty - twenty) / (twenty - ten)).toBeCloseTo(2, 1);
});

describe.each(EACH_EMITTER)("%s", (_, compile) => {
  test("compiles 100 nested loops, and refuses more", async () => {
    const { seen, turns } = await observe(load(compile(nest(100))).run);
    expect(seen.events).toEqual(["[ 1 ]"]);
    expect(turns).toBeGreaterThan(100);
    expect(() => compile(nest(101))).toThrow("[yieldy/too-deep]");
  });

  test("takes a pragma of 2,000 characters, and refuses more", () => {
    expect(compile(withPragmaOf(2000))).toContain("await");
    for (const length of [2001, 2_000_000])
      expect(() => compile(withPragmaOf(length))).toThrow("[yieldy/bad-option]");
  });

  test("tells the keyword from the same words in 10,000 strings", async () => {
    const source = `const texts = [${range(10_000).map(() => '"yieldy for (;;)"')}];
      export async function run() { yieldy for (const text of texts) if (text !== texts[0]) throw text; return texts[0]; }`;
    expect(await load(compile(source)).run()).toBe("yieldy for (;;)");
  });
});

test("a file too deep to parse gets a coded error", () => {
  expect(() => compileText(nest(20_000))).toThrow("[yieldy/too-deep]");
});

test("an error in a very long line has a short message", () => {
  const source = `${"a();".repeat(100_000)} function f() { yieldy: for (;;); } ${"a();".repeat(100_000)}`;
  expect(() => compileText(source)).toThrow(/^[^]{0,1500}$/);
});
