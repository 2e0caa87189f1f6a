import type { ForOfStatement, ForXStatement, Node, Statement } from "@babel/types";
import { code, type Code } from "./code.js";
import type { Namer } from "./names.js";
import type { PlannedLoop } from "./nests.js";

/** Any loop but `for…in` and `for await`, as the parts of a `for (;;)`. */
export interface Steps {
  /** Statements to run once, first. */
  setup?: Code | undefined;
  /** A declaration that must stay in the head, to be copied for each iteration. */
  head?: Node | undefined;
  test?: Code | undefined;
  update?: Code | undefined;
  /** Statements that take the next item or `break`, and bind it. */
  fetch?: Code | undefined;
  body: Statement;
  /** Statements to run once, last. */
  finish?: Code | undefined;
  /** The variable that indexes an array. */
  index?: string | undefined;
}

/** A node's range leaves out its own parentheses, which it may need. */
const enclosed = (node: Node | null | undefined): Code | undefined =>
  node ? code`(${node})` : undefined;

/** What stands before `of` or `in`. A declaration's initialiser is not part of it. */
export function targetOf({ left }: ForXStatement): Code {
  if (left.type === "VariableDeclaration") return code`${left.kind} ${left.declarations[0]!.id}`;
  return left.extra?.parenthesized ? code`(${left})` : [left];
}

/** Evaluates what stands after `of` or `in` into the variable `source`. */
export function evaluateSource({ local, info }: PlannedLoop, node: ForXStatement): Code {
  const source = local("source");
  // The comma keeps an anonymous function or class from taking the variable's name.
  const value = /^(?:\w*Function|Class)Expression$/.test(node.right.type)
    ? code`(0, ${node.right})`
    : enclosed(node.right);
  if (!info.sourceSeesBindings) return code`const ${source} = ${value};`;
  // The loop's bindings exist while the source is evaluated, but are never initialised.
  const label = local("head");
  return code`let ${source}; ${label}: { ${source} = ${value}; break ${label}; let ${info.bindings.join(", ")}; }`;
}

/** The declarations that open a `for…of`. They come before the `try` that closes it. */
export function openItems(loop: PlannedLoop, node: ForOfStatement, namer: Namer): Code {
  const { local, info, nest } = loop;
  const [items, array] = ["items", "array"].map(local);
  const source = info.sourceSeesBindings ? local("source") : enclosed(node.right);
  return code`
    ${info.sourceSeesBindings && evaluateSource(loop, node)}
    const ${items} = ${namer("iterate")}(${source}, ${nest.root.local("loop")}), ${array} = ${items}.array;`;
}

/** Engines compile only the branch that is taken, so one copy of the body serves both. */
function forOfSteps({ local }: PlannedLoop, node: ForOfStatement): Steps {
  const [items, array, index, item, step] = ["items", "array", "index", "item", "step"].map(local);
  const bind = code`${targetOf(node)} = ${item}`;
  return {
    setup: code`let ${index} = 0;`,
    fetch: code`
      let ${item};
      if (${array} === null) {
        const ${step} = ${items}.cursor().next();
        if (${step}.done) break;
        ${item} = ${step}.value;
        ${items}.open = true;
      } else if (${index} < ${array}.length) {
        ${item} = ${array}[${index}++];
      } else {
        ${index} = -1;
        break;
      }
      ${node.left.type === "VariableDeclaration" ? bind : code`(${bind})`};`,
    body: node.body,
    // Outside the loop, where a call would keep V8 from optimising it as well.
    finish: code`if (${index} < 0) ${items}.end();`,
    index,
  };
}

export function stepsOf(loop: PlannedLoop): Steps {
  const { node, isCaptured } = loop.info;
  const { body } = node;
  switch (node.type) {
    case "ForStatement": {
      const { init } = node;
      const steps = { test: enclosed(node.test), update: enclosed(node.update), body };
      if (init?.type !== "VariableDeclaration") {
        return { ...steps, setup: init ? code`(${init});` : undefined };
      }
      return isCaptured ? { ...steps, head: init } : { ...steps, setup: code`${init};` };
    }
    case "WhileStatement":
      return { test: enclosed(node.test), body };
    case "DoWhileStatement": {
      const first = loop.local("first");
      return {
        setup: code`let ${first} = true;`,
        test: code`(${first} || (${node.test}))`,
        update: code`${first} = false`,
        body,
      };
    }
    default:
      return forOfSteps(loop, node as ForOfStatement);
  }
}
