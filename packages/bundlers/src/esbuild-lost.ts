import { resolve } from "node:path";
import { findLostMarks, isComponent, type YieldyError } from "@yieldy/core";
import type { Metafile } from "esbuild";
import { SCRIPT, type Compiler } from "./compiler.js";

/** The files with marks that another plugin loaded. One plugin loads a file, and no other hears of it. */
export function findLoadedByOthers(
  { inputs }: Pick<Metafile, "inputs">,
  offered: ReadonlySet<string>,
  compiler: Compiler,
  root: string,
): YieldyError[] {
  return Object.entries(inputs).flatMap(([name, { imports }]) => {
    const filename = resolve(root, name.replace(/^[\w-]{2,}:/, ""));
    const isCode = SCRIPT.test(filename) || isComponent(filename);
    if (!isCode || offered.has(filename) || !compiler.isIncluded(filename)) return [];
    // The other plugin may itself run yieldy, through Babel or SWC.
    if (imports.some(({ path, original = path }) => original === compiler.runtime)) return [];
    return findLostMarks({ source: "", filename }, compiler.options) ?? [];
  });
}
