import { listedAs, type PluginOptions } from "@yieldy/core";
import { describeUnmatched } from "./compiler.js";
import type { LoaderContext, PackCompiler } from "./loader-context.js";

/** The entries of `pausable` in all the rules of each compiler. */
const entriesOf = new WeakMap<PackCompiler, Set<string>>();

/** Next.js builds one app with these three, and a package may be in any one of them. */
const PART_OF_APP = /^(?:client|server|edge-server)$/;

/** Has each build end with a warning for each entry of `pausable` that no rule gave the loader. */
export function warnOfUnmatched(loader: LoaderContext, { pausable = [] }: PluginOptions): void {
  const compiler = pausable.length ? (loader._compiler as PackCompiler | undefined) : undefined;
  if (!compiler?.hooks || compiler.parentCompilation || PART_OF_APP.test(compiler.name ?? ""))
    return;
  const isFirst = !entriesOf.has(compiler);
  const entries = entriesOf.get(compiler) ?? new Set();
  entriesOf.set(compiler, entries);
  for (const entry of pausable) entries.add(entry);
  if (!isFirst) return;

  const ownPath = loader.loaders?.[loader.loaderIndex ?? 0]?.path ?? "";
  // Rspack calls no earlier hook that is added this late. The stage is ahead of those that print.
  compiler.hooks.done.tap(
    { name: "yieldy", stage: -100 },
    ({ compilation: { modules, warnings } }) => {
      const unmatched = new Set(entries);
      // The list of modules has those too that came from the cache.
      for (const module of Array.from(modules).flatMap((each) => each.modules ?? each)) {
        if (!module.identifier().includes(ownPath)) continue;
        const matched = listedAs(module.resource?.split("?")[0], { pausable: [...unmatched] });
        for (const entry of matched) unmatched.delete(entry);
      }
      for (const entry of unmatched) warnings.push(new Error(describeUnmatched(entry)));
    },
  );
}
