import type { Comment, Node, Program } from "@babel/types";
import { replaceChild, type Plan, type Span } from "@yieldy/core";
import { instantiate } from "./instantiate.js";

function erase(comment: Comment, spans: Span[]): void {
  if (spans[0]!.start === comment.start) {
    comment.ignore = true;
    return;
  }
  // Only a block comment can say more than its pragma.
  const textStart = comment.start! + "/*".length;
  for (const { start, end } of spans.toReversed()) {
    comment.value =
      comment.value.slice(0, start - textStart) + comment.value.slice(end - textStart);
  }
}

/** Applies a plan to Babel's tree. Returns how many statements it put before the program's own. */
export function applyToTree(program: Program, plan: Plan): number {
  for (const [comment, spans] of plan.erasures) erase(comment, spans);
  for (const { label, name } of plan.renames) label.name = name;
  for (const node of plan.functionsToMakeAsync) node.async = true;

  // A marked loop can itself be the body of another, which then takes its replacement.
  const replacements = new Map<Node, Node>();
  const fill = (hole: Node): Node => replacements.get(hole) ?? hole;
  for (const { statement, code } of plan.loops) {
    const { node, parent, key, index } = statement;
    const block = instantiate(code, node, fill)[0]!;
    block.leadingComments = node.leadingComments ?? null;
    block.trailingComments = node.trailingComments ?? null;
    replacements.set(node, block);
    replaceChild(parent!.node, key, index, block);
  }

  // Licence banners and other tools' pragmas stay at the top.
  const header = instantiate(plan.header, undefined, fill);
  const first = program.body[0]!;
  header[0]!.leadingComments = first.leadingComments ?? null;
  first.leadingComments = null;
  program.body.unshift(...header);
  return header.length;
}
