import type { BabelFile } from "@babel/core";
import type { File } from "@babel/types";
import {
  analyze,
  checkPluginOptions,
  findKeywords,
  mayHaveMarks,
  parseWithKeywords,
  planOrThrow,
  type PluginOptions,
} from "@yieldy/core";
import { applyToTree } from "./apply.js";
import { updateScopes } from "./scopes.js";

interface BabelApi {
  assertVersion(range: string): void;
}

/** The files that have been claimed, by their parser options: a preset may list this plugin again. */
const parsed = new WeakSet<object>();

type Parse = (source: string, options: unknown) => File;

/** The Babel plugin. Its type names none of Babel's, which differ between versions 7 and 8. */
export default function yieldy(
  api: BabelApi,
  given?: PluginOptions,
): { name: string; visitor: object } {
  api.assertVersion("^7.22.0 || ^8.0.0-0");
  const options = checkPluginOptions(given);
  const plugin = {
    name: "yieldy",
    visitor: {},

    parserOverride(source: string, parserOptions: object, parse: Parse): File | undefined {
      const keywords = findKeywords(source);
      // Babel allows one override for each file, so leave it to other plugins where possible.
      if (!keywords.length || parsed.has(parserOptions)) return undefined;
      parsed.add(parserOptions);
      return parseWithKeywords(source, keywords, (text) => parse(text, parserOptions));
    },

    // Ahead of every visitor, so that no order of plugins and presets can change a loop first.
    pre(file: BabelFile): void {
      const { ast, code: source, opts } = file;
      if (ast.program.extra?.isYieldyApplied) return;
      if (!source && ast.comments?.some(({ value }) => mayHaveMarks(value))) {
        throw new Error(
          "yieldy/babel finds marks by position: pass the source to transformFromAst too.",
        );
      }
      if (!mayHaveMarks(source)) return;
      const input = { source, filename: opts.filename ?? undefined };
      const plan = planOrThrow(analyze(ast, input, options), input, options);
      if (!plan) return;
      updateScopes(file.path, plan, applyToTree(ast.program, plan));
      ast.program.extra = { ...ast.program.extra, isYieldyApplied: true };
    },
  };
  return plugin;
}
