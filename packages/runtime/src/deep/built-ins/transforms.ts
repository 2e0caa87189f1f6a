import { each } from "./each.js";
import {
  ARRAYS,
  plainArray,
  provideFor,
  provideForLists,
  put,
  toLength,
  TYPED_ARRAYS,
} from "./lists.js";
import type { ListMethod, Output } from "./lists.js";

const mapItems: ListMethod = (visit) => {
  const output = visit.kind.create(visit.list, visit.length);
  return each(visit, {
    take: (result, _, index) => put(output, index, result),
    result: () => output.list,
  });
};

const filterInto =
  (output: Output, finish: (count: number) => unknown): ListMethod =>
  (visit) => {
    let count = 0;
    return each(visit, {
      take(result, item) {
        if (result) put(output, count++, item);
      },
      result: () => finish(count),
    });
  };

const filterArray: ListMethod = (visit) => {
  const output = ARRAYS.create(visit.list, 0);
  return filterInto(output, () => output.list)(visit);
};

/** A typed array cannot grow, so it is made last. */
const filterTypedArray: ListMethod = (visit) => {
  const kept = plainArray();
  return filterInto(kept, (count) => {
    const { list } = TYPED_ARRAYS.create(visit.list, count);
    for (let index = 0; index < count; index++) list[index] = kept.list[index];
    return list;
  })(visit);
};

const flatMapItems: ListMethod = (visit) => {
  const output = ARRAYS.create(visit.list, 0);
  let count = 0;
  return each(visit, {
    take(result, _item, _index, progress) {
      if (!Array.isArray(result)) return put(output, count++, result);
      for (let index = 0, length = toLength(result.length); index < length; index++) {
        if (!(index in result)) continue;
        const inner: unknown = result[index];
        progress.note(inner);
        put(output, count++, inner);
      }
    },
    result: () => output.list,
  });
};

export const map = (): void => provideForLists("map", mapItems);
export const flatMap = (): void => provideFor(ARRAYS, "flatMap", flatMapItems);

export function filter(): void {
  provideFor(ARRAYS, "filter", filterArray);
  provideFor(TYPED_ARRAYS, "filter", filterTypedArray);
}
