import type { Identifier } from "@babel/types";
import { nameOfFunction, wrappersOf } from "../marks/nodes.js";
import type { MarkedLoop } from "../marks/reach.js";
import type { LoopInfo, Region, Survey } from "../marks/survey.js";
import type { MarkOptions } from "../options.js";
import { MARK_LABEL } from "../parse/keyword.js";
import type { Namer } from "./names.js";

/**
 * The most iterations between two clock reads. Calls can turn from free to slow at any item, so 64
 * of them at 1 ms is the longest block. Without calls, the read itself would be the main cost.
 */
const STRIDE_WITH_CALLS = 64;
const STRIDE_WITHOUT_CALLS = 1024;

/** A marked loop with the inner ones that have the same options. They run as one job on one countdown. */
export interface Nest {
  options: MarkOptions;
  functionName: string;
  /** The module variable in which the runtime keeps what one run hands on to the next. */
  pace: string;
  /** The runtime's helper that starts a run. */
  starter: "enter" | "steer";
  longestStride: number;
  root: PlannedLoop;
}

export interface PlannedLoop {
  info: LoopInfo;
  nest: Nest;
  /**
   * - `runs`: an inner loop with no await, restarted after each check. The fastest.
   * - `ticks`: one loop that checks before each iteration. For a loop that holds other loops of its
   *   nest, or whose per-iteration bindings a closure can see.
   * - `forIn` and `forAwait`: the user's own kind of loop, which nothing else can step.
   */
  shape: "runs" | "ticks" | "forIn" | "forAwait";
  /** What one iteration takes off the countdown. */
  weight: number;
  label: string | undefined;
  /** The label in each `break` and `continue` that names this loop. */
  jumps: Identifier[];
  /** Names a variable of this loop, apart from those of the loops around it. */
  local: Namer;
}

/** The loops whose iterations may take long: by a call or by an unmarked inner loop. */
function findSlowLoops(survey: Survey, marked: ReadonlySet<LoopInfo>): Set<Region> {
  const slow = new Set<Region>();
  for (const region of survey.regions.toReversed()) {
    if (region.kind !== "loop") continue;
    if (region.hasCalls) slow.add(region);
    if (slow.has(region) || !marked.has(region)) slow.add(region.outer);
  }
  return slow;
}

function shapeOf({ node, isCaptured }: LoopInfo, holdsOthers: boolean): PlannedLoop["shape"] {
  if (node.type === "ForInStatement") return "forIn";
  if (node.type === "ForOfStatement" && node.await) return "forAwait";
  return holdsOthers || (isCaptured && node.type === "ForStatement") ? "ticks" : "runs";
}

/**
 * One label stands for them all, as Babel and esbuild mishandle a stack of them around an await.
 * It is never `yieldy`, which a second build would take for a mark.
 */
function labelOf(
  { labels }: LoopInfo,
  survey: Survey,
  namer: Namer,
): Pick<PlannedLoop, "label" | "jumps"> {
  const jumps = labels.flatMap((statement) => survey.jumps.get(statement) ?? []);
  const kept = labels.find(({ label }) => label.name !== MARK_LABEL)?.label.name;
  return { label: kept ?? (jumps.length ? namer("marked") : undefined), jumps };
}

const joinsParent = ({ parent, hasOwnOptions }: MarkedLoop): boolean =>
  parent !== undefined && !hasOwnOptions && !parent.hasOwnOptions;

export function planNests(
  loops: readonly MarkedLoop[],
  survey: Survey,
  namer: Namer,
): PlannedLoop[] {
  const slow = findSlowLoops(survey, new Set(loops.map(({ info }) => info)));
  const holders = new Set(loops.filter(joinsParent).map(({ parent }) => parent));
  const planned = new Map<MarkedLoop | undefined, PlannedLoop>();
  let nestCount = 0;

  const startNest = ({ info, options }: MarkedLoop, root: PlannedLoop): Nest => ({
    options,
    functionName: nameOfFunction(wrappersOf(info.owner.place)) || "anonymous",
    pace: namer(`pace${++nestCount}`),
    starter:
      (options.priority ?? options.signal ?? options.progress ?? options.name) ? "steer" : "enter",
    longestStride: STRIDE_WITH_CALLS,
    root,
  });

  for (const loop of loops) {
    const { info, depth } = loop;
    const plan = {
      info,
      shape: shapeOf(info, holders.has(loop)),
      weight: 1,
      ...labelOf(info, survey, namer),
      local: (base) => namer(depth ? `${base}${depth + 1}` : base),
    } as PlannedLoop;
    plan.nest = joinsParent(loop) ? planned.get(loop.parent)!.nest : startNest(loop, plan);
    if (!slow.has(info)) plan.nest.longestStride = STRIDE_WITHOUT_CALLS;
    planned.set(loop, plan);
  }
  for (const plan of planned.values()) {
    if (slow.has(plan.info)) plan.weight = plan.nest.longestStride / STRIDE_WITH_CALLS;
  }
  return [...planned.values()];
}
