// The helpers that the compiled code of deep marks and pausable functions imports.
import type { Deep, Feature, Running } from "./compiled.js";
import { running as runningCopy } from "./link.js";
import { readSignals, restBetweenCalls, startRun } from "./start.js";

export const deep = startRun as unknown as Deep;
export const withSignal: Feature = readSignals;
export const withoutTry: Feature = restBetweenCalls;

export const running = runningCopy as unknown as Running;
export { link, linkMethods, nameDefault } from "./link.js";
export { linkListed } from "./listed.js";

/** Returns its argument, with the type that lets tsc go by the twin beside it. */
export function untyped(value?: unknown): never {
  return value as never;
}

export { apply, call } from "./built-ins/functions.js";
export { from, groupBy } from "./built-ins/iterables.js";
export { every, find, findIndex, findLast, findLastIndex, some } from "./built-ins/searches.js";
export { sort, toSorted } from "./built-ins/sort.js";
export { filter, flatMap, map } from "./built-ins/transforms.js";
export { forEach, reduce, reduceRight } from "./built-ins/visits.js";
