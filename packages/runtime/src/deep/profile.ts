// A generator costs tens of nanoseconds a call, and cannot be inlined. So a function whose calls have
// all been short is called as written. That never changes a result, but a long call would then block.
import { CALLS_BEFORE_TRUST, MOST_STEPS_OF_SHORT_CALL, PLAIN_CALLS_PER_SAMPLE } from "../tuning.js";

/** How much work a count, a text or a typed array could stand for. */
function sizeOf(value: unknown): number {
  if (typeof value === "number") return Math.abs(value);
  if (typeof value === "string") return value.length;
  return ArrayBuffer.isView(value) ? value.byteLength : 0;
}

/** Whether a value could stand for any amount of work. Its length is not read, as a Proxy would see that. */
function mayHoldWork(value: unknown): boolean {
  if (typeof value !== "object") return typeof value === "function";
  try {
    return Array.isArray(value) || value instanceof Map || value instanceof Set;
  } catch {
    // A revoked Proxy.
    return false;
  }
}

/** What one run has seen of the calls of one function. */
export class Profile {
  /** The short calls in a row that have not paused. */
  private shortCalls = 0;
  private hasBeenLong = false;
  /** A running mean, which each call as written takes off the countdown. */
  usualSteps = 0;
  private largestSize = 0;
  /** The first arguments of the last call that went to the copy. */
  private readonly last: Record<"a" | "b" | "c" | "d", unknown> = {
    a: null,
    b: null,
    c: null,
    d: null,
  };

  allowsPlainCall(a?: unknown, b?: unknown, c?: unknown, d?: unknown): boolean {
    if (this.shortCalls < CALLS_BEFORE_TRUST) return false;
    const { last } = this;
    const isFamiliar =
      this.isLike(a, last.a) &&
      this.isLike(b, last.b) &&
      this.isLike(c, last.c) &&
      this.isLike(d, last.d);
    if (isFamiliar && ++this.shortCalls % PLAIN_CALLS_PER_SAMPLE) return true;
    last.a = a;
    last.b = b;
    last.c = c;
    last.d = d;
    return false;
  }

  note(steps: number, hasPaused: boolean): void {
    this.hasBeenLong ||= steps > MOST_STEPS_OF_SHORT_CALL;
    const isShort = !hasPaused && !this.hasBeenLong;
    if (isShort) this.usualSteps += (steps - this.usualSteps) >> 3;
    this.shortCalls = isShort ? this.shortCalls + 1 : 0;
  }

  /** Whether an argument gives no sign of more work than those of the calls that were short. */
  private isLike(value: unknown, last: unknown): boolean {
    if (value === last) return true;
    const size = sizeOf(value);
    if (!(size > 2 * this.largestSize)) return !mayHoldWork(value);
    if (size < Infinity) this.largestSize = size;
    return false;
  }
}

/** The profiles of one run. Each run starts afresh, as its input may be nothing like the last one's. */
export class Profiles {
  /** Stands for these in a function's form, which must not keep them, or the arguments in them, alive. */
  readonly token = {};
  readonly list: Profile[] = Object.setPrototypeOf([], null) as Profile[];
  private readonly slots = new Map<unknown, number>();

  slotOf(site: unknown): number {
    const { list, slots } = this;
    if (!slots.has(site)) {
      slots.set(site, list.length);
      list[list.length] = new Profile();
    }
    return slots.get(site)!;
  }
}
