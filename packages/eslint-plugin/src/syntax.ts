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

export function findVariable(
  context: Rule.RuleContext,
  node: ESTree.Node,
  name: string,
): Scope.Variable | undefined {
  for (
    let scope: Scope.Scope | null = context.sourceCode.getScope(node);
    scope;
    scope = scope.upper
  ) {
    const variable = scope.set.get(name);
    if (variable) return variable;
  }
  return undefined;
}

export function variableOf(
  context: Rule.RuleContext,
  node: ESTree.Node,
): Scope.Variable | undefined {
  return node.type === "Identifier" ? findVariable(context, node, node.name) : undefined;
}

export function enclosing(node: Node, matches: (ancestor: Node) => boolean): Node | undefined {
  for (let at = node.parent; at; at = at.parent) if (matches(at)) return at;
  return undefined;
}

export const readsOf = (variable: Scope.Variable | undefined): Node[] =>
  (variable?.references ?? [])
    .filter((reference) => reference.isRead())
    .map(({ identifier }) => identifier as Node);

/** A function expression itself, or the uses of the name that a function is declared with. */
export function usesOfFunction(context: Rule.RuleContext, fn: Node): Node[] {
  const { parent } = withWrappers(fn);
  const id =
    fn.type === "FunctionDeclaration"
      ? fn.id
      : parent?.type === "VariableDeclarator"
        ? parent.id
        : undefined;
  return id?.type === "Identifier" ? readsOf(findVariable(context, parent!, id.name)) : [fn];
}
