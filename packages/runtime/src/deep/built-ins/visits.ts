import { CALL_WEIGHT } from "../../tuning.js";
import { apply, type Run, type Steps } from "../run.js";
import { each } from "./each.js";
import { isWorthATick, provideForLists, type Visit } from "./lists.js";
import { Progress } from "./progress.js";
import { argumentAt, provide } from "./provide.js";

const nothing = (): undefined => undefined;

function* fold({ run, kind, list, length, callback, args }: Visit, goesBackward: boolean): Steps {
  const progress = new Progress(run, list, length);
  const weight = run.weightOf(callback);
  const isPlain = run.callsPlainly(callback);
  let hasTotal = args.length > 1;
  let total = argumentAt(args, 1);
  for (let done = 0, isHole = false; done < length; progress.reach(++done)) {
    if (isWorthATick(done, isHole) && run.tick(weight)) yield;
    const index = goesBackward ? length - 1 - done : done;
    isHole = kind.hasHoles && !(index in list);
    if (isHole) continue;
    if (hasTotal) {
      const item = list[index];
      total = isPlain
        ? callback(total, item, index, list)
        : run.call(undefined, callback, total, item, index, list);
      if (total === run) total = yield;
      progress.note(total);
    } else {
      total = list[index];
      hasTotal = true;
    }
  }
  // The engine's own error for a list with no item.
  return progress.end(hasTotal ? total : [].reduce(nothing as never));
}

type Collection = Map<unknown, unknown> | Set<unknown>;

/** An iterator meets what is added and deleted meanwhile, just as `forEach` does. */
function* eachEntry(run: Run, prototype: Collection, collection: unknown, args: unknown[]): Steps {
  const entries = apply(prototype.entries, collection, []) as Iterator<[unknown, unknown]>;
  const progress = new Progress(run, collection, Reflect.get(prototype, "size", collection));
  for (let done = 0; ; progress.reach(++done)) {
    if (run.tick(CALL_WEIGHT)) yield;
    const entry = entries.next();
    if (entry.done) return progress.end(undefined);
    let result = run.call(argumentAt(args, 1), args[0], entry.value[1], entry.value[0], collection);
    if (result === run) result = yield;
    progress.note(result);
  }
}

const provideForEach = (prototype: Collection): void =>
  provide(prototype, "forEach", (run, self, args) =>
    typeof argumentAt(args, 0) === "function" ? eachEntry(run, prototype, self, args) : undefined,
  );

export function forEach(): void {
  provideForLists("forEach", (visit) => each(visit, { take: nothing, result: nothing }));
  provideForEach(Map.prototype);
  provideForEach(Set.prototype);
}

export const reduce = (): void => provideForLists("reduce", (visit) => fold(visit, false));
export const reduceRight = (): void => provideForLists("reduceRight", (visit) => fold(visit, true));
