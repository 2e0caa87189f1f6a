import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { isBundledAsScript, mayHaveMarks } from "@yieldy/core";
import type { Metafile } from "esbuild";
import picomatch from "picomatch";
import { SCRIPT, type Compiler } from "./compiler.js";
import { findLoadedByOthers } from "./esbuild-lost.js";
import { DEFAULT_RUNTIME, isOutOfReach, OWN_RUNTIME, packageNameOf } from "./runtime-import.js";

interface BuildConfig {
  external?: string[];
  packages?: string;
  plugins?: unknown[];
  metafile?: unknown;
}

/** What `Bun.build` and `Bun.plugin` give a plugin. Only the first has a config, and an end. */
export interface BunBuild {
  config?: BuildConfig;
  onLoad(
    constraints: { filter: RegExp; namespace: string },
    load: (file: { path: string; loader?: string }) => object | undefined,
  ): void;
  onEnd?(report: (result: { metafile?: Metafile }) => void): void;
}

function isExternal(runtime: string, { external = [], packages }: BuildConfig = {}): boolean {
  const names = [runtime, packageNameOf(runtime)!];
  const matches = (pattern: string): boolean =>
    names.some((name) => picomatch.isMatch(name, pattern, { bash: true }));
  return packages === "external" || external.some(matches);
}

/** A path, since Bun does not ask a plugin about a package's name at run time. */
function runtimeFor(path: string, { runtime }: Compiler, config?: BuildConfig): string {
  if (!isOutOfReach(runtime, path) || isExternal(runtime, config)) return runtime;
  if (runtime === DEFAULT_RUNTIME) return OWN_RUNTIME;
  const project = join(process.cwd(), "package.json");
  return isOutOfReach(runtime, project) ? runtime : createRequire(project).resolve(runtime);
}

/** Bun's plugins look like esbuild's, but have other options and loaders, and no resolver to ask. */
export function compileInBun(build: BunBuild, compiler: Compiler): void {
  const { config } = build;
  const offered = new Set<string>();
  build.onLoad({ filter: SCRIPT, namespace: "file" }, ({ path, loader }) => {
    offered.add(path);
    if (!/^[jt]sx?$/.test(loader ?? "js") || !compiler.isIncluded(path)) return undefined;
    const source = readFileSync(path, "utf8");
    const isScript = (): boolean => isBundledAsScript(path);
    if (!mayHaveMarks(source)) return undefined;
    const runtime = runtimeFor(path, compiler, config);
    const compiled = compiler.compile(source, path, { isScript, runtime });
    return compiled && { contents: compiled.code, ...(loader && { loader }) };
  });

  if (!config || (config.plugins?.length ?? 0) < 2) return;
  config.metafile ||= true;
  build.onEnd?.(({ metafile }) => {
    const lost = metafile ? findLoadedByOthers(metafile, offered, compiler, process.cwd()) : [];
    for (const { message } of lost) console.warn(message);
  });
}
