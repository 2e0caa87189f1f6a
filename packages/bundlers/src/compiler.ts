import { createFilter } from "@rollup/pluginutils";
import {
  badPluginOption,
  checkPluginOptions,
  compileSource,
  isComponent,
  mayHaveMarks,
  type Compiled,
  type PluginOptions,
} from "@yieldy/core";

type Patterns = string | RegExp | readonly (string | RegExp)[];

export interface BundlerOptions extends PluginOptions {
  /** Globs or regular expressions. Default: every script. Name node_modules here to compile it too. */
  include?: Patterns | undefined;
  exclude?: Patterns | undefined;
}

export const SCRIPT = /\.[cm]?[jt]sx?$/;

export interface Compiler {
  isIncluded(path: string): boolean;
  /** `id` is a path, with any query that the bundler has added. */
  compile(source: string, id: string, language?: string): Compiled | undefined;
}

function listPatterns(key: string, patterns: Patterns | undefined): (string | RegExp)[] {
  const list = [patterns ?? []].flat();
  if (list.every((pattern) => typeof pattern === "string" || pattern instanceof RegExp))
    return list;
  throw badPluginOption(key, patterns, "a glob, a regular expression or a list of them");
}

/** The part of a bundler plugin that is the same for all of them. */
export function createCompiler(given: BundlerOptions = {}): Compiler {
  const options = checkPluginOptions(given, ["include", "exclude"]);
  const include = listPatterns("include", given.include);
  const exclude = listPatterns("exclude", given.exclude);
  const wantsDependencies =
    include.some((pattern) => String(pattern).includes("node_modules")) ||
    (given.exclude && !exclude.length);
  const isIncluded = createFilter(
    include,
    wantsDependencies ? exclude : [...exclude, /\/node_modules\//],
  );

  return {
    isIncluded,
    compile(source, id, language) {
      if (!mayHaveMarks(source)) return undefined;
      const [filename = "", query = ""] = id.split("?", 2);
      // With a query, a component's id names a part of it that has been compiled with the whole.
      const isCode =
        language ??
        (SCRIPT.test(filename)
          ? !/(?:^|&)(?:raw|url)\b/.test(query)
          : isComponent(filename) && !/(?:^|&)(?:type=|raw\b|url\b)/.test(query));
      return isCode && isIncluded(filename)
        ? compileSource({ source, filename, language }, options)
        : undefined;
    },
  };
}
