import { SourceMap, type SourceMapPayload, type SourceMapping } from "node:module";
import { resolve } from "node:path";
import { checkPluginOptions, compileSource, isComponent, YieldyError } from "@yieldy/core";
import type { Analysis, Compiled, Span } from "@yieldy/core";
import type { Rule } from "eslint";
import type * as ESTree from "estree";
import { analysesOf, startOfCodeBelow } from "../marks.js";
import { findBabel, findCompiler, findMemoized, type ReactCompiler } from "../react-compiler.js";
import { locationOf } from "../syntax.js";

interface Options {
  /** The folder from which the compiler resolves, if not the file's. */
  from?: string;
  compilerOptions?: object;
}

type Location = ESTree.SourceLocation;

const OPTS_IN = /["']use (?:memo|forget)["']/;

const isBefore = (a: ESTree.Position, b: ESTree.Position): boolean =>
  (a.line - b.line || a.column - b.column) < 0;

/** The places where each mark has the word `yieldy`: its pragmas, or its label and the jumps to it. */
function spellingsOfMarks(context: Rule.RuleContext, analysis: Analysis): Span[][] {
  const { pragmas, survey } = analysis;
  const byCode = new Map<number | undefined, Span[]>();
  for (const pragma of pragmas.filter(({ kind }) => kind !== "ignore")) {
    const next = startOfCodeBelow(context, pragma);
    byCode.set(next, [...(byCode.get(next) ?? []), pragma]);
  }
  const labels = survey.markLabels.map(({ node }) => [
    node.label,
    ...(survey.jumps.get(node) ?? []).map((jump) => jump.node),
  ]);
  return [...byCode.values(), ...(labels as Span[][])];
}

/** Misspells some marks, which moves no code. */
function withoutMarks(source: string, marks: Span[][]): string {
  return marks
    .flat()
    .reduce((text, { start }) => `${text.slice(0, start + 1)}_${text.slice(start + 2)}`, source);
}

function compile(context: Rule.RuleContext, source: string): Compiled | undefined {
  const { filename, cwd, settings } = context;
  try {
    return compileSource({ source, filename, root: cwd }, checkPluginOptions(settings.yieldy));
  } catch (error) {
    if (error instanceof YieldyError) return undefined;
    throw error;
  }
}

/** Those of `components` that React Compiler no longer memoises once `source` is compiled. */
function findLost(
  context: Rule.RuleContext,
  source: string,
  components: Location[],
  react: ReactCompiler,
): Location[] {
  const compiled = components.length ? compile(context, source) : undefined;
  const memoized = compiled && findMemoized(compiled.code, context.filename, react);
  if (!memoized) return [];
  const map = new SourceMap(compiled.map() as SourceMapPayload);
  const kept = memoized.map(({ start }) => {
    const entry = map.findEntry(start.line - 1, start.column) as SourceMapping;
    return { line: entry.originalLine + 1, column: entry.originalColumn };
  });
  return components.filter(
    ({ start, end }) => !kept.some((at) => !isBefore(at, start) && isBefore(at, end)),
  );
}

function check(context: Rule.RuleContext, marks: Span[][], react: ReactCompiler): void {
  const { text } = context.sourceCode;
  const lost = findLost(context, text, findMemoized(text, context.filename, react) ?? [], react);
  // The plugin option `pausable` needs no mark.
  const lostAnyway = findLost(context, withoutMarks(text, marks), lost, react);
  const suspects = lost.filter((component) => !lostAnyway.includes(component));
  const unexplained = new Set(lost);
  for (const mark of marks) {
    const others = marks.filter((other) => other !== mark);
    for (const component of findLost(context, withoutMarks(text, others), suspects, react)) {
      unexplained.delete(component);
      const data = { line: String(component.start.line) };
      context.report({ loc: locationOf(context, mark[0]!), messageId: "lost", data });
    }
  }
  for (const { start } of unexplained)
    context.report({ loc: start, messageId: "lost", data: { line: String(start.line) } });
}

export const noLostMemoization: Rule.RuleModule = {
  meta: {
    type: "problem",
    docs: { description: "Disallow a mark that makes React Compiler skip a component or hook" },
    messages: {
      lost: "React Compiler cannot compile what yieldy makes of this, so it no longer memoises the component or hook on line {{line}}. Move the marked code, and the functions that it calls, into a function at module level.",
      noCompiler:
        "`babel-plugin-react-compiler` is not installed in `{{from}}`, so this file's marks are not checked against it. Correct the rule's `from` option.",
      noBabel:
        "Checking this file's marks against React Compiler needs `@babel/core`. Install it, or turn this rule off.",
    },
    schema: [
      {
        type: "object",
        properties: { from: { type: "string" }, compilerOptions: { type: "object" } },
        additionalProperties: false,
      },
    ],
  },
  create: (context) => ({
    Program() {
      const [analysis] = analysesOf(context);
      if (!analysis || analysis.problems.length || isComponent(context.filename)) return;
      const mayHaveComponent =
        analysis.survey.regions.some(
          (region) => region.kind === "owner" && region.rendersOrHooks,
        ) || OPTS_IN.test(context.sourceCode.text);
      if (!mayHaveComponent) return;

      const { from, compilerOptions: options } = (context.options[0] ?? {}) as Options;
      const origin = resolve(context.cwd, from ? `${from}/package.json` : context.filename);
      const compiler = findCompiler(origin);
      const babel = compiler && findBabel(origin);
      const loc = { line: 1, column: 0 };
      if (babel) check(context, spellingsOfMarks(context, analysis), { compiler, babel, options });
      else if (compiler) context.report({ loc, messageId: "noBabel" });
      else if (from) context.report({ loc, messageId: "noCompiler", data: { from } });
    },
  }),
};
