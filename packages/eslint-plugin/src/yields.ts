import type { Rule } from "eslint";
import type * as ESTree from "estree";
import { markedLoopsOf } from "./marks.js";
import { enclosing, isFunction, type Node } from "./syntax.js";

type Segment = Rule.CodePathSegment;

/**
 * Whether a marked loop can yield on some path from `since` to `node`. Without `since`, the path
 * starts where the function around `node` does.
 */
export type YieldsBefore = (node: ESTree.Node, since?: ESTree.Node) => boolean;

/** Whether a marked loop can yield on a path that runs `from`, and then `to`. */
export type YieldsBetween = (from: ESTree.Node, to: ESTree.Node) => boolean;

const LOOP = /^(?:For|ForOf|ForIn|While|DoWhile)Statement$/;

/**
 * Builds a rule that follows control flow. `check` is called for every node of a file that has
 * marked loops, once all its paths are known.
 */
export function afterYields(
  context: Rule.RuleContext,
  check: (node: Node, yieldsBefore: YieldsBefore, yieldsBetween: YieldsBetween) => void,
): Rule.RuleListener {
  const marked = markedLoopsOf(context);
  if (!marked.size) return {};
  const isMarked = (node: ESTree.Node): boolean =>
    LOOP.test(node.type) && marked.has(node.range![0]);
  const paths: Set<Segment>[] = [];
  const segmentsOf = new Map<ESTree.Node, Segment[]>();
  /** Those that a yield can directly precede: a marked loop's body, and what follows the loop. */
  const afterYield = new Set<Segment>();
  const current = (): Segment[] => [...paths.at(-1)!];

  const yieldsBefore: YieldsBefore = (node, since) => {
    const start = (since && segmentsOf.get(since)) ?? [];
    const reached = new Set(segmentsOf.get(node));
    for (const segment of reached) {
      if (start.includes(segment)) continue;
      if (afterYield.has(segment)) return true;
      for (const previous of segment.prevSegments) reached.add(previous);
    }
    // A callback that uses an outer value runs no earlier than the place where it is written.
    const fn = enclosing(node as Node, isFunction);
    const isOuter =
      since && fn && (since.range![0] < fn.range![0] || since.range![0] >= fn.range![1]);
    return !!isOuter && yieldsBefore(fn, since);
  };

  const yieldsBetween: YieldsBetween = (from, to) => {
    const [start = [], end = []] = [segmentsOf.get(from), segmentsOf.get(to)];
    const next = (segment: Segment): Segment[] =>
      end.includes(segment) ? [] : segment.nextSegments;
    const ahead = new Set(start.flatMap(next));
    for (const segment of ahead) for (const later of next(segment)) ahead.add(later);
    const behind = new Set(end);
    for (const segment of behind) for (const earlier of segment.prevSegments) behind.add(earlier);
    return [...ahead].some((segment) => afterYield.has(segment) && behind.has(segment));
  };

  return {
    onCodePathStart(_, node) {
      if (paths.length) segmentsOf.set(node, current());
      paths.push(new Set());
    },
    onCodePathEnd: () => void paths.pop(),
    onCodePathSegmentStart: (segment) => void paths.at(-1)!.add(segment),
    onCodePathSegmentEnd: (segment) => void paths.at(-1)!.delete(segment),
    "*"(node: Node) {
      if (!segmentsOf.has(node)) segmentsOf.set(node, current());
      const { parent } = node;
      if (parent && isMarked(parent) && "body" in parent && parent.body === node) {
        for (const segment of current()) afterYield.add(segment);
      }
    },
    "*:exit"(node: Node) {
      if (isMarked(node)) for (const segment of current()) afterYield.add(segment);
    },
    "Program:exit"() {
      for (const node of segmentsOf.keys()) check(node as Node, yieldsBefore, yieldsBetween);
    },
  };
}
