import { CALL_WEIGHT, SHORTEST_SORTED_RUN } from "../../tuning.js";
import type { Run, Steps } from "../run.js";
import type { List } from "./lists.js";
import type { Progress } from "./progress.js";

export interface Sorting {
  readonly run: Run;
  readonly progress: Progress;
  readonly compare: unknown;
  /** Both hold every item at first. Neither is seen by other code. */
  readonly items: List;
  readonly spare: List;
  readonly count: number;
}

/**
 * A stable merge sort that can pause before, and inside, each comparison. Returns the list that has
 * the result. A pair of runs that is in order already costs one comparison.
 */
export function* mergeSort({ run, progress, compare, items, spare, count }: Sorting): Steps<List> {
  const passes = Math.ceil(Math.log2(count));
  let from = items;
  let to = spare;
  for (let width = 1, pass = 0; width < count; width *= 2, pass++) {
    for (let start = 0; start < count; start += 2 * width) {
      const middle = Math.min(start + width, count);
      const end = Math.min(middle + width, count);
      let left = start;
      let right = middle;
      let next = start;
      // The first comparison is of where the two runs meet.
      for (
        let isProbe = width >= SHORTEST_SORTED_RUN;
        left < middle && right < end;
        isProbe = false
      ) {
        if (run.tick(CALL_WEIGHT)) {
          progress.reach(Math.floor((pass * count + next) / passes));
          yield;
        }
        const first = from[isProbe ? middle - 1 : left];
        const second = from[right];
        // In the order in which V8 passes them, which comparators that return booleans rely on.
        let order = run.call(undefined, compare, second, first);
        if (order === run) order = yield;
        if (typeof order !== "number") progress.note(order);
        const isSecondFirst = +(order as number) < 0;
        if (isProbe && !isSecondFirst) break;
        if (isProbe) continue;
        to[next++] = isSecondFirst ? second : first;
        if (isSecondFirst) right++;
        else left++;
      }
      while (left < middle) to[next++] = from[left++];
      while (right < end) to[next++] = from[right++];
    }
    const merged = to;
    to = from;
    from = merged;
  }
  return from;
}
