import type { Rule } from "eslint";
import type * as ESTree from "estree";
import { analysesOf } from "./marks.js";
import { builtInAround, pausesOf, type Call, type PauseFilter, type Pauses } from "./pauses.js";
import { contains, enclosing, isFunction, type Node } from "./syntax.js";

type Segment = Rule.CodePathSegment;

/**
 * Whether marked code can yield on some path from `since` to `node`. Without `since`, the path
 * starts where the function around `node` does.
 */
export type YieldsBefore = (node: ESTree.Node, since?: ESTree.Node) => boolean;

/** Whether marked code can yield on a path that runs `from`, and then `to`. */
export type YieldsBetween = (from: ESTree.Node, to: ESTree.Node) => boolean;

/** When a node takes effect: after its operands, and before any pause inside it, if it is a call. */
interface Moment {
  segments: Segment[];
  /** Orders the moments of one segment. */
  time: number;
}

const NEVER: Moment = { segments: [], time: 0 };

/** A name has its value only once the right-hand side has run. */
function assignmentOf(node: Node): Node {
  const { parent } = node;
  if (parent && /Pattern$|^(?:Property|RestElement)$/.test(parent.type))
    return assignmentOf(parent);
  return parent && /^(?:VariableDeclarator|AssignmentExpression)$/.test(parent.type)
    ? parent
    : node;
}

/**
 * Builds a rule that follows control flow. `check` is called for every node of a file that can
 * pause, once all its paths are known.
 */
export function afterYields(
  context: Rule.RuleContext,
  filter: PauseFilter,
  check: (node: Node, yieldsBefore: YieldsBefore, yieldsBetween: YieldsBetween) => void,
): Rule.RuleListener {
  if (!analysesOf(context).length) return {};
  let pauses: Pauses;
  let clock = 0;
  const paths: Set<Segment>[] = [];
  const moments = new Map<ESTree.Node, Moment>();
  const yieldTimes = new Map<Segment, number[]>();
  const now = (): Moment => ({ segments: [...paths.at(-1)!], time: clock++ });
  const momentOf = (node: ESTree.Node | undefined): Moment => (node && moments.get(node)) ?? NEVER;

  function noteYield(): void {
    const { segments, time } = now();
    for (const segment of segments)
      yieldTimes.set(segment, [...(yieldTimes.get(segment) ?? []), time]);
  }

  const yieldsIn = (segment: Segment, after: number, before: number): boolean =>
    !!yieldTimes.get(segment)?.some((time) => after < time && time < before);

  function yieldsOnWayTo(end: Moment, start: Moment): boolean {
    const earlier = new Set<Segment>();
    function search(segment: Segment, before: number): boolean {
      if (start.segments.includes(segment)) return yieldsIn(segment, start.time, before);
      for (const previous of segment.prevSegments) earlier.add(previous);
      return yieldsIn(segment, -Infinity, before);
    }
    if (end.segments.some((segment) => search(segment, end.time))) return true;
    // The set is live, so this goes on to the segments that it adds.
    for (const segment of earlier) if (search(segment, Infinity)) return true;
    return false;
  }

  const yieldsBefore: YieldsBefore = (node, since) => {
    if (yieldsOnWayTo(momentOf(node), momentOf(since && assignmentOf(since as Node)))) return true;
    const fn = enclosing(node as Node, isFunction);
    if (!fn || (since && contains(fn, since))) return false;
    const builtIn = builtInAround(fn);
    if (builtIn && pauses.calls.has(builtIn)) return true;
    // A callback that uses an outer value runs no earlier than the place where it is written.
    return !!(since ?? builtIn) && yieldsBefore(fn, since);
  };

  const yieldsBetween: YieldsBetween = (from, to) => {
    const fn = enclosing(from as Node, isFunction);
    const builtIn = builtInAround(fn);
    if (builtIn && !contains(fn!, to)) return yieldsBetween(builtIn, to);

    const [start, end] = [momentOf(from), momentOf(to)];
    const [beforeYield, afterYield] = [new Set<Segment>(), new Set<Segment>()];
    function search(segment: Segment, after: number, hasYielded: boolean): boolean {
      if (end.segments.includes(segment) && after < end.time)
        return hasYielded || yieldsIn(segment, after, end.time);
      const later = hasYielded || yieldsIn(segment, after, Infinity) ? afterYield : beforeYield;
      for (const next of segment.nextSegments) later.add(next);
      return false;
    }
    if (start.segments.some((segment) => search(segment, start.time, false))) return true;
    for (const segment of beforeYield) if (search(segment, -Infinity, false)) return true;
    for (const segment of afterYield) if (search(segment, -Infinity, true)) return true;
    return false;
  };

  return {
    onCodePathStart(_, node) {
      if (paths.length) moments.set(node, now());
      else pauses = pausesOf(context, filter);
      paths.push(new Set());
    },
    onCodePathEnd: () => void paths.pop(),
    onCodePathSegmentStart: (segment) => void paths.at(-1)!.add(segment),
    onCodePathSegmentEnd: (segment) => void paths.at(-1)!.delete(segment),
    "*"(node: Node) {
      const { parent } = node;
      if (parent && pauses.loops.has(parent) && "body" in parent && parent.body === node)
        noteYield();
    },
    "*:exit"(node: Node) {
      if (!moments.has(node)) moments.set(node, now());
      if (pauses.loops.has(node) || pauses.calls.has(node as Call)) noteYield();
    },
    "Program:exit"() {
      for (const node of moments.keys()) check(node as Node, yieldsBefore, yieldsBetween);
    },
  };
}
