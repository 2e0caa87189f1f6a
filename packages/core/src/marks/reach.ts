import { overlay, type MarkOptions } from "../options.js";
import type { Mark } from "./attach.js";
import { isFunction } from "./nodes.js";
import type { LoopInfo, Region, Survey } from "./survey.js";

export interface MarkedLoop {
  info: LoopInfo;
  /** The marks that speak of it, the nearest first. */
  marks: [Mark, ...Mark[]];
  /** With `fps` turned into `budget`. */
  options: MarkOptions;
  hasOwnOptions: boolean;
  /** The nearest marked loop around it in the same function. */
  parent: MarkedLoop | undefined;
  /** How many marked loops it is inside, through functions too. */
  depth: number;
}

const optionsOf = (mark: Mark): MarkOptions =>
  Object.fromEntries(Array.from(mark.options, ([key, { value }]) => [key, value]));

/** Finds the loops that the marks reach, outer ones first, and the options that each one gets. */
export function findMarkedLoops(
  survey: Survey,
  marks: ReadonlyMap<Region, Mark>,
  pluginOptions: MarkOptions,
): MarkedLoop[] {
  const markOf = (region: Region): Mark | undefined => {
    const mark = marks.get(region);
    return mark?.kind === "mark" ? mark : undefined;
  };
  const program = survey.regions[0]!;
  const ignored = new Set<Region | undefined>();
  const nearestMarked = new Map<Region | undefined, MarkedLoop | undefined>();
  const loops: MarkedLoop[] = [];

  for (const region of survey.regions) {
    const mark = marks.get(region);
    const isMarkedFunction = region.kind === "owner" && mark?.kind === "mark";
    if (mark?.kind === "ignore" || (ignored.has(region.outer) && !isMarkedFunction)) {
      ignored.add(region);
    }
    const around = nearestMarked.get(region.outer);
    nearestMarked.set(region, around);
    if (region.kind !== "loop") continue;

    const { node: owner } = region.owner.place;
    const own = markOf(region);
    const ofFunction = region.owner === program ? undefined : markOf(region.owner);
    const ofFile = markOf(program);
    const isReached = ofFunction ?? (isFunction(owner) && owner.async ? ofFile : undefined);
    if (!own && (!isReached || ignored.has(region))) continue;

    const nearestFirst = [own, ofFunction, ofFile].filter((each) => each !== undefined);
    const loop: MarkedLoop = {
      info: region,
      marks: nearestFirst as MarkedLoop["marks"],
      options: nearestFirst.map(optionsOf).reduceRight(overlay, overlay({}, pluginOptions)),
      hasOwnOptions: [...(own?.options.keys() ?? [])].some((key) => key !== "async"),
      parent: around?.info.owner === region.owner ? around : undefined,
      depth: around ? around.depth + 1 : 0,
    };
    nearestMarked.set(region, loop);
    loops.push(loop);
  }
  return loops;
}
