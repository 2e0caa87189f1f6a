// Runs other suites again on the other major versions that yieldy supports.
import { join } from "node:path";
import { expect, test } from "vitest";
import { findNode24 } from "../../scripts/node24.mjs";
import { ROOT } from "../support/compile.js";
import { execute } from "../support/project.js";

test.each([
  ["Babel 8", { YIELDY_TEST_BABEL: "8" }, "test/compiler"],
  ["ESLint 9", { YIELDY_TEST_ESLINT: "9" }, "test/eslint"],
  ["Vite 7", { YIELDY_TEST_VITE: "7" }, "test/hosts", "--testNamePattern=Vite(?!st)"],
  ["the runtime", {}, "test/runtime"],
])("%s on Node 24", async (_, env, ...suite) => {
  const args = [
    join(ROOT, "node_modules/vitest/vitest.mjs"),
    "run",
    "--project",
    "quick",
    ...suite,
  ];
  expect(await execute(findNode24(), args, ROOT, env)).toMatch(/Tests +\d+ passed/);
});
