import type { Comment, Function as FunctionNode, Identifier } from "@babel/types";
import type { Analysis } from "../analyze.js";
import { spansToErase } from "../marks/pragma.js";
import type { PluginOptions } from "../options.js";
import type { Place } from "../parse/walk.js";
import type { Span } from "../problems.js";
import type { Code } from "./code.js";
import { createNamer } from "./names.js";
import { planNests } from "./nests.js";
import { headerTemplate, loopTemplate } from "./templates.js";

/** Every change to make to a file. The two emitters apply it and decide nothing. */
export interface Plan {
  /** The import of the runtime, to go before the first statement. */
  header: Code;
  /** Inner loops before outer ones. */
  loops: { statement: Place; code: Code }[];
  functionsToMakeAsync: FunctionNode[];
  /** Labels in `break` and `continue` statements, with their new names. */
  renames: { label: Identifier; name: string }[];
  erasures: Map<Comment, Span[]>;
}

export interface PlanInput {
  source: string;
  /** The generated names of other scripts that end up in the same module. */
  sharedNames?: Set<string> | undefined;
}

export function planFile(analysis: Analysis, input: PlanInput, options: PluginOptions): Plan {
  const { survey, functionsToMakeAsync } = analysis;
  const taken = input.sharedNames ?? new Set();
  for (const name of survey.underscoredNames) taken.add(name);
  // A generated name must not capture one that only a pragma mentions.
  for (const loop of analysis.loops) {
    for (const path of [loop.options.signal, loop.options.progress]) {
      if (path) taken.add(path.split(/[?.]/, 1)[0]!);
    }
  }
  const namer = createNamer(taken);
  const loops = planNests(analysis.loops, survey, namer);

  return {
    header: headerTemplate(loops, namer, options.runtime ?? "yieldy/runtime", analysis.isModule),
    loops: loops
      .map((loop) => ({ statement: loop.info.statement, code: loopTemplate(loop, namer) }))
      .reverse(),
    functionsToMakeAsync,
    renames: loops.flatMap(({ jumps, label: name }) =>
      jumps.map((label) => ({ label, name: name! })),
    ),
    erasures: spansToErase(analysis.pragmas, input.source),
  };
}
