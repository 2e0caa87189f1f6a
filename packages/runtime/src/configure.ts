import { checkOptions, LOOP_RULES, type ConfigureOptions, type Scheduler } from "./options.js";
import { listRuns } from "./roster.js";
import { closeSlice } from "./slice.js";
import { steerAllLoops } from "./steered-loop.js";
import { thread } from "./thread.js";

/** Sets defaults for the loops that start from now on. `undefined` restores a built-in default. */
export function configure(options: ConfigureOptions): void {
  steerAllLoops();
  const settings = checkOptions(options, {
    ...LOOP_RULES,
    scheduler: [
      "object",
      ({ now, schedule }: Partial<Scheduler>) => now && schedule,
      "{ now, schedule }",
    ],
  });
  thread.defaults = { ...thread.defaults, ...settings };
  if ("scheduler" in options) {
    // The old clock's readings and the old queue's tasks no longer count.
    closeSlice();
    listRuns();
    thread.jobs.forEach((job) => job.requeue());
  }
}
