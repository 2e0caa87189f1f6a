import type { Node, VariableDeclarator } from "@babel/types";
import { boundNames, isForX, isFunction, isNamed, mayBeSlow } from "../../marks/nodes.js";
import type { LoopInfo } from "../../marks/survey.js";
import type { Place } from "../../parse/walk.js";

interface Declaration {
  /** The offset from which it can be assigned. */
  from: number;
  /** Whether TypeScript knows it as `number`, and so lets arithmetic be assigned to it. */
  isNumber: boolean;
}

type Declared = Map<string, Declaration>;

const OUT_OF_REACH = { from: Infinity, isNumber: false };
const declaredByScope = new WeakMap<Node, Declared>();

const isNumberLiteral = (node: Node): boolean =>
  node.type === "NumericLiteral" ||
  isNamed(node, "Infinity") ||
  (node.type === "UnaryExpression" && node.operator === "-" && isNumberLiteral(node.argument));

export const annotationOf = (node: Node): Node | undefined =>
  ("typeAnnotation" in node && node.typeAnnotation) || undefined;

function isDeclaredNumber(id: Node, init?: Node | null): boolean {
  const annotation = annotationOf(id);
  if (annotation) return annotationOf(annotation)?.type === "TSNumberKeyword";
  return id.type === "Identifier" && !!init && isNumberLiteral(init);
}

/** `let total = $state(0)` makes no plain variable: a later compiler turns each write into an update. */
export const mayBeMacro = ({ init }: VariableDeclarator): boolean => !!init && mayBeSlow(init);

function declare(declared: Declared, node: Node | null | undefined): void {
  if (node?.type === "LabeledStatement") return declare(declared, node.body);
  if (node?.type === "VariableDeclaration") {
    const isAssignable = (node.kind === "let" || node.kind === "var") && !node.declare;
    for (const declarator of node.declarations) {
      const own = { from: node.end!, isNumber: isDeclaredNumber(declarator.id, declarator.init) };
      for (const name of boundNames(declarator.id))
        declared.set(name, isAssignable && !mayBeMacro(declarator) ? own : OUT_OF_REACH);
    }
  } else if (node && "id" in node && node.id?.type === "Identifier") {
    declared.set(node.id.name, OUT_OF_REACH);
  }
}

function findDeclared(scope: Node): Declared {
  const declared: Declared = new Map();
  if (scope.type === "BlockStatement")
    for (const statement of scope.body) declare(declared, statement);
  else if (scope.type === "ForStatement") declare(declared, scope.init);
  else if (isForX(scope)) declare(declared, scope.left);
  else if (isFunction(scope)) {
    for (const param of scope.params)
      for (const name of boundNames(param))
        declared.set(name, { from: 0, isNumber: isDeclaredNumber(param) });
  } else if (scope.type === "SwitchStatement") {
    // A jump to a case can pass a declaration by.
    for (const statement of scope.cases.flatMap(({ consequent }) => consequent))
      declare(declared, statement);
    for (const name of declared.keys()) declared.set(name, OUT_OF_REACH);
  }
  return declared;
}

/** The declaration of a name, if it is in the loop's own function. */
function findLocal(name: string, { statement, owner }: LoopInfo): Declaration | undefined {
  for (let at: Place = statement; at !== owner.place;) {
    const { node: scope } = (at = at.parent!);
    if (scope.type === "WithStatement") return undefined;
    if (!declaredByScope.has(scope)) declaredByScope.set(scope, findDeclared(scope));
    const declaration = declaredByScope.get(scope)!.get(name);
    if (declaration) return declaration;
  }
  return undefined;
}

/** The variables that a loop does arithmetic on, and that can be assigned their own value unseen. */
export function findAccumulators(loop: LoopInfo, isTypeScript: boolean): string[] {
  return [...loop.calculated].filter((name) => {
    const local = loop.bindings.includes(name) ? undefined : findLocal(name, loop);
    return local && local.from <= loop.node.start! && (local.isNumber || !isTypeScript);
  });
}
