import { apply, type Steps } from "../run.js";
import { isWorthATick, type Visit } from "./lists.js";
import { Progress } from "./progress.js";
import { argumentAt } from "./provide.js";

/** What a method does with the results of its callback. */
export interface Taker {
  readonly goesBackward?: boolean;
  readonly visitsHoles?: boolean;
  /** Returns true to stop. */
  take(result: unknown, item: unknown, index: number, progress: Progress): boolean | void;
  result(): unknown;
}

/** Calls back with each item, and can pause before it reads the next. */
export function* each({ run, kind, list, length, callback, args }: Visit, taker: Taker): Steps {
  const progress = new Progress(run, list, length);
  const self = argumentAt(args, 1);
  const weight = run.weightOf(callback);
  const isPlain = run.callsPlainly(callback);
  const skipsHoles = kind.hasHoles && !taker.visitsHoles;
  for (let done = 0, isHole = false; done < length; progress.reach(++done)) {
    if (isWorthATick(done, isHole) && run.tick(weight)) yield;
    const index = taker.goesBackward ? length - 1 - done : done;
    isHole = skipsHoles && !(index in list);
    if (isHole) continue;
    const item = list[index];
    let result: unknown = isPlain
      ? apply(callback, self, [item, index, list])
      : run.call(self, callback, item, index, list);
    if (result === run) result = yield;
    progress.note(result);
    if (taker.take(result, item, index, progress)) break;
  }
  return progress.end(taker.result());
}
