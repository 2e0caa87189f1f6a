/** An iterator's `next` can be as slow as any call, whatever the loop's body looks like. */
export const LONGEST_STRIDE_WITH_CALLS = 64;
const NO_ITEMS: ArrayLike<unknown> = [];

interface WithLookup {
  __lookupGetter__(key: string): unknown;
}

/** A method that was replaced before this module loaded matches nothing. */
const ifNative = (method: unknown): unknown => /\[native code]/.test(`${method}`) && method;

const builtIn = /* @__PURE__ */ (() => ({
  arrayValues: ifNative([].values),
  typedValues: ifNative(Int8Array.prototype.values),
  typedLength: (Int8Array.prototype as unknown as WithLookup).__lookupGetter__("length"),
  arrayNext: ifNative([].values().next),
  setNext: ifNative(new Set().values().next),
  mapNext: ifNative(new Map().values().next),
}))();

function expectObject<T>(value: T): T {
  if (Object(value) !== value) throw new TypeError("iterator result is not an object");
  return value;
}

/**
 * The items of a `for…of`. Compiled code takes `array[index]` while the index is within its length,
 * and `cursor().next()` after that.
 */
export class Items {
  readonly source: unknown;
  /** The source itself where indexing it cannot be told from iterating it, and otherwise empty. */
  readonly array: ArrayLike<unknown> = NO_ITEMS;

  readonly #iterator: Iterator<unknown>;
  readonly #next: Iterator<unknown>["next"];
  readonly #isCollection: boolean = false;
  /** Whether leaving the loop now must close the iterator. */
  #isOpen = true;

  constructor(source: Iterable<unknown>, loop: { longestStride: number }) {
    const method = (source as Iterable<unknown> | undefined)?.[Symbol.iterator];
    if (typeof method !== "function") throw new TypeError(`${typeof source} is not iterable`);
    const iterator = expectObject(method.call(source));
    const { next } = iterator;
    this.source = source;
    this.#iterator = iterator;
    this.#next = next;

    const isIndexable =
      next === builtIn.arrayNext &&
      (method === builtIn.arrayValues
        ? Array.isArray(source)
        : method === builtIn.typedValues &&
          (source as unknown as WithLookup).__lookupGetter__("length") === builtIn.typedLength);
    const isCollection = next === builtIn.setNext || next === builtIn.mapNext;
    if (!(isIndexable || isCollection) || "return" in iterator) {
      loop.longestStride = LONGEST_STRIDE_WITH_CALLS;
    } else if (isIndexable) {
      this.array = source as unknown as ArrayLike<unknown>;
    } else {
      this.#isCollection = true;
      this.#isOpen = false;
    }
  }

  /** Hands out a Set's or Map's own iterator, as engines inline its `next` at the call site. */
  cursor(): Iterator<unknown> {
    return this.#isCollection && this.#iterator.next === this.#next ? this.#iterator : this;
  }

  next(): IteratorResult<unknown> {
    // An iterator that has ended, or has itself thrown, is not closed.
    this.#isOpen = false;
    if (this.array === NO_ITEMS) {
      const step = expectObject(this.#next.call(this.#iterator));
      if (!step.done) {
        const { value } = step;
        this.#isOpen = true;
        return { done: false, value };
      }
    } else if (!Array.isArray(this.array)) {
      // Throws if the typed array ran out because its buffer was detached.
      this.#next.call(this.#iterator);
    }
    return { done: true, value: undefined };
  }

  /** Closes the iterator for a loop that ends by throwing `error`, and returns it. */
  fail(error: unknown): unknown {
    this.close(true);
    return error;
  }

  close(hasFailed?: boolean): void {
    if (!this.#isOpen) return;
    this.#isOpen = false;
    try {
      const close = this.#iterator.return;
      if (close != null) expectObject(close.call(this.#iterator));
    } catch (error) {
      // The loop's own error wins.
      if (!hasFailed) throw error;
    }
  }
}

export const iterate = (source: Iterable<unknown>, loop: { longestStride: number }): Items =>
  new Items(source, loop);
