import type { Rule } from "eslint";
import type * as ESTree from "estree";
import { callOf, keyName, lastName, rootOf, variableOf, type Node } from "../syntax.js";
import { afterYields } from "../yields.js";

const ONLY_IN_DISPATCH =
  /^(?:preventDefault|stopPropagation|stopImmediatePropagation|currentTarget)$/;

/** The object and the name in `object.name` or `const { name } = object`. */
function accessIn(node: Node): [ESTree.Node, string | undefined] | undefined {
  if (node.type === "MemberExpression") return [node.object, lastName(node)];
  if (node.type !== "Property" || node.parent.type !== "ObjectPattern") return undefined;
  const declarator = node.parent.parent;
  if (declarator.type !== "VariableDeclarator" || !declarator.init) return undefined;
  return [declarator.init, keyName(node.key, node.computed)];
}

export const noLateEvent: Rule.RuleModule = {
  meta: {
    type: "problem",
    docs: { description: "Disallow using an event's dispatch once marked code may have yielded" },
    messages: {
      late: "Marked code may have yielded by now, and then the event's dispatch is over. Use `{{name}}` before that code.",
    },
    schema: [],
  },
  create: (context) =>
    afterYields(context, { skipsOpenFiles: true }, (node, yieldsBefore) => {
      const [event, name = ""] = accessIn(node) ?? [];
      if (!event || !ONLY_IN_DISPATCH.test(name)) return;
      const declared = variableOf(context, rootOf(event))?.identifiers[0];
      if (yieldsBefore(callOf(node) ?? node, declared))
        context.report({ node, messageId: "late", data: { name } });
    }),
};
