import { join } from "node:path";
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import * as plainSwc from "@swc/core";
import { transformSync as esbuild } from "esbuild";
import { expect, test } from "vitest";
import * as swc from "yieldy/swc";
import { load } from "../support/compile.js";
import { setUp } from "../support/docs.js";
import { checkModule, folder, node, project } from "../support/project.js";

test("the documented build runs and yields", async () => {
  const directory = project({
    ...setUp("SWC"),
    "src/main.ts": `${checkModule()} check().then(console.log);`,
  });
  await node(directory, "build.mjs");
  expect(await node(directory, "main.js")).toBe("6 yielded\n");
});

test.each(["transform", "transformSync", "transformFile", "transformFileSync"])(
  "%s honours .swcrc",
  async (name) => {
    const swcrc = {
      jsc: {
        parser: { syntax: "typescript" },
        target: "es5",
        minify: { compress: true, mangle: true },
      },
      module: { type: "commonjs" },
      minify: true,
      sourceMaps: true,
    };
    const filename = join(
      folder({ ".swcrc": JSON.stringify(swcrc), "main.js": checkModule() }),
      "main.js",
    );
    const { code, map } = await (name.includes("File")
      ? swc[name](filename)
      : swc[name](checkModule(), { filename }));
    expect(code).not.toMatch(/\n.|\basync function|\bexport /);
    expect(await load(code).check()).toBe("6 yielded");
    expect(JSON.parse(map)).toMatchObject({ sources: [filename], sourcesContent: [checkModule()] });
  },
);

test("a script by .swcrc gets a require", () => {
  const filename = join(folder({ ".swcrc": '{ "isModule": false }', "main.js": "" }), "main.js");
  expect(
    swc.transformSync("async function run() { yieldy: for (;;); }", { filename }).code,
  ).toContain('require("yieldy/runtime")');
});

test("a file without marks gives what SWC alone gives", () => {
  const source = 'import "yieldy";\n// About @yieldy.\nfor (const item of items) use(item);';
  expect(swc.transformSync(source, { sourceMaps: true })).toEqual(
    plainSwc.transformSync(source, { sourceMaps: true }),
  );
});

test.each(["option", "comment"])("an input map given by %s is joined in", (how) => {
  const original =
    "type A = 1;\ntype B = 2;\n\n\nexport async function run() {\n  yieldy: for (;;)\n    needle();\n}";
  const earlier = esbuild(original, {
    loader: "ts",
    sourcefile: "original.ts",
    sourcemap: how === "option" ? true : "inline",
  });
  const options = { sourceMaps: true, ...(how === "option" && { inputSourceMap: earlier.map }) };
  const { code, map } = swc.transformSync(earlier.code, options);
  const lines = code.slice(0, code.indexOf("needle")).split("\n");
  const position = originalPositionFor(new TraceMap(map), {
    line: lines.length,
    column: lines.at(-1).length,
  });
  expect(position).toMatchObject({ source: "original.ts", line: 7, column: 4 });
});

test("an error rejects the asynchronous calls", async () => {
  await expect(swc.transform("function run() { yieldy: for (;;); }")).rejects.toThrow(
    "[yieldy/not-async]",
  );
});

test("SWC's own errors name the user's line", () => {
  const source =
    "export async function run() {\n  // @yieldy\n  for (;\n;\n) {}\n  let a: number;\n}";
  expect(() => swc.transformSync(source, { filename: "main.js", swcrc: false })).toThrow(
    /main\.js:6:/,
  );
});
