import type { CompiledLoop, CompiledSteeredLoop, Enter, Iterate, Start } from "./compiled.js";
import { openItems } from "./items.js";
import { startLoop } from "./loop.js";
import { startSteeredLoop } from "./steered-loop.js";

export * from "./index.js";
export { default } from "./index.js";

/** For compiled code: starts a loop whose marks give no more than a budget. */
export const start: Start<CompiledLoop> = (name, longestStride, options) =>
  startLoop({}, name, longestStride, options);
/** For compiled code: starts a loop whose marks give a priority, signal, progress callback or name. */
export const startSteered: Start<CompiledSteeredLoop> = (name, longestStride, options) =>
  startSteeredLoop({}, name, longestStride, options);
/** For compiled code: opens the source of a `for…of`. */
export const iterate = openItems as Iterate;

/** For code that 0.1.0 compiled: `start`. */
export const enter: Enter<CompiledLoop> = startLoop;
/** For code that 0.1.0 compiled: `startSteered`. */
export const steer: Enter<CompiledSteeredLoop> = startSteeredLoop;
