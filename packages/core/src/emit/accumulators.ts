import type { Node } from "@babel/types";
import { boundNames, isForX, isFunction } from "../marks/nodes.js";
import type { LoopInfo } from "../marks/survey.js";
import type { Place } from "../parse/walk.js";

/** For each name that a scope declares, the offset from which it can be assigned. */
type Declared = Map<string, number>;

const NEVER = Infinity;
const declaredByScope = new WeakMap<Node, Declared>();

function declare(declared: Declared, node: Node | null | undefined): void {
  if (node?.type === "LabeledStatement") return declare(declared, node.body);
  if (node?.type === "VariableDeclaration") {
    const isAssignable = (node.kind === "let" || node.kind === "var") && !node.declare;
    for (const name of boundNames(node)) declared.set(name, isAssignable ? node.end! : NEVER);
  } else if (node && "id" in node && node.id?.type === "Identifier") {
    declared.set(node.id.name, NEVER);
  }
}

function findDeclared(scope: Node): Declared {
  const declared: Declared = new Map();
  if (scope.type === "BlockStatement")
    for (const statement of scope.body) declare(declared, statement);
  else if (scope.type === "ForStatement") declare(declared, scope.init);
  else if (isForX(scope)) declare(declared, scope.left);
  else if (isFunction(scope))
    for (const name of scope.params.flatMap(boundNames)) declared.set(name, 0);
  else if (scope.type === "SwitchStatement") {
    // A jump to a case can pass a declaration by.
    for (const statement of scope.cases.flatMap(({ consequent }) => consequent))
      declare(declared, statement);
    for (const name of declared.keys()) declared.set(name, NEVER);
  }
  return declared;
}

/** Whether a name is surely an initialised local variable where the loop's iterations begin. */
function isAssignableLocal(name: string, { node, statement, owner }: LoopInfo): boolean {
  const scopes: Node[] = node.type === "ForStatement" ? [node] : [];
  for (let at: Place = statement; at !== owner.place;) scopes.push((at = at.parent!).node);
  for (const scope of scopes) {
    if (scope.type === "WithStatement") return false;
    if (!declaredByScope.has(scope)) declaredByScope.set(scope, findDeclared(scope));
    const from = declaredByScope.get(scope)!.get(name);
    if (from !== undefined) return from <= node.body.start!;
  }
  return false;
}

/** The variables that a loop does arithmetic on, and that can be assigned their own value unseen. */
export function findAccumulators(loop: LoopInfo): string[] {
  return [...loop.calculated].filter((name) => isAssignableLocal(name, loop));
}
