import { LINE_BREAK, type Analysis, type Span } from "@yieldy/core";
import type { Linter } from "eslint";
import { analyzeText, filesInProcess, markedCodeIn } from "./marks.js";

type Excuse = (analysis: Analysis, report: Span, text: string) => boolean;

const holdsMarkedCode: Excuse = (analysis, { end }) => {
  // The report covers the function's head, which may begin before the function does.
  const owner = analysis.survey.regions.findLast(
    (region) =>
      region.kind === "owner" && region.place.node.start! < end && end < region.place.node.end!,
  );
  return markedCodeIn(analysis).some((marked) => marked.owner === owner);
};

const isMarkLabel: Excuse = ({ survey }, { start }) =>
  survey.markLabels.some(({ node }) => node.start === start);

const isMarkedBlock: Excuse = ({ survey }, { start }) =>
  survey.regions.some((region) => region.kind === "statement" && region.node.start === start);

const isNamedInPragma: Excuse = (analysis, { start, end }, text) =>
  markedCodeIn(analysis).some(({ options }) =>
    [options.signal, options.progress].some((path) =>
      path?.split(/\??\./).includes(text.slice(start, end)),
    ),
  );

/** For each stock rule that cannot see what a mark does, when its report is wrong. */
const EXCUSES = new Map<string | null, Excuse>([
  ["require-await", holdsMarkedCode],
  ["@typescript-eslint/require-await", holdsMarkedCode],
  ["no-unused-labels", isMarkLabel],
  ["no-labels", isMarkLabel],
  ["no-lone-blocks", isMarkedBlock],
  ["no-unused-private-class-members", isNamedInPragma],
  ["@typescript-eslint/no-unused-private-class-members", isNamedInPragma],
]);

/** Drops those wrong reports, and only those, whatever the order of the user's configs. */
export const processor: Linter.Processor = {
  meta: { name: "yieldy/stock-rules", version: "1" },
  supportsAutofix: true,
  preprocess(text, filename) {
    filesInProcess.set(filename, { text: text.replace(/^\uFEFF/, "") });
    return [text];
  },
  postprocess([messages = []], filename) {
    const { text = "", analyses: ofRules } = filesInProcess.get(filename) ?? {};
    filesInProcess.delete(filename);
    if (!messages.some(({ ruleId }) => EXCUSES.has(ruleId))) return messages;
    const analyses = ofRules ?? analyzeText(text, { filename });
    const lineStarts = [
      0,
      ...Array.from(text.matchAll(LINE_BREAK), (match) => match.index + match[0].length),
    ];
    const offsetOf = (line: number, column: number): number => lineStarts[line - 1]! + column - 1;
    return messages.filter(({ ruleId, line, column, endLine = line, endColumn = column }) => {
      const report = { start: offsetOf(line, column), end: offsetOf(endLine, endColumn) };
      return !analyses.some((analysis) => EXCUSES.get(ruleId)?.(analysis, report, text));
    });
  },
};
