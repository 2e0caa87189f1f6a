// Fails if one marked loop with its runtime has outgrown its limit.
import { size } from "./suites/size.mjs";
import { ONE_LOOP_TARGET } from "./targets.mjs";

// The bounds on blocking and the care for each host cost more than the target allows. This keeps the bundle from growing.
const ONE_LOOP_LIMIT = 2800;

const { oneLoop, wholeRuntime } = size();
console.log(
  `One marked loop with its runtime: ${oneLoop} B gzipped (target ${ONE_LOOP_TARGET}, limit ${ONE_LOOP_LIMIT})`,
);
console.log(`The whole runtime: ${wholeRuntime} B gzipped`);
if (oneLoop > ONE_LOOP_LIMIT) process.exitCode = 1;
