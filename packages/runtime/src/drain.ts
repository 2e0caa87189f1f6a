import { checkOptions, PRIORITIES, type Priority } from "./options.js";
import { joinThread } from "./thread.js";

/**
 * Lets the loops of `priority` and above run without yielding, and resolves when they have ended.
 * A paused loop stays paused and is not waited for.
 */
export async function drain(priority: Priority = "background"): Promise<void> {
  checkOptions({ priority });
  const rank = PRIORITIES.indexOf(priority);
  const { drains, queues, jobs } = joinThread();
  drains.push(rank);
  queues.slice(0, rank + 1).forEach((queue) => queue.jobs.forEach((job) => job.wake()));
  // The set is live, so this also meets the loops that start meanwhile.
  for (const job of jobs) {
    if (!job.paused && job.rank() <= rank) {
      await (job.ended ??= new Promise((resolve) => (job.onEnd = resolve)));
    }
  }
  drains.splice(drains.indexOf(rank), 1);
}
