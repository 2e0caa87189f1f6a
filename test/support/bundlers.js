import { readFileSync } from "node:fs";
import { join } from "node:path";
import { node, writeFiles } from "./project.js";
import { VITE } from "./vite.js";

const pack =
  (module) =>
  ({ options, config, rule = "exclude: /node_modules/" }) => `
  import pack from "${module}";
  const rules = [{ test: /\\.[cm]?[jt]sx?$/, ${rule}, enforce: "pre", loader: "yieldy/loader", options: ${options} }];
  const output = { path: import.meta.dirname + "/out", filename: "main.cjs" };
  pack({ mode: "production", target: "node", amd: {}, entry: "./main.js", output, module: { rules }, ${config} }, (error, stats) => {
    if (error || stats.hasErrors()) throw error ?? new Error(stats.toString("errors-only"));
    console.log(stats.toString("errors-warnings"));
  });`;

/** For each bundler, a script that builds main.js for Node. Each setting is a piece of its source. */
const SCRIPTS = {
  Vite: ({ options, config }) => `
    import { build } from ${JSON.stringify(VITE)};
    import yieldy from "yieldy/vite";
    const lib = { entry: "main.js", formats: ["es"], fileName: () => "main.mjs" };
    await build({ configFile: false, logLevel: "warn", plugins: [yieldy(${options})], build: { lib, outDir: "out", rollupOptions: { ${config} } } });`,
  Rollup: ({ options, config }) => `
    import commonjs from "@rollup/plugin-commonjs";
    import resolve from "@rollup/plugin-node-resolve";
    import { rollup } from "rollup";
    import yieldy from "yieldy/rollup";
    const bundle = await rollup({ input: "main.js", plugins: [resolve(), commonjs(), yieldy(${options})], ${config} });
    await bundle.write({ file: "out/main.mjs", inlineDynamicImports: true });`,
  esbuild: ({ options, config }) => `
    import { build } from "esbuild";
    import yieldy from "yieldy/esbuild";
    await build({ entryPoints: ["main.js"], bundle: true, format: "esm", platform: "node", outfile: "out/main.mjs", plugins: [yieldy(${options})], ${config} });`,
  webpack: pack("webpack"),
  Rspack: pack("@rspack/core"),
};

export const BUNDLERS = Object.keys(SCRIPTS);

/** Builds a project's main.js, and resolves to what the build printed, its code, and what that printed. */
export async function buildAndRun(bundler, directory, settings) {
  writeFiles(directory, {
    "run.mjs": SCRIPTS[bundler]({ options: "{}", config: "", ...settings }),
  });
  const logged = await node(directory, "run.mjs");
  const output = join(directory, bundler.endsWith("pack") ? "out/main.cjs" : "out/main.mjs");
  return { logged, code: readFileSync(output, "utf8"), printed: await node(directory, output) };
}
