import { parse } from "@babel/parser";
import type { Node, Statement } from "@babel/types";
import { forEachChild, replaceChild, type Code } from "@yieldy/core";

/**
 * Builds the nodes of some generated code. Holes are found by position, never by a name that the
 * user's labels or options could share. Its calls map to `origin`.
 */
export function instantiate(
  code: Code,
  origin: Node | undefined,
  fill: (hole: Node) => Node,
): Statement[] {
  const holes = new Map<number, Node>();
  let text = "";
  for (const piece of code) {
    if (typeof piece === "string") {
      text += piece;
    } else {
      holes.set(text.length, piece);
      text += piece.type === "BlockStatement" ? "{}" : "$";
    }
  }
  // Out of their context, a private name and a label such as `yield` draw errors that do not apply.
  const { program } = parse(text, {
    allowAwaitOutsideFunction: true,
    allowImportExportEverywhere: true,
    attachComment: false,
    errorRecovery: true,
    plugins: ["explicitResourceManagement"],
  });

  const loc = origin?.loc && { ...origin.loc, end: origin.loc.start };
  const adopt = (parent: Node): void => {
    forEachChild(parent, (child, key, index) => {
      const hole = holes.get(child.start!);
      if (hole && standsFor(child, hole)) replaceChild(parent, key, index, fill(hole));
      else adopt(child);
    });
    parent.start = parent.end = null;
    // Calls can throw, so they need a place. Coverage tools pass over the rest for having none.
    parent.loc = (parent.type === "CallExpression" && loc) || null;
    if (parent.extra?.parenthesized) parent.extra = {};
  };
  adopt(program);
  return program.body;
}

/** Of the nodes that start at a hole, whether this is the one that the hole's node replaces. */
function standsFor(placeholder: Node, hole: Node): boolean {
  if (placeholder.type === "Identifier" || placeholder.type === "BlockStatement") return true;
  return placeholder.type === "ExpressionStatement" && /(?:Statement|Declaration)$/.test(hole.type);
}
