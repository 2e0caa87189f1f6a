import type { Node, Program } from "@babel/types";
import { DEEPEST_NESTING } from "../limits.js";
import type { Attached } from "../marks/attach.js";
import type { MarkedLoop } from "../marks/reach.js";
import type { Place } from "../parse/walk.js";
import { complaints, problemAt, type Complaint, type Problem, type Span } from "../problems.js";
import { findCallbackLoops } from "./callbacks.js";

/** Reports each mark that would do nothing. */
export function checkPlacement(
  program: Program,
  source: string,
  { marks, strays }: Attached,
  loops: readonly MarkedLoop[],
  problems: Problem[],
): void {
  let callbackLoops: ReturnType<typeof findCallbackLoops> | undefined;
  const report = (mark: Span, nextCode: number, otherwise: Complaint): void => {
    callbackLoops ??= findCallbackLoops(program, source);
    const callback = callbackLoops.get(nextCode)?.();
    const complaint = callback ? complaints.aboveCallback(callback.method) : otherwise;
    problems.push(problemAt(mark, complaint, callback?.suggestion));
  };

  for (const { pragma, nextCode } of strays) report(pragma, nextCode, complaints.reachesNothing());

  const used = new Set(loops.flatMap((loop) => loop.marks));
  for (const [region, mark] of marks) {
    if (mark.kind === "ignore" || used.has(mark)) continue;
    if (region.outer) problems.push(problemAt(mark, complaints.functionWithoutLoops()));
    else report(mark, program.body[0]?.start ?? 0, complaints.fileWithoutLoops());
  }
}

export function checkNesting(loops: readonly MarkedLoop[], problems: Problem[]): void {
  for (const { info, depth } of loops) {
    if (depth !== DEEPEST_NESTING) continue;
    const start = info.node.start!;
    problems.push(problemAt({ start, end: start + 1 }, complaints.nestedTooDeep()));
  }
}

const declares = (member: Node, name: string): boolean =>
  "key" in member && member.key.type === "PrivateName" && `#${member.key.id.name}` === name;

function isDeclaredAround(statement: Place, name: string): boolean {
  for (let at: Place | undefined = statement; at; at = at.parent) {
    if (at.node.type === "ClassBody" && at.node.body.some((member) => declares(member, name)))
      return true;
  }
  return false;
}

/** A private name that no class declares would be a syntax error in the output. */
export function checkPrivateNames(loops: readonly MarkedLoop[], problems: Problem[]): void {
  for (const { info, marks, options } of loops) {
    for (const key of ["signal", "progress"] as const) {
      for (const name of options[key]?.match(/#[^?.]+/g) ?? []) {
        if (isDeclaredAround(info.statement, name)) continue;
        const option = marks.find((mark) => mark.options.has(key))?.options.get(key);
        problems.push(problemAt(option ?? marks[0], complaints.unknownPrivateName(name)));
      }
    }
  }
}
