import type { Rule } from "eslint";
import { pausingCodeOf } from "../pauses.js";
import { dottedName, enclosing, isFunction, usesOf, withWrappers, type Node } from "../syntax.js";

/** Functions of Vue, Svelte, Solid, Preact, Angular and MobX that track their first argument's reads. */
const TRACKER =
  /(?:^|\.)(?:watch(?:(?:Post|Sync)?Effect)?|computed|effect|autorun|create(?:Effect|RenderEffect|Memo|Computed)|use(?:SignalEffect|Computed)|\$effect(?:\.pre)?|\$derived\.by)$/;

function trackerOf(use: Node): string | undefined {
  const argument = withWrappers(use);
  const call = argument.parent;
  if (call?.type !== "CallExpression" || call.arguments[0] !== argument) return undefined;
  const name = dottedName(call.callee);
  return TRACKER.test(name) ? name : undefined;
}

export const noLoopInEffect: Rule.RuleModule = {
  meta: {
    type: "problem",
    docs: { description: "Disallow marked code in a reactive effect" },
    messages: {
      tracked:
        "`{{name}}` stops tracking reads once this code yields. Read the reactive values first, and pass them to a function that holds the mark.",
    },
    schema: [],
  },
  create: (context) => ({
    Program() {
      for (const node of pausingCodeOf(context)) {
        const fn = enclosing(node, isFunction);
        const name = fn && usesOf(context, fn).map(trackerOf).find(Boolean);
        if (!name) continue;
        const token = context.sourceCode.getFirstToken(node)!;
        context.report({ node: token, messageId: "tracked", data: { name } });
      }
    },
  }),
};
