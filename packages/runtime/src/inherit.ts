import { host } from "./host.js";
import { BACKGROUND, USER_BLOCKING, USER_VISIBLE } from "./thread.js";

/**
 * Finds the priority and the abort of the `scheduler.postTask` task that the caller runs in.
 * Only `scheduler.yield()` inherits them. Its continuation runs just ahead of the tasks of its own
 * priority, so its place among two probes gives that priority away.
 */
export function inheritFromTask(
  onRank: (rank: number) => void,
  onAbort: (reason: unknown) => void,
): void {
  const { scheduler } = host;
  let rankIfNow = USER_BLOCKING;
  let rank = BACKGROUND;
  if (scheduler?.yield?.().then(() => (rank = rankIfNow), onAbort)) {
    scheduler.postTask?.(() => (rankIfNow = USER_VISIBLE), { priority: "user-blocking" });
    scheduler.postTask?.(() => onRank(rank));
  }
}
