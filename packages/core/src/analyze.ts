import type { File, Function as FunctionNode } from "@babel/types";
import { checkAwaits } from "./check/awaits.js";
import { checkNesting, checkPlacement, checkPrivateNames } from "./check/placement.js";
import type { SourceFile } from "./error.js";
import { attachMarks } from "./marks/attach.js";
import { findPragmas, type Pragma } from "./marks/pragma.js";
import { findMarkedLoops, type MarkedLoop } from "./marks/reach.js";
import { surveyProgram, type Survey } from "./marks/survey.js";
import type { MarkOptions } from "./options.js";
import type { Problem } from "./problems.js";

export interface AnalysisInput extends SourceFile {
  /** Whether the host reads the file as a script. Asked only if the file itself gives no sign. */
  isScript?: (() => boolean) | undefined;
  /** The host has no `require`, and reads even a UMD file as a module. */
  isAlwaysModule?: boolean | undefined;
}

export interface Analysis {
  /** In source order. A file with any must not be compiled. */
  problems: Problem[];
  loops: MarkedLoop[];
  pragmas: Pragma[];
  functionsToMakeAsync: FunctionNode[];
  survey: Survey;
  isModule: boolean;
}

/** Hosts read CommonJS files as modules by default, so the file's own signs come first. */
function isModuleFile(
  tree: File,
  survey: Survey,
  { filename = "", isScript, isAlwaysModule }: AnalysisInput,
): boolean {
  if (isAlwaysModule || survey.hasModuleSyntax) return true;
  if (/\.(?:m[jt]s|vue|svelte|astro|html)$/.test(filename)) return true;
  if (survey.hasCommonJsNames || /\.c[jt]s$/.test(filename)) return false;
  return tree.program.sourceType === "module" && !isScript?.();
}

function inSourceOrder(problems: Problem[]): Problem[] {
  // A mark on a function would otherwise be reported once for each of its loops.
  const distinct = new Map(
    problems.map((problem) => [`${problem.start} ${problem.code}`, problem]),
  );
  return [...distinct.values()].sort((a, b) => a.start - b.start);
}

/** Finds and checks a file's marks. It changes nothing, so the lint rules run it too. */
export function analyze(tree: File, input: AnalysisInput, options: MarkOptions): Analysis {
  const { source } = input;
  const problems: Problem[] = [];
  const pragmas = findPragmas(tree.comments ?? [], problems);
  const survey = surveyProgram(tree.program);
  const isModule = isModuleFile(tree, survey, input);
  const attached = attachMarks(tree, source, survey, pragmas, problems);
  const loops = findMarkedLoops(survey, attached.marks, options);
  const unreadable = pragmas.filter(({ isReadable }) => !isReadable);
  const found: Problem[] = [];
  checkPlacement(tree.program, source, attached, loops, found);
  checkNesting(loops, found);
  checkPrivateNames(loops, found);
  const functionsToMakeAsync = checkAwaits(loops, source, isModule, found);
  // A pragma that could not be read may have meant `async`, or no mark at all: its own error is enough.
  const excused = new Set(unreadable.map(({ start }) => start));
  for (const problem of found) if (!excused.has(problem.start)) problems.push(problem);
  return {
    problems: inSourceOrder(problems),
    loops,
    pragmas,
    functionsToMakeAsync,
    survey,
    isModule,
  };
}
