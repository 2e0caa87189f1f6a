import { host } from "./host.js";
import type { Loop } from "./loop.js";
import { BACKGROUND, USER_BLOCKING, USER_VISIBLE } from "./tuning.js";

/**
 * Gives a loop the priority and the abort of the `scheduler.postTask` task that it runs in. Only
 * `scheduler.yield()` inherits them. Its continuation runs just ahead of the tasks of its own
 * priority, so its place among two probes gives that priority away.
 */
export function inheritFromTask(loop: Loop): void {
  const { scheduler } = host;
  let rankIfNow = USER_BLOCKING;
  let rank = BACKGROUND;
  const continuation = scheduler?.yield?.().then(
    () => (rank = rankIfNow),
    (reason: unknown) => {
      loop.abortedBy = { reason };
      loop.wake();
    },
  );
  if (!continuation) return;
  scheduler!.postTask?.(() => (rankIfNow = USER_VISIBLE), { priority: "user-blocking" });
  scheduler!.postTask?.(() => {
    loop.inheritedRank = rank;
    loop.requeue();
  });
}
