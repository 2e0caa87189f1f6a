import { analyzeSource, checkPluginOptions, YieldyError, type Analysis } from "@yieldy/core";
import type { Rule, SourceCode } from "eslint";

/** Core's own analysis of each script in a file. Syntax errors are for ESLint's parser to report. */
export function analyzeText(source: string, filename: string, settings?: unknown): Analysis[] {
  const options = checkPluginOptions(settings);
  try {
    return analyzeSource({ source, filename }, options).map(({ analysis }) => analysis);
  } catch (error) {
    if (error instanceof YieldyError) return [];
    throw error;
  }
}

const analyses = new WeakMap<SourceCode, Analysis[]>();

export function analysesOf({ sourceCode, filename, settings }: Rule.RuleContext): Analysis[] {
  if (!analyses.has(sourceCode)) {
    analyses.set(sourceCode, analyzeText(sourceCode.text, filename, settings.yieldy));
  }
  return analyses.get(sourceCode)!;
}

export const LOOPS =
  "ForStatement, ForOfStatement, ForInStatement, WhileStatement, DoWhileStatement";

/** The file's marked loops, by the offset of their keyword. */
export function markedLoopsOf(context: Rule.RuleContext): Map<number, Analysis["loops"][number]> {
  const loops = analysesOf(context).flatMap((analysis) => analysis.loops);
  return new Map(loops.map((loop) => [loop.info.node.start!, loop]));
}
