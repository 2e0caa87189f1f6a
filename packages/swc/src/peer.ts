import { createRequire } from "node:module";
import type * as Swc from "@swc/core";

const load = createRequire(import.meta.url);
let swc: typeof Swc | undefined;

/** Loads @swc/core, which is an optional peer dependency, or says what to install. */
export function loadSwc(): typeof Swc {
  if (swc) return swc;
  try {
    load.resolve("@swc/core");
  } catch (cause) {
    throw new Error(
      "yieldy/swc and yieldy/jest need @swc/core. Install it with: npm install --save-dev @swc/core",
      { cause },
    );
  }
  return (swc = load("@swc/core") as typeof Swc);
}
