export const PRIORITIES = ["user-blocking", "user-visible", "background"] as const;

export type Priority = (typeof PRIORITIES)[number];

export interface Progress {
  /** Iterations finished. */
  done: number;
  /** The size of an array, typed array, Set or Map, and otherwise undefined. */
  total: number | undefined;
}

/** A clock in milliseconds and a task queue. An RxJS scheduler is one. */
export interface Scheduler {
  now(): number;
  schedule(work: () => void): unknown;
}

export interface LoopOptions {
  /** Milliseconds of work between yields. 0 yields before every iteration, Infinity never. */
  budget?: number | undefined;
  /** `budget` as `1000 / fps`. */
  fps?: number | undefined;
  /** The budget while the document is hidden. */
  hiddenThreshold?: number | undefined;
  priority?: Priority | undefined;
  signal?: AbortSignal | null | undefined;
  /** Called at each yield and once at the end. */
  progress?: ((progress: Progress) => void) | null | undefined;
  /** What `inspect()` shows. */
  name?: string | undefined;
}

export interface ConfigureOptions extends LoopOptions {
  /** Replaces the clock and the task queue. `undefined` brings back the host's. */
  scheduler?: Scheduler | undefined;
}

/** Options that have been checked, with `fps` turned into `budget`. */
export type Settings = Omit<LoopOptions, "fps">;

/** The type of a value, what else must hold of it, and how an error says so. */
export type Rule = [type: string, holds?: (value: never) => unknown, expected?: string];

const duration: Rule = ["number", (ms: number) => ms >= 0, "a number >= 0"];

export const LOOP_RULES: Record<string, Rule> = {
  budget: duration,
  hiddenThreshold: duration,
  fps: ["number", (fps: number) => fps > 0, "a number > 0"],
  priority: [
    "string",
    (priority: Priority) => PRIORITIES.includes(priority),
    "user-blocking, user-visible or background",
  ],
  signal: ["object", (signal: AbortSignal) => signal.addEventListener, "an AbortSignal"],
  progress: ["function"],
  name: ["string"],
};

export function checkOptions<Options extends LoopOptions>(
  options: Options,
  rules = LOOP_RULES,
): Omit<Options, "fps"> {
  if (!options || typeof options !== "object") {
    throw new TypeError("yieldy: options must be an object");
  }
  for (const key in options) {
    const value = options[key];
    const rule = Object.hasOwn(rules, key) && rules[key];
    if (!rule) throw new TypeError(`yieldy: ${key} is not an option`);
    const [type, holds, expected = `a ${type}`] = rule;
    if (value != null && (typeof value !== type || (holds && !holds(value as never)))) {
      const Failure = typeof value === type && type !== "object" ? RangeError : TypeError;
      throw new Failure(`yieldy: ${key} must be ${expected}`);
    }
  }
  const { fps, budget } = options;
  if (fps && budget != null) throw new TypeError("yieldy: give budget or fps, not both");
  return fps ? { ...options, budget: 1000 / fps } : { ...options };
}

export function rankOf(priority: Priority): number {
  checkOptions({ priority });
  return PRIORITIES.indexOf(priority);
}
