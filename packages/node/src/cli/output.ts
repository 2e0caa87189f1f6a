import { statSync } from "node:fs";
import { basename, dirname, isAbsolute, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import type { Compiled, SourceMap } from "@yieldy/core";
import { dataUrlOf, hasInlineMap, mapOf, readOwnMap, withMapComment } from "../source-maps.js";
import { writeWhole } from "./disk.js";
import type { SourceFile } from "./source-file.js";

export interface Output {
  source: string;
  target: string;
  file: SourceFile;
  compiled: Compiled;
}

/** Keeps this machine's paths out of a map. */
function relativeTo(target: string, map: SourceMap): SourceMap {
  const sources = map.sources.map((url) => {
    if (!url.startsWith("file:///")) return url;
    const path = relative(dirname(target), fileURLToPath(url));
    if (isAbsolute(path)) return url;
    return path.replaceAll(sep, "/").replace(/[%#?]/g, encodeURIComponent);
  });
  return { ...map, file: basename(target), sources } as SourceMap;
}

/**
 * Writes a compiled file, and returns whether a .map file went beside it. A file that came with a
 * map gets one even unasked, as the old one no longer fits.
 */
export function writeOutput(
  { source, target, file, compiled }: Output,
  wantsMaps: boolean,
): boolean {
  const own = file.isAllCode ? readOwnMap(file.text, source) : undefined;
  const map =
    file.isAllCode && (own || wantsMaps) && relativeTo(target, mapOf(compiled, source, own));
  const hasMapFile = !!map && !(own && hasInlineMap(file.text));
  let { code } = compiled;
  if (map) {
    const url = hasMapFile ? `${encodeURIComponent(basename(target))}.map` : dataUrlOf(map);
    code = withMapComment(code, url);
  }
  writeWhole(target, file.encode(code), statSync(source).mode);
  if (hasMapFile) writeWhole(`${target}.map`, JSON.stringify(map));
  return hasMapFile;
}
