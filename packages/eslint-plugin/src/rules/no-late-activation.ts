import type { Rule } from "eslint";
import type * as ESTree from "estree";
import { dottedName, rootOf, variableOf } from "../syntax.js";
import { afterYields } from "../yields.js";

const GLOBAL_OBJECT = /^(?:window|self|globalThis)\./;
const NEEDS_ACTIVATION =
  /^(?:open|show(?:OpenFile|SaveFile|Directory)Picker|navigator\.(?:share|clipboard\.write(?:Text)?))$/;

function needsActivation({ callee, arguments: [first] }: ESTree.CallExpression): boolean {
  const name = dottedName(callee).replace(GLOBAL_OBJECT, "");
  if (name !== "document.execCommand") return NEEDS_ACTIVATION.test(name);
  return first?.type === "Literal" && (first.value === "copy" || first.value === "cut");
}

export const noLateActivation: Rule.RuleModule = {
  meta: {
    type: "problem",
    docs: {
      description: "Disallow a clipboard write or a popup once marked code may have yielded",
    },
    messages: {
      late: "`{{name}}` needs a recent click or key press, which can run out while marked code yields. Call it before that code, or from a new click.",
    },
    schema: [],
  },
  create: (context) =>
    afterYields(
      context,
      { isHostCall: needsActivation, skipsOpenFiles: true },
      (node, yieldsBefore) => {
        if (node.type !== "CallExpression" || !needsActivation(node)) return;
        const isUsersOwn = variableOf(context, rootOf(node.callee))?.defs.length;
        if (isUsersOwn || !yieldsBefore(node)) return;
        context.report({ node, messageId: "late", data: { name: dottedName(node.callee) } });
      },
    ),
};
