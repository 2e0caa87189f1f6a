export * from "./index.js";
export { default } from "./index.js";

// What compiled code imports. Libraries publish that code, so these keep working for good.
export { iterate } from "./items.js";
export { enter } from "./loop.js";
export { steer } from "./steered-loop.js";
