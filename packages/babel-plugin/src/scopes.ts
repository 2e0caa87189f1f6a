import type { NodePath } from "@babel/core";
import type { Program } from "@babel/types";
import type { Place, Plan } from "@yieldy/core";

/** The places from a top-level statement down to the outermost function around `place`, if any. */
function routeToFunction(place: Place): Place[] {
  const route: Place[] = [];
  for (let at = place.parent; at?.parent; at = at.parent) route.unshift(at);
  return route.slice(0, route.findIndex(({ node }) => /Function|Method$/.test(node.type)) + 1);
}

/**
 * Tells Babel's scopes of the changes: the TypeScript preset drops an import that has no known use,
 * and other plugins follow references. Only the changed functions are crawled again, as a second
 * crawl of the file would add a quarter to its build.
 */
export function updateScopes(program: NodePath<Program>, plan: Plan, headerLength: number): void {
  const { scope } = program;
  const routes = plan.loops.map(({ statement }) => routeToFunction(statement));
  if (routes.some((route) => !route.length)) return scope.crawl();

  const statements = program.get("body");
  for (const path of statements.slice(0, headerLength)) scope.registerDeclaration(path);

  // A name that stood directly in a loop's head now has another parent, and so another path.
  const moved = new Set(plan.loops.flatMap(({ code }) => code));
  for (const binding of Object.values(scope.bindings)) {
    binding.referencePaths = binding.referencePaths.filter(({ node }) => !moved.has(node));
    binding.references = binding.referencePaths.length;
  }

  for (const [top, ...rest] of new Map(routes.map((route) => [route.at(-1), route])).values()) {
    let path: NodePath = statements[top!.index! + headerLength]!;
    for (const { key, index } of rest)
      path = path.get(index === undefined ? key : `${key}.${index}`) as NodePath;
    path.scope.crawl();
  }
}
