import type { Node, Program } from "@babel/types";
import type MagicString from "magic-string";
import { addAsync } from "../check/awaits.js";
import type { Span } from "../problems.js";
import type { Code } from "./code.js";
import type { Plan } from "./plan.js";

/** Between a loop's parts stand only keywords, labels, punctuation and these. */
const COMMENT_OR_LINE_BREAK = /\/\/.*|\/\*[^]*?\*\/|\r\n|[\n\r\u2028\u2029]/g;

/** Overwrites spans with spaces, so that no position or line moves. */
export function blank(source: string, spans: readonly Span[]): string {
  let text = "";
  let copied = 0;
  for (const { start, end } of spans.toSorted((a, b) => a.start - b.start)) {
    text += source.slice(copied, start) + source.slice(start, end).replace(/./g, " ");
    copied = end;
  }
  return text + source.slice(copied);
}

/** The holes of some code, each with the text before it, and the text after the last. */
function splitAtHoles(code: Code): { holes: { node: Node; before: string }[]; tail: string } {
  const holes = [];
  let text = "";
  for (const piece of code) {
    if (typeof piece === "string") {
      text += piece;
    } else {
      holes.push({ node: piece, before: text });
      text = "";
    }
  }
  return { holes, tail: text };
}

/** Leaves the user's nodes where they are, or moves them, and writes the generated text around them. */
function replaceLoop(output: MagicString, statement: Node, code: Code): void {
  const { holes, tail } = splitAtHoles(code);
  const inSource = holes.map(({ node }) => node).sort((a, b) => a.start! - b.start!);
  // The opening text replaces the loop's keyword, so that an error in it maps to the loop.
  const opening = holes[0]!.before;
  const keepTrivia = (start: number, end: number, text = ""): void => {
    if (start === end) return;
    const trivia = output.original.slice(start, end).match(COMMENT_OR_LINE_BREAK) ?? [];
    output.update(start, end, text + trivia.join(""));
  };
  inSource.forEach((node, index) => {
    if (index === 0) keepTrivia(statement.start!, node.start!, `${opening} `);
    keepTrivia(node.end!, inSource[index + 1]?.start ?? statement.end!);
  });
  for (const { node, before } of holes.slice(1)) output.prependRight(node.start!, before);
  output.appendLeft(statement.end!, tail);

  // The body comes last in every template. What must run before it is brought up in front of it.
  const body = holes.at(-1)!.node;
  const firstMisplaced = holes.findIndex(
    ({ node }, index) =>
      node.start! > body.start! || node.start! < (holes[index - 1]?.node.start ?? 0),
  );
  if (firstMisplaced < 0) return;
  for (const { node } of holes.slice(firstMisplaced, -1))
    output.move(node.start!, node.end!, body.start!);
}

/** Applies a plan as edits to the text. Its erasures must already be blank in `output`'s original. */
export function applyToText(output: MagicString, plan: Plan, program: Program): void {
  for (const { label, name } of plan.renames) output.update(label.start!, label.end!, name);
  for (const node of plan.functionsToMakeAsync) {
    const { start, text } = addAsync(node, output.original);
    output.prependRight(start, text);
  }
  for (const { statement, code } of plan.loops) replaceLoop(output, statement.node, code);
  output.prependRight(program.body[0]!.start!, `${splitAtHoles(plan.header).tail} `);
}
