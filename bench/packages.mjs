// Published packages, each in one long call. The tests run the same calls on small inputs.
//
//   pausable  the plugin option
//   input     an expression of `n` that makes `data`, outside the timing. A call may change it
//   before    statements that lead up to the call, outside the timing
//   call      the statement to mark. It sets `result`
//   summary   an expression of `result` and `data` that is compared
//   ownAsync  the package's own way to do the same without blocking, where it has one
//   send, receive  expressions of `result` that take it out of a worker, where it cannot be cloned
//   small, large  values of `n`. The benchmark starts from `large`, and adjusts it by a trial run
//   growth    the power of `n` that the time grows with, if not 1

const RANDOM =
  "let seed = 1; const random = (below) => (seed = (seed * 48271) % 2147483647) % below;";
const WORD = "const word = () => random(20000).toString(36) + 'x';";

export const PACKAGES = {
  diff: {
    pausable: ["diff"],
    imports: 'import { diffLines } from "diff";',
    input: `{ ${RANDOM}
      const lines = Array.from({ length: n }, (_, i) => "line " + i + "\\n");
      return [lines.join(""), lines.map((line) => (random(4) ? line : "other " + line)).join("")]; }`,
    call: "result = diffLines(data[0], data[1]);",
    ownAsync:
      "result = await new Promise((callback) => diffLines(data[0], data[1], { callback }));",
    summary: "result",
    small: 30,
    large: 9000,
    growth: 2,
  },
  minisearch: {
    pausable: ["minisearch"],
    imports: 'import MiniSearch from "minisearch";',
    input: `{ ${RANDOM} ${WORD}
      const text = (words) => Array.from({ length: words }, word).join(" ");
      return Array.from({ length: n }, (_, id) => ({ id, title: text(4), text: text(40) })); }`,
    before: 'result = new MiniSearch({ fields: ["title", "text"] });',
    call: "result.addAll(data);",
    ownAsync: "await result.addAllAsync(data);",
    send: "JSON.stringify(result)",
    receive: 'MiniSearch.loadJSON(result, { fields: ["title", "text"] })',
    summary: "[result.termCount, result.search(data[0].title)]",
    small: 4,
    large: 9000,
  },
  dagre: {
    pausable: ["@dagrejs/dagre"],
    imports: 'import dagre from "@dagrejs/dagre";',
    input: `{ ${RANDOM}
      const near = (i) => Math.max(0, i - 1 - random(30));
      return Array.from({ length: n }, (_, i) => (i ? (i % 3 ? [near(i)] : [near(i), near(i)]) : [])); }`,
    before: `result = new dagre.graphlib.Graph().setGraph({}).setDefaultEdgeLabel(() => ({}));
      data.forEach((parents, id) => {
        result.setNode("n" + id, { width: 40, height: 20 });
        for (const parent of parents) result.setEdge("n" + parent, "n" + id);
      });`,
    call: "dagre.layout(result);",
    send: `({
      nodes: result.nodes().map((id) => [id, result.node(id)]),
      edges: result.edges().map((edge) => [edge, result.edge(edge)]) })`,
    receive: `result.edges.reduce(
      (graph, edge) => graph.setEdge(...edge),
      result.nodes.reduce((graph, node) => graph.setNode(...node), new dagre.graphlib.Graph()))`,
    summary: "result.nodes().map((id) => result.node(id))",
    small: 5,
    large: 600,
    growth: 2,
  },
  "js-yaml": {
    pausable: ["js-yaml"],
    imports: 'import { load } from "js-yaml";',
    input: `{ ${RANDOM} ${WORD}
      const item = (_, id) => \`- id: \${id}\\n  name: "\${word()} \${word()}"\\n  tags: [\${word()}, \${word()}]\\n  at:\\n    x: \${random(999) / 7}\\n    note: \${word()} and \${word()}\\n\`;
      return Array.from({ length: n }, item).join(""); }`,
    call: "result = load(data);",
    summary: "result",
    small: 3,
    large: 60000,
  },
  scrypt: {
    pausable: ["@noble/hashes"],
    imports: 'import { scrypt, scryptAsync } from "@noble/hashes/scrypt.js";',
    input: "(n ? { N: 2 ** 15, r: 8, p: n, dkLen: 32 } : { N: 4, r: 1, p: 1, dkLen: 32 })",
    call: 'result = scrypt("password", "salt", data);',
    ownAsync: 'result = await scryptAsync("password", "salt", data);',
    summary: "[...result]",
    small: 0,
    large: 10,
  },
};

/** Functions that do next to nothing but call themselves, where pausing costs most. */
export const RECURSIONS = {
  Fibonacci: {
    imports: "function fibonacci(n) { return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2); }",
    input: "n",
    call: "result = fibonacci(data);",
    summary: "result",
    small: 20,
    large: 35,
  },
  "A tree's size": {
    imports:
      "function sizeOf(node) { return node ? 1 + sizeOf(node.left) + sizeOf(node.right) : 0; }",
    input: `{
      const grow = (depth) => (depth ? { left: grow(depth - 1), right: grow(depth - 1) } : null);
      return grow(n); }`,
    call: "result = sizeOf(data);",
    summary: "result",
    small: 14,
    large: 22,
  },
};

/** A module that exports `makeInput(n)`, `run(data)` and `summarize(result, data)`. */
export function moduleOf({ imports, input, before = "", summary }, statement) {
  return `${imports}
    export const makeInput = (n) => ${input};
    export const summarize = (result, data) => JSON.stringify(${summary});
    export async function run(data, onStart) {
      let result;
      ${before}
      onStart?.();
      ${statement}
      return result;
    }`;
}
