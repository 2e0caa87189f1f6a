// Finds the other JavaScript hosts that test/versions installs, and waits for their servers to start.
import { once } from "node:events";
import { existsSync, readdirSync } from "node:fs";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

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

export async function freePort() {
  const server = createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** Waits until the process `child` listens on `port` of the loopback address. */
export async function untilListening(port, child) {
  for (let tries = 0; tries < 600 && child.exitCode === null; tries++) {
    const socket = connect(port, "127.0.0.1");
    const isListening = await once(socket, "connect").then(
      () => true,
      () => false,
    );
    socket.destroy();
    if (isListening) return;
    await sleep(100);
  }
  throw new Error(`${child.spawnargs.join(" ")} did not start to listen.`);
}
