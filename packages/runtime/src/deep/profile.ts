// A generator costs tens of nanoseconds a call, and cannot be inlined. So a function whose calls have
// all been short is called as written. That never changes a result, but a long call would then block.
import { CALLS_BEFORE_TRUST, MOST_STEPS_OF_SHORT_CALL, PLAIN_CALLS_PER_SAMPLE } from "../tuning.js";
import type { Run } from "./run.js";

/** How much work an argument could stand for, as far as that can be told without running any code. */
function sizeOf(value: unknown): number {
  if (typeof value === "number") return Math.abs(value);
  if (typeof value === "string") return value.length;
  return 0;
}

/** What one run has seen of the calls of one function. */
export class Profile {
  declare readonly token: object;
  /** The short calls in a row that have not paused. */
  declare shortCalls: number;
  declare mostSteps: number;
  declare largestArgument: number;

  constructor(token: object) {
    this.token = token;
    this.shortCalls = this.mostSteps = this.largestArgument = 0;
  }

  allowsPlainCall(args: unknown[]): boolean {
    if (this.shortCalls < CALLS_BEFORE_TRUST) return false;
    for (let index = 0; index < args.length; index++)
      if (sizeOf(args[index]) > 2 * this.largestArgument) return false;
    return ++this.shortCalls % PLAIN_CALLS_PER_SAMPLE !== 0;
  }

  note(steps: number, hasPaused: boolean, args: unknown[]): void {
    if (this.mostSteps > MOST_STEPS_OF_SHORT_CALL) return;
    this.mostSteps = Math.max(this.mostSteps, steps >>> 0);
    this.shortCalls =
      hasPaused || this.mostSteps > MOST_STEPS_OF_SHORT_CALL ? 0 : this.shortCalls + 1;
    for (let index = 0; index < args.length; index++) {
      const size = sizeOf(args[index]);
      if (size > this.largestArgument && size < Infinity) this.largestArgument = size;
    }
  }
}

/** The profiles of one run. Each run starts afresh, as its input may be nothing like the last one's. */
export interface Profiles {
  /** Stands for the run in its profiles, which outlive it. */
  token: object;
  bySite: Map<unknown, Profile>;
}

/** `last` is the one that the caller had before, to spare it the lookup. */
export function profileIn(run: Run, site: unknown, last: Profile | undefined): Profile {
  const { token, bySite } = (run.profiles ??= { token: {}, bySite: new Map<unknown, Profile>() });
  if (last?.token === token) return last;
  if (!bySite.has(site)) bySite.set(site, new Profile(token));
  return bySite.get(site)!;
}
