import { isBundledAsScript } from "@yieldy/core";
import type { Host } from "./compiler.js";

/** These bundlers leave AMD to a global `define`, which Rollup's converter would make undefined. */
const isOnlyAmd = (source: string): boolean =>
  /\bdefine\s*\(/.test(source) && !/\b(?:require|module|exports)\b/.test(source);

/**
 * Where nothing converts CommonJS, a UMD file runs as a module and has no `require`. Elsewhere, a
 * file with no sign of its kind counts as a script only in a dependency: a converter may skip the rest.
 */
export function moduleKindOf(source: string, id: string, convertsCommonJs: boolean): Host {
  return convertsCommonJs && !isOnlyAmd(source)
    ? { isScript: () => /[\\/]node_modules[\\/]/.test(id) && isBundledAsScript(id) }
    : { isAlwaysModule: true };
}
