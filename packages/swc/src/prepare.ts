import { readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import type { Options as SwcOptions, Program } from "@swc/core";
import { checkPluginOptions, compileSource, type PluginOptions } from "@yieldy/core";
import convertSourceMap from "convert-source-map";
import { loadSwc } from "./peer.js";

export interface Options extends SwcOptions {
  yieldy?: PluginOptions | undefined;
}

/** SWC itself is asked, since the answer may lie in any of its .swcrc files. */
function readsAsScript(options: SwcOptions): boolean {
  if (options.isModule !== undefined) return options.isModule !== true;
  const accepts = (source: string): boolean => {
    try {
      return !!loadSwc().transformSync(source, options);
    } catch {
      return false;
    }
  };
  return !accepts("export {};") && accepts("");
}

/** The map that SWC would have read for this source, had it been given the source unchanged. */
function ownSourceMap(
  source: string,
  { inputSourceMap, filename = "" }: SwcOptions,
): object | string | undefined {
  if (typeof inputSourceMap === "string") return inputSourceMap;
  if (inputSourceMap === false || !source.includes("sourceMappingURL=")) return undefined;
  const readBeside = (name: string): string =>
    readFileSync(resolve(dirname(filename), name), "utf8");
  try {
    const map =
      convertSourceMap.fromSource(source) ?? convertSourceMap.fromMapFileSource(source, readBeside);
    return map?.toObject() as object | undefined;
  } catch {
    // As in SWC, a map that is missing or broken is no reason to fail the build.
    return undefined;
  }
}

/** Compiles the marks, and returns what to hand to SWC. */
export function prepare<Source extends string | Program>(
  source: Source,
  { yieldy, ...options }: Options = {},
): [Source | string, SwcOptions] {
  const pluginOptions = checkPluginOptions(yieldy);
  if (typeof source !== "string") return [source, options];
  const compiled = compileSource(
    { source, filename: options.filename, isScript: () => readsAsScript(options) },
    pluginOptions,
  );
  if (!compiled) return [source, options];
  if (options.sourceMaps === false) return [compiled.code, options];

  const sourceMap = ownSourceMap(source, options);
  const map = compiled.map(sourceMap);
  if (!sourceMap && options.sourceFileName) map.sources = [options.sourceFileName];
  return [compiled.code, { ...options, inputSourceMap: JSON.stringify(map) }];
}
