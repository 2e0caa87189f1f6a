import type { Comment, Node } from "@babel/types";
import { forEachChild, replaceChild } from "@yieldy/core";

/** Bundlers read short block comments. Babel prints a comment once for each position, so these have none. */
const keptOf = (comments: readonly Comment[] | null | undefined): Comment[] =>
  (comments ?? [])
    .filter(
      ({ type, value, ignore }) => type === "CommentBlock" && !ignore && !value.includes("\n"),
    )
    .map(({ value }) => ({ type: "CommentBlock", value }));

/** Copies a tree, and returns the copy of each node in it. It stops at the children of `leaves`. */
export function cloneTree(root: Node, leaves: ReadonlySet<Node>): Map<Node, Node> {
  const clones = new Map<Node, Node>();
  const clone = (node: Node): Node => {
    const fields = Object.entries(node).map(([key, value]) => [
      key,
      Array.isArray(value) ? [...value] : value,
    ]);
    const copy = Object.fromEntries(fields) as Node;
    if (node.extra) copy.extra = { ...node.extra };
    copy.leadingComments = keptOf(node.leadingComments);
    copy.innerComments = copy.trailingComments = null;
    clones.set(node, copy);
    return copy;
  };
  clone(root);
  // The map is live, so this goes on to the children that it adds.
  for (const [node, copy] of clones) {
    if (leaves.has(node)) continue;
    forEachChild(node, (child, key, index) => replaceChild(copy, key, index, clone(child)));
  }
  return clones;
}
