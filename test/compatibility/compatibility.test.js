// What earlier releases offered. Add to the lists and the samples here, and never change them.
import { readdirSync } from "node:fs";
import { configure, inspect } from "yieldy";
import { afterEach, describe, expect, test } from "vitest";
import { require } from "../support/compile.js";
import { observe, range } from "../support/observe.js";

const API = [
  "LoopController",
  "configure",
  "default",
  "drain",
  "inspect",
  "runWith",
  "watchStalls",
  "yieldyForLoop",
];
const HELPERS =
  `enter iterate start startSteered steer guard withCollections deep withSignal withoutTry running link
  linkListed linkMethods nameDefault untyped apply call every filter find findIndex findLast findLastIndex
  flatMap forEach from groupBy map reduce reduceRight some sort toSorted`.split(/\s+/);
const EXPORTS = {
  yieldy: API,
  "yieldy/runtime": [...API, ...HELPERS],
  "@yieldy/runtime": [...API, ...HELPERS],
  "yieldy/swc": ["transform", "transformFile", "transformFileSync", "transformSync"],
  "yieldy/opentelemetry": ["YieldyContextManager"],
  ...Object.fromEntries(
    ["babel", "jest", "loader", "vite", "rollup", "esbuild", "eslint"].map((name) => [
      `yieldy/${name}`,
      ["default"],
    ]),
  ),
};

// prettier-ignore
const SHARED_NAMES = {
  epoch: "t", sliceStart: "e", isHidden: "n", stalls: "i", jobs: "r", queues: "s", skips: "o",
  drains: "a", defaults: "u", storage: "l", scope: "c", LoopClass: "h", layers: "d", trace: "f",
  proceed: "p", ended: "m", onEnd: "g", rank: "v", requeue: "b", wake: "y", stride: "w",
  readAt: "k", spare: "x", longestStride: "j", source: "L", isBuiltIn: "H", settings: "E",
  checks: "B", unlisted: "F", job: "G", hasEnded: "J", hasYielded: "I", isDraining: "K",
  SteeredClass: "M", observer: "P", lengthen: "Y",
};

test.each(Object.entries(EXPORTS))("%s has its exports, and no others", async (entry, names) => {
  expect(Object.keys(await import(entry)).sort()).toEqual(names.toSorted());
  for (const name of names) expect(require(entry)[name]).toBeDefined();
});

test("the lint rules keep their names", () => {
  expect(Object.keys(require("yieldy/eslint").rules)).toEqual(
    expect.arrayContaining([
      "valid-marks",
      "pragma-uses-vars",
      "no-late-event",
      "no-late-transaction",
      "no-late-activation",
      "no-loop-in-effect",
      "no-dropped-promise",
    ]),
  );
});

test("the state that versions share keeps its short names", () => {
  const names = require("./packages/runtime/mangle.json");
  expect(names).toMatchObject(SHARED_NAMES);
  expect(new Set(Object.values(names)).size).toBe(Object.keys(names).length);
});

afterEach(() => configure({ budget: undefined }));

describe.each(readdirSync(import.meta.dirname).filter((name) => name.includes(".compiled.")))(
  "%s",
  (name) => {
    const { shapes, steered } = require(`./test/compatibility/${name}`);

    test.each([undefined, 0])("does what its source does, with a budget of %s", async (budget) => {
      if (budget === 0) configure({ budget });
      const { seen, turns } = await observe(shapes);
      expect(seen).toEqual((await observe(require("./test/compatibility/sample.cjs").shapes)).seen);
      if (budget === 0) expect(turns).toBeGreaterThan(10);
    });

    test("can be steered", async () => {
      const controller = new AbortController();
      const reports = [];
      const running = steered([1, 2, 3], {
        signal: controller.signal,
        progress: (report) => reports.push(report),
        visit: (item) => item === 2 && controller.abort("why"),
      });
      expect(inspect()).toEqual([
        { name: "sample", priority: "background", done: 0, paused: false },
      ]);
      await expect(running).rejects.toBe("why");
      expect(reports).toEqual([0, 1].map((done) => ({ done, total: 3 })));
    });
  },
);

test.each(["2.deep.cjs", "2.listed.cjs"])("%s does what its source does", async (name) => {
  configure({ budget: 0 });
  const { seen, turns } = await observe(require(`./test/compatibility/${name}`).deep);
  expect(seen).toEqual((await observe(require("./test/compatibility/deep-sample.cjs").deep)).seen);
  expect(turns).toBeGreaterThan(50);
});

test("2.strides.cjs does what its source does, and stops at the abort", async () => {
  const { fill } = require("./test/compatibility/2.strides.cjs");
  const seen = new Set();
  const running = fill([["a"], new Map([["b", 1]]).keys()], seen, new AbortController(), 30_000);
  await expect(running).rejects.toBe("full");
  expect([...seen]).toEqual(["a", "b", ...range(30_001)]);
});
