import type { Rule, Scope } from "eslint";
import type * as ESTree from "estree";
import { pausingCodeOf, type Call } from "../pauses.js";
import {
  enclosing,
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

const isMode = (node: ESTree.Node | undefined): boolean =>
  node?.type === "Literal" && /^(?:r|rw|readonly|readwrite)[!?]?$/.test(String(node.value));

/** `db.transaction("rw", table, callback)`, as Dexie has it. */
function isTransactionCallback(fn: Node | undefined): boolean {
  const call = fn?.parent;
  return (
    call?.type === "CallExpression" &&
    lastName(call.callee) === "transaction" &&
    isMode(call.arguments[0])
  );
}

/** The member that is read from an identifier, if any. */
function memberOf(identifier: Node): string | undefined {
  const { parent } = withWrappers(identifier);
  return parent?.type === "MemberExpression" ? lastName(parent) : undefined;
}

/** The last call of a chain such as `tx.objectStore("a").put(value)`, which runs after all its arguments. */
function requestOn(node: Node): Node {
  const call = methodCallOn(node);
  return call ? requestOn(call) : node;
}

export const noLateTransaction: Rule.RuleModule = {
  meta: {
    type: "problem",
    docs: { description: "Disallow using an IndexedDB transaction across a yield" },
    messages: {
      late: "An IndexedDB transaction commits when marked code yields, so `{{name}}` may be finished here. Do the marked work first, then open the transaction.",
      inside:
        "An IndexedDB transaction commits when this code yields. Do the work first, then open the transaction.",
    },
    schema: [],
  },
  create(context) {
    const verdicts = new Map<Scope.Variable, boolean>();

    /** SQL clients have a `transaction` too, but it is awaited or takes a callback. */
    function opensOrDerives(wrapped: ESTree.Node): boolean {
      const node = unwrap(wrapped);
      if (node.type === "Identifier") return holdsTransaction(variableOf(context, node));
      if (node.type === "MemberExpression")
        return lastName(node) === "store" && opensOrDerives(node.object);
      if (node.type !== "CallExpression") return false;
      const callee = unwrap(node.callee);
      if (callee.type !== "MemberExpression") return false;
      const name = lastName(callee);
      if (name === "index") return opensOrDerives(callee.object);
      if (name !== "transaction") return name === "objectStore" || name === "createObjectStore";
      const [stores, mode] = node.arguments;
      const namesStores = stores?.type === "Literal" || stores?.type === "ArrayExpression";
      return (namesStores || isMode(mode)) && !node.arguments.some(isFunction);
    }

    function holdsTransaction(variable: Scope.Variable | undefined): boolean {
      if (!variable) return false;
      if (!verdicts.has(variable)) {
        verdicts.set(variable, false);
        const isOne =
          variable.references.some(({ writeExpr }) => writeExpr && opensOrDerives(writeExpr)) ||
          readsOf(variable).some((read) => memberOf(read) === "objectStore");
        verdicts.set(variable, isOne);
      }
      return verdicts.get(variable)!;
    }

    const isHostCall = (call: Call): boolean =>
      opensOrDerives(call) || holdsTransaction(variableOf(context, rootOf(call)));

    function checkCallbacks(): void {
      for (const node of pausingCodeOf(context, { isHostCall })) {
        if (isTransactionCallback(enclosing(node, isFunction)))
          context.report({ node, messageId: "inside" });
      }
    }

    const listeners = afterYields(context, { isHostCall }, (node, yieldsBefore) => {
      if (node.type !== "Identifier") return;
      const variable = variableOf(context, node);
      if (!holdsTransaction(variable) || !readsOf(variable).includes(node)) return;
      // The `idb` library's promise of the commit can be awaited at any time.
      if (memberOf(node) === "done") return;
      const opened = variable!.references.findLast(
        (reference) => reference.isWrite() && reference.identifier.range![0] < node.range![0],
      );
      const since = (opened?.identifier as Node | undefined) ?? variable!.identifiers[0];
      if (yieldsBefore(requestOn(node), since))
        context.report({ node, messageId: "late", data: { name: node.name } });
    });
    return { ...listeners, Program: checkCallbacks };
  },
};
