import { postTask } from "./tasks.js";
import { thread, type Thread } from "./thread.js";
import { MOST_TURNS_SKIPPED } from "./tuning.js";

export function closeSlice(): void {
  thread.epoch++;
  thread.stalls = 0;
  thread.sliceStart = undefined;
}

/**
 * Of the tasks posted in one epoch only the first acts. So any loop may post one, and a task that
 * the host drops, as Cloudflare does when a request ends, holds up no later loop.
 */
function endingEpoch(step: () => void): () => void {
  const { epoch } = thread;
  return () => {
    if (epoch !== thread.epoch) return;
    closeSlice();
    step();
  };
}

function giveTurn(): void {
  let chosen: Thread["queues"][number] | undefined;
  thread.queues.forEach((queue) => {
    if (queue.jobs.size && (!chosen || ++queue.skips > MOST_TURNS_SKIPPED)) chosen = queue;
  });
  if (chosen) {
    chosen.skips = 0;
    chosen.jobs.values().next().value?.wake();
  }
}

/** A second task, because timers and I/O that came due in the slice queue behind the first. */
function postTurn(): void {
  if (thread.queues.some((queue) => queue.jobs.size)) postTask(endingEpoch(giveTurn), true);
}

/** Closes the slice once the host has had the thread back, and wakes the next waiting loop. */
export function requestTurn(): void {
  const { scheduler } = thread.defaults;
  if (scheduler) scheduler.schedule(endingEpoch(giveTurn));
  else postTask(endingEpoch(postTurn));
}
