import { checkOptions, rankOf, type Priority } from "./options.js";
import type { LoopSignal } from "./signals.js";

/** Aborts, ranks, pauses and resumes the loops that are given its signal. */
export class LoopController {
  readonly #controller = new AbortController();
  readonly signal = this.#controller.signal as AbortSignal & {
    readonly priority: Priority;
    readonly paused: boolean;
  };

  constructor(options: { priority?: Priority | undefined } = {}) {
    this.setPriority(checkOptions(options).priority ?? "user-visible");
    this.resume();
  }

  abort(reason?: unknown): void {
    this.#controller.abort(reason);
  }

  setPriority(priority: Priority): void {
    rankOf(priority);
    this.#change("prioritychange", { priority });
  }

  pause(): void {
    this.#change("pausechange", { paused: true });
  }

  resume(): void {
    this.#change("pausechange", { paused: false });
  }

  #change(event: string, state: Pick<LoopSignal, "priority" | "paused">): void {
    Object.assign(this.signal, state).dispatchEvent(new Event(event));
  }
}
