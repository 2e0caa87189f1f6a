import type { Loop } from "./loop.js";
import type { Scheduler, Settings } from "./options.js";
import { BACKGROUND, USER_BLOCKING, USER_VISIBLE } from "./tuning.js";

/** A loop as the queue, `drain` and `inspect` see it. It may come from another copy of the runtime. */
export interface Job {
  readonly name: string;
  /** Iterations finished at the last check. */
  readonly done?: number;
  readonly paused?: boolean;
  /** Defined while the loop is suspended. */
  readonly proceed?: () => void;
  ended?: Promise<void>;
  onEnd?: () => void;
  /** The index of its priority in `PRIORITIES`. */
  rank(): number;
  /** Puts a suspended loop in the queue that its state now calls for. */
  requeue(): void;
  /** Lets a suspended loop go on. */
  wake(): void;
}

/** Values that follow a call chain. */
export interface Scope {
  /** The options of each enclosing `runWith`, the nearest first. */
  layers?: Settings[];
  /** The active OpenTelemetry context. */
  trace?: unknown;
}

export interface ScopeStorage {
  run<T>(scope: Scope, fn: () => T): T;
  get?(): Scope | undefined;
  getStore?(): Scope | undefined;
}

/**
 * What all loops of one thread share. Every copy and version of the runtime reads this object,
 * so a field may be added here and in `Job`, but none may change its meaning or its short name in
 * mangle.json.
 */
export interface Thread {
  /** Goes up each time the host has had the thread back. */
  epoch: number;
  /** When loops began to hold the thread in this epoch. */
  sliceStart?: number;
  /** Whether the document was hidden then. */
  isHidden?: boolean | undefined;
  /** Clock reads in this epoch that showed no time passing. */
  stalls: number;
  /** The loops that have begun and not ended. */
  jobs: Set<Job>;
  /** For each rank, the loops that wait for a turn and how many turns have passed them by. */
  queues: { jobs: Set<Job>; skips: number }[];
  /** The rank of each `drain` under way. */
  drains: number[];
  defaults: Settings & { scheduler?: Scheduler | undefined };
  storage?: ScopeStorage;
  /** The current scope, on hosts that cannot carry one across an await. */
  scope?: Scope;
  /** Set once `configure` or a scope is in use, so that other bundles can leave steering out. */
  LoopClass?: typeof Loop;
}

/** Defined after `joinThread`, which every entry point calls: importing changes no global. */
export let thread: Thread;

export function joinThread(): Thread {
  // In a list, because Jest empties each global object after a test file, while a task may be pending.
  return (thread ??= ((globalThis as Record<symbol, [Thread]>)[Symbol.for("yieldy")] ??= [
    {
      epoch: 0,
      stalls: 0,
      jobs: new Set(),
      queues: [USER_BLOCKING, USER_VISIBLE, BACKGROUND].map(() => ({ jobs: new Set(), skips: 0 })),
      drains: [],
      defaults: {},
    },
  ])[0]);
}
