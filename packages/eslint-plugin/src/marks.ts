import { analyzeSource, checkPluginOptions, YieldyError, type Analysis } from "@yieldy/core";
import type { Rule, SourceCode } from "eslint";
import type * as ESTree from "estree";
import { nodeAt, type Node } from "./syntax.js";

type Surroundings = Pick<Rule.RuleContext, "filename"> &
  Partial<Pick<Rule.RuleContext, "settings" | "cwd">>;

/** Core's own analysis of each script in a file. Syntax errors are for ESLint's parser to report. */
export function analyzeText(source: string, { filename, settings, cwd }: Surroundings): Analysis[] {
  const options = checkPluginOptions(settings?.yieldy);
  try {
    return analyzeSource({ source, filename, root: cwd }, options).map(({ analysis }) => analysis);
  } catch (error) {
    if (error instanceof YieldyError) return [];
    throw error;
  }
}

/** The files between the processor's two steps. It is given no settings, so it takes the rules' analyses. */
export const filesInProcess = new Map<string, { text: string; analyses?: Analysis[] }>();

const analysesBySource = new WeakMap<SourceCode, Analysis[]>();

export function analysesOf(context: Rule.RuleContext): Analysis[] {
  const { sourceCode, filename } = context;
  const analyses = analysesBySource.get(sourceCode) ?? analyzeText(sourceCode.text, context);
  analysesBySource.set(sourceCode, analyses);
  const file = filesInProcess.get(filename);
  if (file) file.analyses = analyses;
  return analyses;
}

export type DeepMark = Analysis["deepMarks"][number];
export type Marked = Analysis["loops"][number] | DeepMark;

export const markedCodeIn = ({ loops, deepMarks }: Analysis): Marked[] => [...loops, ...deepMarks];

/** The loop, statement or function body that is marked, without its labels. */
export function nodeOfMarked(context: Rule.RuleContext, marked: Marked): Node {
  const region = "info" in marked ? marked.info : marked.region;
  return nodeAt(context, region.kind === "owner" ? marked.place.node : region.node);
}

/** The offset of the code below a pragma. */
export function startOfCodeBelow(
  { sourceCode }: Rule.RuleContext,
  { comment }: Analysis["pragmas"][number],
): number | undefined {
  const range = [comment.start, comment.end];
  return sourceCode.getTokenAfter({ range } as ESTree.Comment)?.range[0];
}
