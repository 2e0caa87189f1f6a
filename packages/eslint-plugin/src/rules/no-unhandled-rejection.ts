import type { Rule, Scope } from "eslint";
import type * as ESTree from "estree";
import {
  dottedName,
  isFunction,
  lastName,
  methodCallOn,
  readsOf,
  rootOf,
  unwrap,
  variableOf,
  withWrappers,
  type Node,
} from "../syntax.js";
import { afterYields } from "../yields.js";

const COMBINATOR = /(?:^|\.)Promise\.(?:all|allSettled|any|race)$/;
const ADDS = /^(?:push|unshift|add|set)$/;

const hasHandler = (call: ESTree.CallExpression): boolean =>
  lastName(call.callee) === "catch" ||
  (lastName(call.callee) === "then" && call.arguments.length > 1);

/** Whether a list is given to `Promise.all` or its like, whole, spread or by its `values()`. */
function isCombined(read: Node): boolean {
  const { parent } = withWrappers(read);
  if (parent?.type === "SpreadElement") return isCombined(parent.parent);
  if (parent?.type === "CallExpression") {
    const name = dottedName(parent.callee);
    return name === "Object.values" ? isCombined(parent) : COMBINATOR.test(name);
  }
  const call = methodCallOn(read);
  return !!call && lastName(call.callee) === "values" && isCombined(call);
}

/** What stands for the items of `rows.map(callback)`: the callback's expression, or else the call. */
function mappedIn(init: ESTree.Node): ESTree.Node | undefined {
  const call = unwrap(init);
  if (call.type !== "CallExpression" || lastName(call.callee) !== "map") return undefined;
  const [callback] = call.arguments;
  if (!callback || !isFunction(callback) || callback.async) return call;
  return callback.body.type === "BlockStatement" ? undefined : callback.body;
}

/** The list and the value in `list.push(value)`, `list[key] = value` or `list = rows.map(…)`. */
function additionIn(node: Node): [ESTree.Node, ESTree.Node | undefined] | undefined {
  if (node.type === "VariableDeclarator" && node.init) return [node.id, mappedIn(node.init)];
  if (node.type === "AssignmentExpression" && node.left.type === "MemberExpression")
    return [node.left.object, node.right];
  if (node.type !== "CallExpression") return undefined;
  const callee = unwrap(node.callee);
  const adds = callee.type === "MemberExpression" && ADDS.test(lastName(callee) ?? "");
  return adds ? [callee.object, node.arguments.at(-1)] : undefined;
}

export const noUnhandledRejection: Rule.RuleModule = {
  meta: {
    type: "problem",
    docs: { description: "Disallow keeping a promise with no handler across a yield" },
    messages: {
      unhandled:
        "If this promise rejects while marked code yields, it has no handler yet, and Node exits. Call `.catch(() => {})` on it at once, and keep the promise itself for later.",
    },
    schema: [],
  },
  create(context) {
    function isHandled(variable: Scope.Variable): boolean {
      const calls = readsOf(variable).flatMap((read) => methodCallOn(read) ?? []);
      return calls.some(hasHandler);
    }

    /** With no types to go by, a call is taken for a promise, since the list is awaited as such. */
    function mayReject(wrapped: ESTree.Node, seen = new Set<Scope.Variable>()): boolean {
      const node = unwrap(wrapped);
      if (node.type === "ConditionalExpression")
        return mayReject(node.consequent, seen) || mayReject(node.alternate, seen);
      if (node.type === "LogicalExpression") return mayReject(node.right, seen);
      if (node.type === "CallExpression")
        return !hasHandler(node) && dottedName(node.callee) !== "Promise.resolve";
      if (node.type === "NewExpression") return lastName(node.callee) === "Promise";
      if (node.type === "ImportExpression") return true;
      const variable = variableOf(context, node);
      if (!variable || seen.has(variable) || isHandled(variable)) return false;
      seen.add(variable);
      return variable.references.some(({ writeExpr, identifier }) => {
        const { parent } = identifier as Node;
        const isItem = parent?.type === "VariableDeclarator" && !parent.init;
        return !!writeExpr && !isItem && mayReject(writeExpr, seen);
      });
    }

    function usesOfList(list: ESTree.Node): Node[] {
      const root = rootOf(list);
      const name = dottedName(list);
      return readsOf(variableOf(context, root)).flatMap((read) => {
        let use = read;
        while (dottedName(use) !== name && use.parent?.type === "MemberExpression")
          use = use.parent;
        return dottedName(use) === name ? [use] : [];
      });
    }

    const isHostCall = (call: Node): boolean => {
      const [list] = additionIn(call) ?? [];
      return !!list && usesOfList(list).some(isCombined);
    };

    return afterYields(context, { isHostCall }, (node, _, yieldsBetween) => {
      const [list, value] = additionIn(node) ?? [];
      if (!list || !value || !mayReject(value)) return;
      if (usesOfList(list).some((use) => isCombined(use) && yieldsBetween(node, use)))
        context.report({ node: value, messageId: "unhandled" });
    });
  },
};
