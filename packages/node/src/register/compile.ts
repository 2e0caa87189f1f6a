import { realpathSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { compiler } from "../compiler.js";
import type { Settings } from "../settings.js";
import { dataUrlOf, mapOf, readOwnMap, withMapComment } from "../source-maps.js";
import { notify } from "./notices.js";

export interface LoadedText {
  source: string;
  filename: string;
  /** Node's word for the kind of module, where it has decided. */
  format?: string | null | undefined;
  settings: Settings;
}

export interface CompiledText {
  code: string;
  /** The module that the code imports. */
  runtime: string;
}

function inputOf({ source, filename, format, settings }: LoadedText) {
  const isAlwaysModule = !!format?.startsWith("module");
  const isScript = (): boolean => !!format?.startsWith("commonjs") || settings.isScript();
  return { source, filename, root: settings.root, isAlwaysModule, isScript };
}

/** `require.resolve` will not do: it also looks in NODE_PATH, which `import` does not. */
function findsOwnRuntime(filename: string): boolean {
  const installed = compiler().findAbove(filename, "node_modules/yieldy");
  return (
    !!installed && join(realpathSync(installed), "dist/runtime.js") === compiler().ownRuntime()
  );
}

/** A file in a package that does not depend on yieldy, or on an older one, gets this copy's runtime. */
function runtimeFor(text: LoadedText): string {
  const { analyzeSource, DEFAULT_RUNTIME, ownRuntime } = compiler();
  if (findsOwnRuntime(text.filename)) return DEFAULT_RUNTIME;
  const [script] = analyzeSource(inputOf(text), text.settings.options());
  return script?.analysis.isModule ? pathToFileURL(ownRuntime()).href : ownRuntime("cjs");
}

export function compile(text: LoadedText): CompiledText | undefined {
  const { source, filename, settings } = text;
  const options = settings.options();
  const runtime = options.runtime ?? runtimeFor(text);
  const compiled = compiler().compileSource(inputOf(text), { ...options, runtime });
  if (!compiled) return undefined;
  const ownMap = readOwnMap(source, filename);
  const map = mapOf(compiled, filename, ownMap);
  // Source maps slow down every stack trace, so they are turned on only where lines would be wrong.
  if (compiled.movesLines()) notify({ kind: "enable-source-maps" });
  return { code: withMapComment(compiled.code, dataUrlOf(map)), runtime };
}

/** Text that cannot be parsed has none. */
export function parsesWithMarks(source: string, filename: string): boolean {
  try {
    return compiler()
      .analyzeSource({ source, filename }, {})
      .some(({ analysis }) => analysis.marks.some(({ kind }) => kind !== "ignore"));
  } catch (error) {
    if (error instanceof compiler().YieldyError) return false;
    throw error;
  }
}
