import type { Rule } from "eslint";
import { analysesOf } from "../marks.js";
import {
  enclosing,
  isFunction,
  keyName,
  lastName,
  readsOf,
  unwrap,
  usesOf,
  variableOf,
  withWrappers,
  type Node,
} from "../syntax.js";

/** Array methods that would take the callback's promise for its result, or discard it. */
const IGNORES_PROMISES = /^(?:forEach|filter|some|every|find\w*|sort|toSorted)$/;

export const noDroppedPromise: Rule.RuleModule = {
  meta: {
    type: "problem",
    docs: {
      description: "Require handling the promise of a function that the `async` option changed",
    },
    messages: {
      dropped:
        "The `async` option makes this function return a promise, which is dropped here. Await it.",
    },
    schema: [],
  },
  create(context) {
    const changed = analysesOf(context).flatMap(({ functionsToMakeAsync }) => functionsToMakeAsync);
    if (!changed.length) return {};
    // Parsers disagree on where a method starts, but not on where its body does.
    const bodies = new Set(changed.map(({ node: { body } }) => `${body.start} ${body.end}`));
    const functions: Node[] = [];
    const members: Node[] = [];

    /** Whether a promise is discarded, or used as the value that the function returns in the source. */
    function isDropped(value: Node, followed: Set<Node>): boolean {
      const node = withWrappers(value);
      const parent = node.parent!;
      if (followed.has(node)) return true;
      followed.add(node);
      switch (parent.type) {
        case "MemberExpression":
          return !/^(?:then|catch|finally)$/.test(lastName(parent) ?? "");
        case "UnaryExpression":
          return parent.operator !== "void";
        case "ConditionalExpression":
          return parent.test === node || isDropped(parent, followed);
        case "LogicalExpression":
          return parent.left === node || isDropped(parent, followed);
        case "AssignmentExpression":
          return parent.operator !== "=" && !/^[|&?]{2}=$/.test(parent.operator);
        case "VariableDeclarator":
          if (parent.parent.parent?.type === "ExportNamedDeclaration") return false;
          return readsOf(variableOf(context, parent.id)).every((read) => isDropped(read, followed));
        default:
          return /^(?:(?:Expression|If|While|DoWhile|For|ForOf|ForIn|Switch)Statement|BinaryExpression|TemplateLiteral|SpreadElement)$/.test(
            parent.type,
          );
      }
    }

    /** The places that name a method through `this`, or through the variable that holds its object. */
    function usesOfMethod(fn: Node): Node[] {
      const method = fn.parent!;
      if (!("key" in method)) return [];
      const holder = method.parent;
      const declared = holder.type === "ClassBody" ? holder.parent : holder;
      const reads = new Set(usesOf(context, declared));
      const isHolder = (object: Node): boolean =>
        reads.has(object) ||
        (object.type === "ThisExpression" &&
          enclosing(object, ({ type }) => type === holder.type) === holder);
      return members.filter(
        (member) =>
          member.type === "MemberExpression" &&
          lastName(member) === keyName(method.key, method.computed) &&
          isHolder(unwrap(member.object) as Node),
      );
    }

    function checkUse(use: Node): void {
      const node = withWrappers(use);
      const call = node.parent;
      if (call?.type !== "CallExpression") return;
      const isLost =
        call.callee === node
          ? isDropped(call, new Set())
          : IGNORES_PROMISES.test(lastName(call.callee) ?? "");
      if (isLost) context.report({ node: call, messageId: "dropped" });
    }

    return {
      ":function"(node: Node) {
        if (isFunction(node) && bodies.has(node.body.range!.join(" "))) functions.push(node);
      },
      MemberExpression: (node) => void members.push(node),
      "Program:exit"() {
        for (const fn of functions) [...usesOf(context, fn), ...usesOfMethod(fn)].forEach(checkUse);
      },
    };
  },
};
