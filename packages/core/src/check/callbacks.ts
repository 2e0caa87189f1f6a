import type { CallExpression, Expression, Node, Program } from "@babel/types";
import { boundNames, isForX, isFunction, isLoop, isNamed, isVariable } from "../marks/nodes.js";
import { walk } from "../parse/walk.js";
import type { Edit, Suggestion } from "../problems.js";

const ITERATING_METHOD = /^(?:forEach|map|flatMap|filter|reduce|reduceRight|some|every|find\w*)$/;

export interface CallbackLoop {
  method: string;
  suggestion: Suggestion | undefined;
}

function iteratingMethodOf(node: Node): string | undefined {
  if (node.type !== "CallExpression" && node.type !== "OptionalCallExpression") return undefined;
  const property = "property" in node.callee ? node.callee.property : undefined;
  return property?.type === "Identifier" && ITERATING_METHOD.test(property.name)
    ? property.name
    : undefined;
}

/** The edits that turn a callback's `return`s into `continue`, unless a loop would mean something else. */
function editsForBody(body: Node, ownsThis: boolean): Edit[] | undefined {
  const edits: Edit[] = [];
  let isSafe = true;
  let functionDepth = 0;
  let loopDepth = 0;
  walk(body, ({ node }) => {
    if (ownsThis && (node.type === "ThisExpression" || isNamed(node, "arguments"))) isSafe = false;
    if (isFunction(node)) {
      functionDepth++;
      return () => void functionDepth--;
    }
    if (functionDepth) return;
    if (node.type === "VariableDeclaration" && node.kind === "var") isSafe = false;
    if (node.type === "ReturnStatement") {
      if (node.argument || loopDepth) isSafe = false;
      edits.push({ start: node.start!, end: node.start! + "return".length, text: "continue" });
    }
    if (!isLoop(node)) return;
    loopDepth++;
    return () => void loopDepth--;
  });
  return isSafe ? edits : undefined;
}

/** The variables that some code mentions, and those that it assigns. */
function variablesIn(root: Node): { mentioned: Set<string>; assigned: Set<string> } {
  const found = { mentioned: new Set<string>(), assigned: new Set<string>() };
  walk(root, (place) => {
    const { node } = place;
    if (node.type === "Identifier" && isVariable(place)) found.mentioned.add(node.name);
    const target =
      node.type === "UpdateExpression"
        ? node.argument
        : node.type === "AssignmentExpression" || isForX(node)
          ? node.left
          : undefined;
    for (const name of boundNames(target)) found.assigned.add(name);
  });
  return found;
}

function rewriteForEach(
  statement: Node,
  call: CallExpression,
  source: string,
): Suggestion | undefined {
  const [callback, thisArgument] = call.arguments;
  if (call.callee.type !== "MemberExpression" || !callback || thisArgument) return undefined;
  if (callback.type !== "ArrowFunctionExpression" && callback.type !== "FunctionExpression")
    return undefined;
  const { params, body } = callback;
  const isPlain = !callback.async && !callback.generator && !("id" in callback && callback.id);
  const areSimple = params.every(
    ({ type }) => type !== "RestElement" && type !== "AssignmentPattern",
  );
  if (!isPlain || !areSimple || !params.length || params.length > 2) return undefined;
  const bodyEdits = editsForBody(body, callback.type === "FunctionExpression");
  if (!bodyEdits) return undefined;

  const [item, index] = params.map((param) =>
    source.slice(
      param.start!,
      ("typeAnnotation" in param && param.typeAnnotation?.start) || param.end!,
    ),
  );
  const { object } = call.callee as { object: Expression };
  const names = params.flatMap(boundNames);
  const [{ mentioned }, { assigned }] = [variablesIn(object), variablesIn(body)];
  if (names.some((name) => mentioned.has(name))) return undefined;
  const kind = names.some((name) => assigned.has(name)) ? "let" : "const";
  const objectText = source.slice(object.start!, object.end!);
  const items = object.extra?.parenthesized ? `(${objectText})` : objectText;
  const head = index
    ? `${kind} [${index}, ${item}] of ${items}.entries()`
    : `${kind} ${item} of ${items}`;
  const [open, close] =
    body.type === "BlockStatement" ? ["", ""] : body.extra?.parenthesized ? ["(", ");"] : ["", ";"];
  return {
    title: "Turn `forEach` into `for…of`",
    edits: [
      { start: statement.start!, end: body.start!, text: `for (${head}) ${open}` },
      ...bodyEdits,
      { start: body.end!, end: statement.end!, text: close },
    ],
  };
}

/** Calls of `forEach` and its kin, by where their statement starts and where their own dot stands. */
export function findCallbackLoops(
  program: Program,
  source: string,
): Map<number, () => CallbackLoop> {
  const found = new Map<number, () => CallbackLoop>();
  walk(program, (place) => {
    const method = iteratingMethodOf(place.node);
    if (!method) return;
    const call = place.node as CallExpression;
    let statement = place;
    while (statement.parent && !/(?:Statement|Declaration)$/.test(statement.node.type)) {
      statement = statement.parent;
    }
    const isRewritable =
      method === "forEach" &&
      call.type === "CallExpression" &&
      place.parent!.node.type === "ExpressionStatement";
    const describe = (): CallbackLoop => ({
      method,
      suggestion: isRewritable ? rewriteForEach(statement.node, call, source) : undefined,
    });
    for (const start of [statement.node.start!, call.callee.end! - method.length - 1]) {
      if (!found.has(start)) found.set(start, describe);
    }
  });
  return found;
}
