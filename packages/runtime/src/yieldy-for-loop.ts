import { iterate, LONGEST_STRIDE_WITH_CALLS } from "./items.js";
import type { LoopOptions } from "./options.js";
import { steer } from "./steered-loop.js";

/** Calls `fn` with each item, yielding as a marked loop does. Needs no build step. */
export async function yieldyForLoop<T>(
  iterable: Iterable<T>,
  fn: (item: T) => unknown,
  options: LoopOptions = {},
): Promise<void> {
  if (typeof fn !== "function") throw new TypeError("processFn must be a function");
  const loop = steer(undefined, fn.name, LONGEST_STRIDE_WITH_CALLS, options);
  const items = iterate(iterable, loop);
  let done = 0;
  try {
    for (let left = 0; ; left--, done++) {
      if (!loop.allow(left)) left = loop.check() || loop.resume(await loop.pause(done, items));
      const step = done < items.array.length ? { value: items.array[done] } : items.next();
      if (step.done) break;
      fn(step.value as T);
    }
  } catch (error) {
    throw loop.fail(error);
  } finally {
    loop.exit(0, done, items);
  }
}
