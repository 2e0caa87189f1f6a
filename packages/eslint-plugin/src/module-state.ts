// What a piece of code does to the state of its module, as far as names and initialisers show.
import type { Rule, Scope } from "eslint";
import type * as ESTree from "estree";
import {
  callGiven,
  dottedName,
  keyName,
  lastName,
  methodCallOn,
  rootOf,
  unwrap,
  valuesGiven,
  variableOf,
  withWrappers,
  type Node,
} from "./syntax.js";

const MUTATING_METHOD =
  /^(?:push|pop|shift|unshift|splice|sort|reverse|fill|copyWithin|add|set|delete|clear|getOrInsert\w*)$/;
const MUTATES_ARGUMENT =
  /^(?:Object\.(?:assign|definePropert(?:y|ies))|Reflect\.(?:set|deleteProperty|defineProperty))$/;
const COLLECTION = /^(?:\w*Array|(?:Weak)?(?:Map|Set)|Buffer)$/;

/** These start from the beginning and run whole, so they keep no place in a `g` expression. */
const SEARCHES_WHOLE = /^(?:replace|replaceAll|match|matchAll|search|split)$/;

const isInModule = (variable: Scope.Variable | undefined): boolean =>
  !!variable?.defs.length && variable.scope.block.type === "Program";

function isAssigned(target: Node): boolean {
  const node = withWrappers(target);
  const parent = node.parent!;
  if (parent.type === "UnaryExpression") return parent.operator === "delete";
  if (parent.type === "Property")
    return parent.value === node && parent.parent.type === "ObjectPattern";
  if (/^(?:Assignment\w+|For(?:In|Of)Statement)$/.test(parent.type))
    return "left" in parent && parent.left === node;
  return /^(?:UpdateExpression|ArrayPattern|RestElement)$/.test(parent.type);
}

function flagsOf(node: ESTree.Node): string {
  if ("regex" in node) return node.regex?.flags ?? "";
  const flags = "callee" in node && dottedName(node.callee) === "RegExp" && node.arguments[1];
  return flags && flags.type === "Literal" ? String(flags.value) : "";
}

function membersOf(node: ESTree.Node): (ESTree.Property | ESTree.PropertyDefinition)[] {
  if (node.type === "ObjectExpression")
    return node.properties.filter((member) => member.type === "Property");
  if (node.type !== "ClassDeclaration" && node.type !== "ClassExpression") return [];
  return node.body.body.filter((member) => member.type === "PropertyDefinition");
}

/** Whether an expression makes an array, a Map or the like. */
function isCollection(node: ESTree.Node): boolean {
  const root = rootOf(node);
  if (root.type === "ArrayExpression") return true;
  return COLLECTION.test(dottedName(root.type === "NewExpression" ? root.callee : root));
}

export interface ModuleState {
  /** The module's variable that a name or member writes to, or writes inside. */
  writtenBy(node: Node): Scope.Variable | undefined;
  /** The module's variable with a regular expression whose `lastIndex` a name or member relies on. */
  searchedBy(node: Node): Scope.Variable | undefined;
}

export function moduleStateOf(context: Rule.RuleContext): ModuleState {
  /** Follows members, and local names for them, back to a variable of the module. */
  function holderOf(wrapped: ESTree.Node, seen = new Set<unknown>()): Scope.Variable | undefined {
    const node = unwrap(wrapped);
    if (node.type === "MemberExpression") return holderOf(node.object, seen);
    const variable = variableOf(context, node);
    if (isInModule(variable)) return variable;
    const [value, other] = seen.has(variable) ? [] : valuesGiven(variable);
    return value && !other ? holderOf(value, seen.add(variable)) : undefined;
  }

  /** The expressions that made the value of a name or member. */
  function originsOf(wrapped: ESTree.Node, seen = new Set<ESTree.Node>()): ESTree.Node[] {
    const node = unwrap(wrapped);
    if (seen.has(node)) return [];
    seen.add(node);
    if (node.type === "Identifier") {
      const variable = variableOf(context, node);
      const classes = (variable?.defs ?? []).filter(({ type }) => type === "ClassName");
      const values = valuesGiven(variable).flatMap((value) => originsOf(value, seen));
      return [...classes.map((def) => def.node as ESTree.Node), ...values];
    }
    if (node.type !== "MemberExpression") return [node];
    return originsOf(node.object, seen).flatMap((object) => {
      // What a collection holds is taken to be like it.
      if (isCollection(object)) return object;
      return membersOf(object).flatMap((member) =>
        member.value && keyName(member.key, member.computed) === lastName(node)
          ? originsOf(member.value, seen)
          : [],
      );
    });
  }

  function isMutated(node: Node): boolean {
    const given = callGiven(node);
    if (given && unwrap(given.arguments[0]!) === node)
      return MUTATES_ARGUMENT.test(dottedName(given.callee));
    const call = methodCallOn(node);
    // Routers, databases and loggers have methods with these names too.
    return (
      !!call &&
      MUTATING_METHOD.test(lastName(call.callee) ?? "") &&
      originsOf(node).some(isCollection)
    );
  }

  return {
    writtenBy(node) {
      if (!isAssigned(node)) return isMutated(node) ? holderOf(node) : undefined;
      if (node.type === "MemberExpression") return holderOf(node);
      const variable = variableOf(context, node);
      return isInModule(variable) ? variable : undefined;
    },
    searchedBy(node) {
      const holder = holderOf(node);
      const flags = holder ? originsOf(node).map(flagsOf).join("") : "";
      const call = callGiven(node);
      const isWhole = !!call && SEARCHES_WHOLE.test(lastName(call.callee) ?? "");
      const { parent } = withWrappers(node);
      const isOnlyDescribed = /^(?:source|flags)$/.test(lastName(parent!) ?? "");
      return !isOnlyDescribed && (isWhole ? /y/ : /[gy]/).test(flags) ? holder : undefined;
    },
  };
}
