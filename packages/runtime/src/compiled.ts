// What compiled code uses of the runtime. Libraries publish that code, so none of this may change.
import type { LoopOptions } from "./options.js";

export interface CompiledLoop {
  /** The iterations that may run before the next `check`. */
  left: number;
  /** Sets `left`. If that is 0, returns a turn to await before checking again. Throws on abort. */
  check(done: number, items?: CompiledItems): Promise<void> | undefined;
  /** Notes that the loop ends by throwing `error`, and returns it. */
  fail(error: unknown): unknown;
  /** Ends the loop, and closes `items`. */
  exit(left: number, done: number, items?: CompiledItems): void;
}

export interface CompiledSteeredLoop extends CompiledLoop {
  /** Returns `left`, or 0 if the loop is aborted or paused. */
  allow(left: number): number;
}

export interface CompiledItems {
  /** The source, if it can be indexed, and otherwise null. */
  array: unknown;
  /** Whether leaving the loop now must close the iterator. To be set after each step. */
  open?: boolean;
  /** The iterator to take the next step on. */
  cursor(): Iterator<unknown>;
  /** Follows a loop whose `array` ran out. */
  end(): void;
  /** Closes the iterator for an inner loop that ends by throwing `error`, and returns it. */
  fail(error: unknown): unknown;
  close(): void;
}

/**
 * - `pace`: an empty object, kept for all runs of the same marked loop.
 * - `name`: the enclosing function's.
 * - `longestStride`: the most iterations between two clock reads.
 */
export type Start<Loop> = (
  pace: object,
  name: string,
  longestStride: number,
  options?: LoopOptions,
) => Loop;

export type Iterate = (source: Iterable<unknown>, loop: CompiledLoop) => CompiledItems;
