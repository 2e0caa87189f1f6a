// React Compiler gives up on a component that has `finally` anywhere in it. There, a `for…of` over
// one item stands in for the `try`: the language closes its iterator however the body is left.
import type { Node } from "@babel/types";
import { isCall, isFunction, keyOf, nameOfFunction } from "../../marks/nodes.js";
import type { LoopInfo, Owner, Region } from "../../marks/survey.js";
import { walk, type Place } from "../../parse/walk.js";
import { code } from "../code.js";
import type { Context } from "../context.js";

function isComponentOrHook({ place, rendersOrHooks }: Owner): boolean {
  const { node, parent } = place;
  if (!isFunction(node)) return false;
  const directives = node.body.type === "BlockStatement" ? node.body.directives : [];
  if (directives.some(({ value }) => /^use (?:memo|forget)$/.test(value.value))) return true;
  const callee = isCall(parent!.node) ? parent!.node.callee : undefined;
  const wrapper = callee?.type === "Identifier" ? callee.name : callee && keyOf(callee);
  const isWrapped = wrapper === "memo" || wrapper === "forwardRef";
  return rendersOrHooks && (isWrapped || /^(?:[A-Z]|use[A-Z0-9])/.test(nameOfFunction(place)));
}

/** The component or hook around some code that React Compiler would compile. */
export function componentAround(region: Region): Owner | undefined {
  for (let at: Region | undefined = region; at; at = at.outer)
    if (at.kind === "owner" && isComponentOrHook(at)) return at;
  return undefined;
}

/** After one of these, a `return` may not be how the loop ends. React Compiler accepts none of them. */
const mayTakeOver = (node: Node): boolean =>
  node.type === "YieldExpression" ||
  (node.type === "TryStatement" && !!node.finalizer) ||
  (node.type === "VariableDeclaration" && node.kind.endsWith("using")) ||
  (node.type === "ForOfStatement" && node.await);

function ownCode(loop: LoopInfo, visit: (place: Place) => void): void {
  walk(loop.statement, (place) => (isFunction(place.node) ? "skip" : visit(place)));
}

export function needsGuard(loop: LoopInfo): boolean {
  let isSound = !!componentAround(loop);
  if (isSound) ownCode(loop, ({ node }) => void (isSound &&= !mayTakeOver(node)));
  return isSound;
}

/** Has each jump out of a loop make the call `leave(…)`, without which the guard takes it for an error. */
export function planExits(loop: LoopInfo, leave: string, context: Context): void {
  const ownLabels = new Set<string>();
  ownCode(loop, (place) => {
    const { node } = place;
    if (node.type === "LabeledStatement") ownLabels.add(node.label.name);
    const isJump = node.type === "BreakStatement" || node.type === "ContinueStatement";
    const leaves = isJump
      ? node.label && !ownLabels.has(node.label.name)
      : node.type === "ReturnStatement";
    if (!leaves) return;
    const value = node.type === "ReturnStatement" && node.argument;
    if (value) {
      const argument = { node: value, parent: place, key: "argument", index: undefined };
      const leaving = code`${leave}, (${value}))`;
      context.add(argument, ({ isTwin }) =>
        isTwin ? undefined : { kind: "expression", code: leaving },
      );
    } else {
      const leaving = code`{ ${leave}); ${node} }`;
      context.add(place, ({ isTwin }) =>
        isTwin ? undefined : { kind: "statements", code: leaving },
      );
    }
  });
}
