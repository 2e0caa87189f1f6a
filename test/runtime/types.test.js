import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { ROOT } from "../support/compile.js";

const SOURCES = [
  "number[]",
  "readonly [1, 'a']",
  "string",
  "any",
  "any[]",
  "Uint8Array",
  "Map<string, number>",
  "Generator<Date, string>",
  "number[] | Set<string>",
  "string | number[]",
  "{ a: 1 }[] | { a: 1; b: 2 }[]",
  "Item[]",
  "Names",
];

test("iterate gives its items the type that for…of does", () => {
  const cases = SOURCES.map(
    (type, index) => `
    export function case${index}<Item, Names extends readonly string[]>(source: ${type}) {
      const items = iterate(source, start("", 1));
      const step = items.cursor().next();
      for (const plain of source) {
        const blank: Same<typeof plain, typeof items.blank> = true;
        if (step.done) return;
        const { value } = step;
        const stepped: Same<typeof plain, typeof value> = true;
      }
    }`,
  );
  const folder = join(ROOT, ".scratch/runtime-types");
  const file = join(folder, "items.mts");
  mkdirSync(folder, { recursive: true });
  writeFileSync(
    file,
    `import { iterate, start } from "yieldy/runtime";
    type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
    ${cases.join("")}`,
  );
  const program = ts.createProgram([file], {
    strict: true,
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2022,
    skipLibCheck: true,
    types: [],
  });
  const problems = ts.getPreEmitDiagnostics(program).map(({ file, start, messageText }) => {
    const signature = file.text
      .slice(0, start)
      .match(/source: .*/g)
      ?.at(-1);
    return `${signature} ${ts.flattenDiagnosticMessageText(messageText, " ")}`;
  });
  expect(problems).toEqual([]);
});
