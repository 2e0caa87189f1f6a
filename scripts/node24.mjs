import { existsSync } from "node:fs";
import { join } from "node:path";

/** The Node 24 that test/versions installs on Linux. Elsewhere, YIELDY_NODE24 names one. */
export function findNode24() {
  const installed = join(
    import.meta.dirname,
    `../test/versions/node_modules/node-linux-${process.arch}/bin/node`,
  );
  const path = process.env.YIELDY_NODE24 ?? installed;
  if (!existsSync(path)) throw new Error("No Node 24 found: set YIELDY_NODE24 to its executable.");
  return path;
}
