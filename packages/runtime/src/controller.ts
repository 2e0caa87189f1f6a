import { checkOptions, type Priority } from "./options.js";
import type { LoopSignal } from "./signals.js";

/** Aborts, ranks, pauses and resumes the loops that are given its signal. */
export class LoopController {
  declare readonly signal: AbortSignal & { readonly priority: Priority; readonly paused: boolean };
  declare readonly abort: (reason?: unknown) => void;

  constructor(options: { priority?: Priority | undefined } = {}) {
    const controller = new AbortController();
    this.signal = controller.signal as this["signal"];
    this.abort = (reason) => controller.abort(reason);
    change(this, { priority: checkOptions(options).priority ?? "user-visible", paused: false });
  }

  setPriority(priority: Priority): void {
    change(this, checkOptions({ priority }));
  }

  pause(): void {
    change(this, { paused: true });
  }

  resume(): void {
    change(this, { paused: false });
  }
}

/** Loops already listen for a TaskSignal's event, and a pause is a change of priority to them. */
function change({ signal }: LoopController, state: Pick<LoopSignal, "priority" | "paused">): void {
  Object.assign(signal, state).dispatchEvent(new Event("prioritychange"));
}
