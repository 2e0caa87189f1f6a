import { isAbsolute } from "node:path";
import { fileURLToPath } from "node:url";
import { findAbove } from "@yieldy/core";

export const DEFAULT_RUNTIME = "yieldy/runtime";

/** The runtime that was installed with this compiler: the last resort of every adapter. */
export const OWN_RUNTIME = fileURLToPath(new URL("./runtime.js", import.meta.url));

export const exactly = (text: string): RegExp =>
  new RegExp(`^${text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")}$`);

/** `a` for `a/b`, and `@a/b` for `@a/b/c`. Undefined for a path or a URL. */
export const packageNameOf = (specifier: string): string | undefined =>
  /^(?:@[\w~.-]+\/)?\w[\w.-]*(?=\/|$)/.exec(specifier)?.[0];

/**
 * Whether a file has no copy of the runtime's package in reach, as in a workspace package that does
 * not depend on it. Node's resolver is not asked: it also looks in NODE_PATH, which pnpm sets.
 */
export function isOutOfReach(runtime: string, importer: string): boolean {
  const name = packageNameOf(runtime);
  return !!name && !(isAbsolute(importer) && findAbove(importer, `node_modules/${name}`));
}
