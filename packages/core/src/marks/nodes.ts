import type {
  AssignmentExpression,
  ForXStatement,
  Function as FunctionNode,
  Loop,
  Node,
} from "@babel/types";
import type { Place } from "../parse/walk.js";

const LOOPS = new Set([
  "ForStatement",
  "ForOfStatement",
  "ForInStatement",
  "WhileStatement",
  "DoWhileStatement",
]);

const FUNCTIONS = new Set([
  "FunctionDeclaration",
  "FunctionExpression",
  "ArrowFunctionExpression",
  "ObjectMethod",
  "ClassMethod",
  "ClassPrivateMethod",
]);

/** Nodes that run code of unknown length. */
const CALLS = new Set([
  "CallExpression",
  "OptionalCallExpression",
  "NewExpression",
  "TaggedTemplateExpression",
  "ImportExpression",
  "AwaitExpression",
  "YieldExpression",
  "SpreadElement",
  "RestElement",
  "JSXElement",
  "JSXFragment",
  "BigIntLiteral",
  "ClassBody",
]);

export const isLoop = (node: Node): node is Loop => LOOPS.has(node.type);

export const isFunction = (node: Node): node is FunctionNode => FUNCTIONS.has(node.type);

export const isForX = (node: Node): node is ForXStatement =>
  node.type === "ForOfStatement" || node.type === "ForInStatement";

export const isNamed = (node: Node, name: string): boolean =>
  node.type === "Identifier" && node.name === name;

/** Whether running this node itself can take long. `Math`'s functions cannot. */
export function mayBeSlow(node: Node): boolean {
  if (node.type === "VariableDeclaration") return node.kind.endsWith("using");
  if (node.type === "CallExpression" && node.callee.type === "MemberExpression") {
    return !isNamed(node.callee.object, "Math");
  }
  return CALLS.has(node.type);
}

export function isArithmetic({ operator, right }: AssignmentExpression): boolean {
  if (operator !== "=") return !/^[|&?]{2}=$/.test(operator);
  return (
    right.type === "BinaryExpression" || (right.type === "CallExpression" && !mayBeSlow(right))
  );
}

/** Whether an identifier is a variable, as opposed to the name of a property. */
export function isVariable({ parent, key }: Place): boolean {
  const isName = key === "property" || key === "key";
  return !isName || ("computed" in parent!.node && parent!.node.computed === true);
}

/** Whether an identifier is `require`, `module` or `exports`, used as CommonJS uses it. */
export function isCommonJs({ node, parent, key }: Place): boolean {
  if (key === "callee") return isNamed(node, "require");
  if (isNamed(node, "exports")) return key === "object" || key === "arguments";
  const owner = parent!.node;
  return (
    isNamed(node, "module") &&
    owner.type === "MemberExpression" &&
    isNamed(owner.property, "exports")
  );
}

export function boundNames(node: Node | null | undefined): string[] {
  switch (node?.type) {
    case "Identifier":
      return [node.name];
    case "VariableDeclaration":
      return node.declarations.flatMap(({ id }) => boundNames(id));
    case "ArrayPattern":
      return node.elements.flatMap(boundNames);
    case "ObjectPattern":
      return node.properties.flatMap(boundNames);
    case "ObjectProperty":
      return boundNames(node.value);
    case "AssignmentPattern":
      return boundNames(node.left);
    case "RestElement":
      return boundNames(node.argument);
    default:
      return [];
  }
}

/** For each kind of node that a pragma reaches a function through, the property that leads there. */
const WRAPPERS: Record<string, string | undefined> = {
  AssignmentExpression: "right",
  ClassAccessorProperty: "value",
  ClassPrivateProperty: "value",
  ClassProperty: "value",
  ExportDefaultDeclaration: "declaration",
  ExportNamedDeclaration: "declaration",
  ExpressionStatement: "expression",
  ObjectProperty: "value",
  ParenthesizedExpression: "expression",
  ReturnStatement: "argument",
  TSAsExpression: "expression",
  TSExportAssignment: "expression",
  TSSatisfiesExpression: "expression",
  TypeCastExpression: "expression",
  VariableDeclaration: "declarations",
  VariableDeclarator: "init",
};

/** A function, then each declaration, property or export that stands for it. */
export function wrappersOf(place: Place): Node[] {
  const nodes = [place.node];
  for (let at = place; at.parent && WRAPPERS[at.parent.node.type] === at.key && !at.index;) {
    at = at.parent;
    nodes.push(at.node);
  }
  return nodes;
}

function textOfName(node: Node | null | undefined): string | undefined {
  switch (node?.type) {
    case "Identifier":
      return node.name;
    case "PrivateName":
      return `#${node.id.name}`;
    case "StringLiteral":
      return node.value;
    case "MemberExpression":
      return node.computed ? undefined : textOfName(node.property);
    default:
      return undefined;
  }
}

export function nameOfFunction(wrappers: Node[]): string {
  for (const node of wrappers) {
    const name =
      "key" in node
        ? textOfName("computed" in node && node.computed ? undefined : node.key)
        : "id" in node
          ? textOfName(node.id)
          : node.type === "AssignmentExpression"
            ? textOfName(node.left)
            : node.type === "ExportDefaultDeclaration"
              ? "default"
              : undefined;
    if (name) return name;
  }
  return "";
}
