// Fails if one marked loop with its runtime has outgrown its limit.
import { size } from "./suites/size.mjs";
import { ONE_LOOP_LIMIT } from "./targets.mjs";

const { oneLoop, wholeRuntime } = size();
console.log(`One marked loop with its runtime: ${oneLoop} B gzipped (limit ${ONE_LOOP_LIMIT})`);
console.log(`The whole runtime: ${wholeRuntime} B gzipped`);
if (oneLoop > ONE_LOOP_LIMIT) process.exitCode = 1;
