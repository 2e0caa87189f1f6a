import type { Rule, Scope } from "eslint";
import type * as ESTree from "estree";

export type Node = Rule.Node;

export const isFunction = (node: ESTree.Node): node is ESTree.Function =>
  /^(?:FunctionDeclaration|FunctionExpression|ArrowFunctionExpression)$/.test(node.type);

const TRANSPARENT =
  /^(?:ChainExpression|TSNonNullExpression|TSAsExpression|TSSatisfiesExpression|TSTypeAssertion)$/;

/** Looks through optional chains and type assertions. */
export function unwrap(node: ESTree.Node): ESTree.Node {
  return TRANSPARENT.test(node.type) ? unwrap((node as ESTree.ChainExpression).expression) : node;
}

/** The node with the optional chains and type assertions around it. */
export function withWrappers(node: Node): Node {
  return node.parent && TRANSPARENT.test(node.parent.type) ? withWrappers(node.parent) : node;
}

export function keyName(key: ESTree.Node, isComputed: boolean): string | undefined {
  if (key.type === "Literal") return String(key.value);
  if (key.type === "PrivateIdentifier") return `#${key.name}`;
  return key.type === "Identifier" && !isComputed ? key.name : undefined;
}

/** `b` for `a.b`, and `a` for `a`. */
export function lastName(wrapped: ESTree.Node): string | undefined {
  const node = unwrap(wrapped);
  return node.type === "MemberExpression"
    ? keyName(node.property, node.computed)
    : keyName(node, false);
}

/** `a.b.c` as text, with a `?` for any part that is no name. */
export function dottedName(wrapped: ESTree.Node): string {
  const node = unwrap(wrapped);
  const name = lastName(node) ?? "?";
  return node.type === "MemberExpression" ? `${dottedName(node.object)}.${name}` : name;
}

/** What a chain of members and calls starts from. */
export function rootOf(wrapped: ESTree.Node): ESTree.Node {
  const node = unwrap(wrapped);
  if (node.type === "MemberExpression") return rootOf(node.object);
  return node.type === "CallExpression" ? rootOf(node.callee) : node;
}

export function variableOf(
  { sourceCode }: Rule.RuleContext,
  node: ESTree.Node,
): Scope.Variable | undefined {
  if (node.type !== "Identifier") return undefined;
  for (let scope: Scope.Scope | null = sourceCode.getScope(node); scope; scope = scope.upper) {
    const variable = scope.set.get(node.name);
    if (variable) return variable;
  }
  return undefined;
}

export function enclosing(node: Node, matches: (ancestor: Node) => boolean): Node | undefined {
  for (let at = node.parent; at; at = at.parent) if (matches(at)) return at;
  return undefined;
}

export const readsOf = (variable: Scope.Variable | undefined): Node[] =>
  (variable?.references ?? [])
    .filter((reference) => reference.isRead())
    .map(({ identifier }) => identifier as Node);

/** The uses of the name that a function, class or object is declared with, or else the node itself. */
export function usesOf({ sourceCode }: Rule.RuleContext, node: Node): Node[] {
  const declaration = node.type.endsWith("Declaration") ? node : withWrappers(node).parent;
  const isNamed = declaration && "id" in declaration && declaration.id?.type === "Identifier";
  const declares = isNamed && (declaration === node || declaration.type === "VariableDeclarator");
  return declares ? readsOf(sourceCode.getDeclaredVariables(declaration)[0]) : [node];
}

/** Where a node of core's tree stands. */
interface Offsets {
  start?: number | null;
  end?: number | null;
}

/** The linter's node for one of core's: the outermost with its range, or else the nearest around it. */
export function nodeAt({ sourceCode }: Rule.RuleContext, { start, end }: Offsets): Node {
  let node = sourceCode.getNodeByRangeIndex(start!) as Node;
  const isSameCode = (outer: Node): boolean =>
    outer.type !== "Program" && outer.range![0] === start && outer.range![1] === end;
  while (node.parent && (node.range![1] < end! || isSameCode(node.parent))) node = node.parent;
  return node;
}

export const contains = (outer: ESTree.Node, inner: ESTree.Node): boolean =>
  outer.range![0] <= inner.range![0] && inner.range![1] <= outer.range![1];

/** The call that has `node` as its callee, if any. */
export function callOf(node: Node): (ESTree.CallExpression & Node) | undefined {
  const callee = withWrappers(node);
  const call = callee.parent;
  return call?.type === "CallExpression" && call.callee === callee ? call : undefined;
}

/** The call of a method of `node`, if any. */
export function methodCallOn(node: Node): (ESTree.CallExpression & Node) | undefined {
  const object = withWrappers(node);
  const member = object.parent;
  return member?.type === "MemberExpression" && member.object === object
    ? callOf(member)
    : undefined;
}

/** The call that has `node` as an argument, if any. */
export function callGiven(node: Node): (ESTree.CallExpression & Node) | undefined {
  const argument = withWrappers(node);
  const call = argument.parent;
  return call?.type === "CallExpression" && call.callee !== argument ? call : undefined;
}

/** The functions that a variable is declared as, or given. */
export function functionsIn(variable: Scope.Variable | undefined): (ESTree.Function & Node)[] {
  const declared = (variable?.defs ?? []).filter(({ type }) => type === "FunctionName");
  const values = [...declared.map(({ node }) => node as ESTree.Node), ...valuesGiven(variable)];
  return values.filter(isFunction) as (ESTree.Function & Node)[];
}

/** What is assigned to a variable as a whole, and not through a pattern or a loop's head. */
export function valuesGiven(variable: Scope.Variable | undefined): ESTree.Node[] {
  return (variable?.references ?? []).flatMap(({ writeExpr, identifier }) =>
    writeExpr && (writeExpr as Node).parent === (identifier as Node).parent
      ? unwrap(writeExpr)
      : [],
  );
}

export function locationOf(
  { sourceCode }: Rule.RuleContext,
  { start, end }: Offsets,
): ESTree.SourceLocation {
  return { start: sourceCode.getLocFromIndex(start!), end: sourceCode.getLocFromIndex(end!) };
}
