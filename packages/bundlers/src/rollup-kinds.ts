import { isBundledAsScript } from "@yieldy/core";
import type { Host } from "./compiler.js";

/**
 * Where nothing converts CommonJS, a UMD file runs as a module and has no `require`. Elsewhere, a
 * file with no sign of its kind counts as a script only in a dependency: a converter may skip the rest.
 */
export function moduleKindOf(id: string, convertsCommonJs: boolean): Host {
  return convertsCommonJs
    ? { isScript: () => /[\\/]node_modules[\\/]/.test(id) && isBundledAsScript(id) }
    : { isAlwaysModule: true };
}
