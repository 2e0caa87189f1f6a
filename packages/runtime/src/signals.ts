import type { Priority } from "./options.js";
import type { Job } from "./thread.js";

/** An AbortSignal, which may be a TaskSignal or a LoopController's. */
export interface LoopSignal extends AbortSignal {
  priority?: Priority;
  paused?: boolean;
}

const watchers = /* @__PURE__ */ new WeakMap<LoopSignal, Set<Job>>();

function requeueWatchers(this: LoopSignal): void {
  watchers.get(this)?.forEach((job) => job.requeue());
}

/** All loops on a signal share one listener: Node warns of a leak from the eleventh. */
export function watchSignal(signal: LoopSignal, job: Job, isWatching: boolean): void {
  const jobs = watchers.get(signal) ?? new Set();
  watchers.set(signal, jobs);
  if (isWatching) jobs.add(job);
  else jobs.delete(job);
  ["abort", "prioritychange", "pausechange"].forEach((type) =>
    jobs.size
      ? signal.addEventListener(type, requeueWatchers)
      : signal.removeEventListener(type, requeueWatchers),
  );
}
