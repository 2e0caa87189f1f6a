// Fails if a bundle has outgrown its limit.
import { size } from "./suites/size.mjs";
import { SIZE_TARGETS } from "./targets.mjs";

// The whole runtime misses its target, for the reasons in docs/performance.md. This keeps it from growing.
const LIMITS = { ...SIZE_TARGETS, wholeRuntime: 3350 };

for (const [name, bytes] of Object.entries(size())) {
  console.log(`${name}: ${bytes} B (target ${SIZE_TARGETS[name]}, limit ${LIMITS[name]})`);
  if (bytes > LIMITS[name]) process.exitCode = 1;
}
