// Finds the other JavaScript hosts that test/versions installs, for the tests and the benchmark.
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";

const installed = join(import.meta.dirname, "../test/versions/node_modules");

/** Install scripts are off, so each executable is still in the package for this platform. */
function findExecutable(name, setting, scope, pathInPackage) {
  const folder = join(installed, scope);
  const packages = existsSync(folder) ? readdirSync(folder).sort() : [];
  const candidates = process.env[setting]
    ? [process.env[setting]]
    : packages.map((each) => join(folder, each, pathInPackage));
  const path = candidates.find((candidate) => existsSync(candidate));
  if (path) return path;
  throw new Error(
    `No ${name} found: run \`node scripts/ready.mjs --versions\`, or set ${setting} to its executable.`,
  );
}

export const findBun = () => findExecutable("Bun", "YIELDY_BUN", "@oven", "bin/bun");
export const findDeno = () => findExecutable("Deno", "YIELDY_DENO", "@deno", "deno");
export const findWorkerd = () =>
  findExecutable("workerd", "YIELDY_WORKERD", "@cloudflare", "bin/workerd");
export const findPnpm = () => findExecutable("pnpm", "YIELDY_PNPM", "@pnpm", "pnpm");
