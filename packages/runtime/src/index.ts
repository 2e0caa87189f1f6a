export { configure } from "./configure.js";
export { LoopController } from "./controller.js";
export { drain } from "./drain.js";
export { inspect, type SuspendedLoop } from "./inspect.js";
export type { ConfigureOptions, LoopOptions, Priority, Progress, Scheduler } from "./options.js";
export { runWith } from "./run-with.js";
export type { Stall } from "./stall-watcher.js";
export { watchStalls, type WatchStallsOptions } from "./watch-stalls.js";
export { yieldyForLoop, yieldyForLoop as default } from "./yieldy-for-loop.js";
