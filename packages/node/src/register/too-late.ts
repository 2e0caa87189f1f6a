import { fileURLToPath, pathToFileURL } from "node:url";
import { ownRequire } from "../compiler.js";
import { installerOf, isScriptName } from "../paths.js";
import { hasMarks, readIfThere } from "./loading.js";
import { warnOfUnreachedMarks } from "./warnings.js";

const REGISTER = "yieldy/register";
/** Close enough for a warning, which is not worth loading a parser for. */
const STATIC_IMPORT = /^\s*(?:import|export)\b(?!\s+type\b)(?:[\s\w$*{},]*?from)?\s*["']([^"']+)/gm;

/** If the app imports this entry itself, Node has by then read all that the app imports. */
function filesImportedAlongside(entry: string): string[] {
  if ([...process.execArgv, process.env.NODE_OPTIONS].join().includes(REGISTER)) return [];
  const files = new Set([entry]);
  let importsRegister = false;
  for (const file of files) {
    for (const [, name = ""] of readIfThere(file)?.matchAll(STATIC_IMPORT) ?? []) {
      if (name === REGISTER) importsRegister = true;
      if (/^\.\.?\/[^%]*$/.test(name)) files.add(fileURLToPath(new URL(name, pathToFileURL(file))));
    }
  }
  return importsRegister ? [...files] : [];
}

export function warnOfFilesLoadedEarlier(entry: string | undefined): void {
  const imported = entry && !installerOf(entry) ? filesImportedAlongside(entry) : [];
  for (const file of [...Object.keys(ownRequire.cache), ...imported]) {
    if (!isScriptName(file) || installerOf(file)) continue;
    if (hasMarks(readIfThere(file) ?? "", file)) warnOfUnreachedMarks(file, "loadedEarlier");
  }
}
