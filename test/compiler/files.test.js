import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { describe, expect, test } from "vitest";
import {
  BABEL_OPTIONS,
  babel,
  compileText,
  EACH_EMITTER,
  errorOf,
  load,
  preset,
  require,
  swcOptions,
  yieldyBabel,
} from "../support/compile.js";
import { observe } from "../support/observe.js";

const CLEAN = `export async function run(log) {
  let sum = 0;
  /**
   * @yieldy budget=0
   */
  for (const item of [1, 2, 3]) sum += item;
  // @yieldy budget=0
  yieldy for (const item of [4]) sum += item;
  return sum;
}
`;

const SAVED_AS = {
  "a byte-order mark": (text) => `\uFEFF${text}`,
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  CR: (text) => text.replaceAll("\n", "\r"),
  tabs: (text) =>
    text
      .replace(/^ +/gm, "\t")
      .replace("@yieldy ", "@yieldy\t")
      .replace("yieldy for", "yieldy\tfor"),
  "no semicolons": (text) => text.replace(/;$/gm, ""),
  "trailing spaces": (text) => text.replaceAll("\n", "  \n"),
  "no-break spaces": (text) =>
    text.replaceAll(" @yieldy ", "\u00a0@yieldy\u00a0").replace("yieldy for", "yieldy\u00a0for"),
  "non-ASCII text": (text) =>
    text.replace("let sum = 0;", 'let sum = "😀é日本".length * 0; /* 👩‍👩‍👧 */'),
  "no last line break": (text) => text.trimEnd(),
};

describe.each(EACH_EMITTER)("%s", (_, compile) => {
  async function expectItRuns(code) {
    const { seen, turns } = await observe(load(code).run);
    expect(seen.outcome).toBe("returned 10");
    expect(turns).toBeGreaterThanOrEqual(4);
  }

  test.each(Object.entries(SAVED_AS))(
    "a file with %s runs, and fails, as a clean one",
    async (_, save) => {
      await expectItRuns(compile(save(CLEAN)));
      const { code, loc } = errorOf(() => compile(save(CLEAN.replace("async ", ""))));
      expect([code, loc.line]).toEqual(["yieldy/not-async", 4]);
    },
  );

  test.each(["mjs", "mts", "ts", "jsx", "tsx"])(
    "a .%s file imports the runtime",
    async (extension) => {
      const code = compile(CLEAN, { filename: `input.${extension}` });
      expect(code).toMatch(/^import .* from "yieldy\/runtime"/);
      await expectItRuns(code);
    },
  );

  test.each(["js", "cjs", "cts"])("a CommonJS .%s file requires it", async (extension) => {
    const code = compile(CLEAN.replace("export async", "exports.run = async"), {
      filename: `input.${extension}`,
    });
    expect(code).toContain('require("yieldy/runtime")');
    await expectItRuns(code);
  });

  test("a variable named module is no sign of CommonJS", () => {
    expect(
      compile("async function run(all) { yieldy: for (const module of all) module.load(); }"),
    ).toMatch(/^import /);
  });

  test("a shebang and directives stay first", () => {
    expect(compile(`#!/usr/bin/env node\n"use client"\n"use strict"\n${CLEAN}`)).toMatch(
      /^#!\/usr\/bin\/env node\s+"use client";\s+"use strict";\s+import/,
    );
  });

  test("a byte-order mark counts for no column", () => {
    const source = "function run() { yieldy: for (;;); }";
    expect(errorOf(() => compile(`\uFEFF${source}`)).loc).toEqual(
      errorOf(() => compile(source)).loc,
    );
  });

  test("a syntax error is reported at the user's line", () => {
    const error = errorOf(() => compile(CLEAN.replace("return sum;", "return sum +;")));
    expect(error.loc).toMatchObject({ line: 9, column: 14 });
  });

  test("a file's output does not depend on the files before it", () => {
    const first = compile(CLEAN);
    compile(`const _loop = "😀";\n${CLEAN}`);
    expect(compile(CLEAN)).toBe(first);
  });
});

const THROWS = `type Row = { fail(): never };
export async function run(rows: Row[]) {
  const text = "😀";
  // @yieldy budget=0
  for (const row of rows) {
    do {
      row.fail(text);
    } while (false);
  }
}`;

const WITH_MAP = {
  babel: (source) =>
    babel.transformSync(source, {
      ...BABEL_OPTIONS,
      filename: "input.ts",
      sourceMaps: true,
      plugins: [yieldyBabel],
      presets: [[preset("env"), { targets: "node 20", modules: "commonjs" }]],
    }),
  swc: (source) =>
    require("yieldy/swc").transformSync(source, {
      ...swcOptions("input.ts"),
      sourceMaps: true,
      module: { type: "commonjs" },
    }),
};

describe.each(Object.entries(WITH_MAP))("the source map from %s", (_, compile) => {
  async function lineOfError(rows) {
    const { code, map } = compile(THROWS);
    const { stack } = await load(code)
      .run(rows)
      .catch((error) => error);
    const [, line, column] = /\brun \(.*<anonymous>:(\d+):(\d+)\)/.exec(stack);
    // `new Function` puts two lines before the code.
    const position = originalPositionFor(new TraceMap(map), { line: line - 2, column: column - 1 });
    expect(position.source).toMatch(/input\.ts$/);
    expect(new TraceMap(map).sourcesContent).toEqual([THROWS]);
    return position.line;
  }

  test("takes an error in the body to its line", async () => {
    expect(await lineOfError([{}])).toBe(7);
  });

  test("takes an error in the loop itself to the loop", async () => {
    expect(await lineOfError(1)).toBe(5);
  });
});

describe("the text emitter", () => {
  test.each([
    ["standard decorators", "export @sealed class A<T> { @watched accessor b = 1; /* kept */"],
    [
      "legacy decorators",
      "@Injectable() export class A { constructor(@Inject(B) private b: B) {} @a().b c;",
    ],
  ])("passes types, JSX, comments and %s through", (_, opening) => {
    const before = `${opening}\n  @logged()\n`;
    const after =
      "\n    return <p title='yieldy for'>{x satisfies T}</p>; // kept\n  }\n}\nenum E { F }\n";
    const source = `${before}  // @yieldy\n  async run(x: T) {\n    for (const a of x) use(a as T);${after}`;
    const code = compileText(source, { filename: "/input.tsx" });
    expect(code).toContain(before);
    expect(code).toContain("use(a as T);");
    expect(code).toContain("await _turn");
    expect(code.endsWith(after)).toBe(true);
  });

  test("reaches a method through its decorators", () => {
    const source =
      "export class A {\n  // @yieldy async\n  @logged() static run(x) { for (const a of x); }\n}";
    expect(compileText(source)).toContain("@logged() static async run(x)");
  });

  test("does not parse a file without marks", () => {
    const source = 'import "yieldy"; this is not JavaScript';
    expect(compileText(source)).toBe(source);
  });
});
