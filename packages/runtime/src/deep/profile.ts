// A generator costs tens of nanoseconds a call, and cannot be inlined. So a function whose calls have
// all been short is called as written. That never changes a result, but a long call would then block.
import { CALLS_BEFORE_TRUST, MOST_STEPS_OF_SHORT_CALL, PLAIN_CALLS_PER_SAMPLE } from "../tuning.js";

/** How much work a count or a text could stand for. */
function sizeOf(value: unknown): number {
  if (typeof value === "number") return Math.abs(value);
  return typeof value === "string" ? value.length : 0;
}

/** Whether a value could stand for any amount of work. Its length is not read, as a Proxy would see that. */
function mayHoldWork(value: unknown): boolean {
  if (typeof value !== "object") return typeof value === "function";
  try {
    return (
      Array.isArray(value) ||
      ArrayBuffer.isView(value) ||
      value instanceof Map ||
      value instanceof Set
    );
  } catch {
    // A revoked Proxy.
    return false;
  }
}

/** What one run has seen of the calls of one function. */
export class Profile {
  /** The short calls in a row that have not paused. */
  private shortCalls = 0;
  mostSteps = 0;
  private largestSize = 0;
  private lastArguments: unknown[] = [];

  allowsPlainCall(args: unknown[]): boolean {
    if (this.shortCalls < CALLS_BEFORE_TRUST) return false;
    const { lastArguments } = this;
    for (let index = 0; index < args.length; index++) {
      const value = args[index];
      if (index < lastArguments.length && value === lastArguments[index]) continue;
      if (sizeOf(value) > 2 * this.largestSize || mayHoldWork(value)) return false;
    }
    return ++this.shortCalls % PLAIN_CALLS_PER_SAMPLE !== 0;
  }

  note(steps: number, hasPaused: boolean, args: unknown[]): void {
    if (this.mostSteps > MOST_STEPS_OF_SHORT_CALL) return;
    this.mostSteps = Math.max(this.mostSteps, steps);
    const isShort = !hasPaused && this.mostSteps <= MOST_STEPS_OF_SHORT_CALL;
    this.shortCalls = isShort ? this.shortCalls + 1 : 0;
    if (!isShort) return;
    this.lastArguments = args;
    for (let index = 0; index < args.length; index++) {
      const size = sizeOf(args[index]);
      if (size > this.largestSize && size < Infinity) this.largestSize = size;
    }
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
