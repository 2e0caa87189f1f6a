import type { ForOfStatement, Node, Statement } from "@babel/types";
import { code, type Code } from "./code.js";
import type { Namer } from "./names.js";
import type { PlannedLoop } from "./nests.js";

/** Any loop but a native one, as the parts of a `for (;;)`. */
export interface Steps {
  /** Statements to run once, first. */
  setup?: Code | undefined;
  /** A declaration that must stay in the head, to be copied for each iteration. */
  head?: Node | undefined;
  test?: Code | undefined;
  update?: Code | undefined;
  body: Code;
}

export const asBlock = (body: Statement): Code =>
  body.type === "BlockStatement" ? [body] : code`{ ${body} }`;

/** A node's range leaves out its own parentheses, which it may need. */
const enclosed = (node: Node | null | undefined): Code | undefined =>
  node ? code`(${node})` : undefined;

export const asTarget = (left: Node): Code =>
  /^(?:VariableDeclaration|Identifier|\w+Pattern)$/.test(left.type) &&
  !("name" in left && left.name === "async")
    ? [left]
    : code`(${left})`;

/** The declarations that open a `for…of`. They come before the `try` that closes it. */
export function openItems(loop: PlannedLoop, node: ForOfStatement, namer: Namer): Code {
  const { local, info, nest } = loop;
  const [source, items, array] = ["source", "items", "array"].map(local);
  const open = (value: Code | string | undefined): Code => code`
    const ${items} = ${namer("iterate")}(${value}, ${nest.root.local("loop")}), ${array} = ${items}.array;`;
  if (!info.sourceSeesBindings) return open(enclosed(node.right));
  // The bindings exist while the source is evaluated, but are never initialised.
  const label = local("head");
  return code`
    let ${source};
    ${label}: { ${source} = (0, ${node.right}); break ${label}; let ${info.bindings.join(", ")}; }
    ${open(source)}`;
}

function forOfSteps({ local }: PlannedLoop, { left, body }: ForOfStatement): Steps {
  const [items, array, index, item, step] = ["items", "array", "index", "item", "step"].map(local);
  const bind =
    left.type === "VariableDeclaration"
      ? code`${left.kind} ${left.declarations[0]!.id} = ${item};`
      : code`(${asTarget(left)} = ${item});`;
  return {
    setup: code`let ${index} = 0;`,
    body: code`{
      let ${item};
      if (${index} < ${array}.length) ${item} = ${array}[${index}++];
      else {
        const ${step} = ${items}.cursor().next();
        if (${step}.done) break;
        ${item} = ${step}.value;
      }
      ${bind}
      ${body.type === "BlockStatement" ? body : code`${body} `}
    }`,
  };
}

export function stepsOf(loop: PlannedLoop): Steps {
  const { node, isCaptured } = loop.info;
  const body = asBlock(node.body);
  switch (node.type) {
    case "ForStatement": {
      const { init } = node;
      const steps = { test: enclosed(node.test), update: enclosed(node.update), body };
      if (init?.type !== "VariableDeclaration")
        return { ...steps, setup: init ? code`(${init});` : undefined };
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
