import type { YieldyError } from "@yieldy/core";
import type { BuildResult, Plugin, PluginBuild } from "esbuild";
import { compileInBun, type BunBuild } from "./bun.js";
import { createCompiler, type BundlerOptions, type Compiler } from "./compiler.js";
import { compileInEsbuild } from "./esbuild-load.js";
import { findLoadedByOthers } from "./esbuild-lost.js";

/** esbuild prints what `onEnd` returns only in a context, so this adds and prints the warnings itself. */
function warn(build: PluginBuild, result: BuildResult, errors: YieldyError[]): void {
  const { logLevel } = build.initialOptions;
  for (const { message: text, loc } of errors) {
    const line = { namespace: "file", length: 0, lineText: "", suggestion: "" };
    const location = loc ? { ...loc, ...line } : null;
    result.warnings.push({ id: "", pluginName: "yieldy", text, location, notes: [], detail: null });
    if (logLevel !== "silent" && logLevel !== "error") console.warn(text);
  }
}

function setUp(build: PluginBuild, compiler: Compiler): void {
  const { absWorkingDir: root = process.cwd(), plugins = [] } = build.initialOptions;
  const offered = compileInEsbuild(build, compiler, root);
  if (plugins.length < 2) return;
  // Only the metafile lists the files that other plugins load.
  build.initialOptions.metafile = true;
  build.onEnd((result) => {
    if (result.metafile)
      warn(build, result, findLoadedByOthers(result.metafile, offered, compiler, root));
  });
}

export default function yieldy(options?: BundlerOptions): Plugin {
  const compiler = createCompiler(options);
  return {
    name: "yieldy",
    setup(build) {
      // esbuild itself can run on Bun, so it is the builder that tells them apart.
      if ("module" in build) compileInBun(build as unknown as BunBuild, compiler);
      else setUp(build, compiler);
    },
  };
}
