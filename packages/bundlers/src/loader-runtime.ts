import { dirname, isAbsolute, relative } from "node:path";
import { DEFAULT_RUNTIME, ownRuntime } from "@yieldy/core";
import type { Externals, LoaderContext, PackCompiler, Resolve } from "./loader-context.js";

/** Reads each form of webpack's `externals`. */
async function isExternal(
  externals: Externals,
  request: string,
  loader: LoaderContext,
): Promise<boolean> {
  if (!externals || typeof externals === "string") return externals === request;
  if (externals instanceof RegExp) return request.search(externals) >= 0;
  if (Array.isArray(externals)) {
    const answers = externals.map((each: Externals) => isExternal(each, request, loader));
    return (await Promise.all(answers)).includes(true);
  }
  if (typeof externals !== "function") return !!(externals as Record<string, unknown>)[request];

  const context = dirname(loader.resourcePath);
  const about = {
    context,
    request,
    contextInfo: { issuer: loader.resourcePath, issuerLayer: loader._module?.layer ?? null },
    dependencyType: "esm",
    getResolve: (options: object) => loader.getResolve!({ dependencyType: "esm", ...options }),
  };
  return !!(await new Promise((settle, fail) => {
    const callback = (error: unknown, value: unknown): void =>
      error ? fail(error) : settle(value);
    const answer =
      externals.length === 3 ? externals(context, request, callback) : externals(about, callback);
    if (answer instanceof Promise || externals.length < 2) settle(answer);
  }));
}

/**
 * What a file should import when the runtime's package is out of its reach. A loader has no say in
 * resolving, so this is a path, unless an alias or the externals deal with the name.
 */
export async function findRuntime(runtime: string, loader: LoaderContext): Promise<string> {
  const folder = dirname(loader.resourcePath);
  const resolve = loader.getResolve?.({ dependencyType: "esm" }) as Resolve | undefined;
  const from = async (base: string) => resolve?.(base, runtime).catch(() => undefined);
  if (await from(folder)) return runtime;
  const { externals } = (loader._compiler as PackCompiler | undefined)?.options ?? {};
  if (await isExternal(externals, runtime, loader)) return runtime;

  const found = (await from(loader.rootContext)) || (runtime === DEFAULT_RUNTIME && ownRuntime());
  if (!found) return runtime;
  // Turbopack takes no absolute path, and one would tie webpack's hashes to the machine.
  const path = relative(folder, found);
  return isAbsolute(path) ? path : `./${path.replaceAll("\\", "/")}`;
}
