// The latency that a marked job adds to an HTTP server's other requests, on loopback.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { moduleFor } from "../contestants.mjs";
import { bundle } from "../engines.mjs";
import { alternate, percentile } from "../statistics.mjs";
import { PARSING } from "../workloads.mjs";

const serverOf = (items) => `
  const data = bench.makeInput(${items});
  async function answer(url) {
    if (url.endsWith("/job")) await bench.run(data);
    if (url.endsWith("/idle")) await new Promise((resolve) => setTimeout(resolve, 1000));
    return "ok";
  }
  const announce = ({ port }) => console.log(String(port));
  if (globalThis.Deno) {
    const options = { hostname: "127.0.0.1", port: 0, onListen: announce };
    Deno.serve(options, async ({ url }) => new Response(await answer(url)));
  } else {
    const server = require("node:http").createServer(async ({ url }, response) => response.end(await answer(url)));
    server.listen(0, "127.0.0.1", () => announce(server.address()));
  }`;

/** Sends a request every 10 ms while one to `path` is under way, whether or not the last has returned. */
async function latenciesDuring(url, path) {
  const get = async (target) => {
    const start = performance.now();
    await (await fetch(url + target)).text();
    return performance.now() - start;
  };
  const requests = [];
  const timer = setInterval(() => requests.push(get("/")), 10);
  await get(path).finally(() => clearInterval(timer));
  return Promise.all(requests);
}

export async function server(engine, { rounds, scale }) {
  const samples = await alternate(["plain", "yieldy"], rounds, async (name) => {
    const [executable, ...args] = engine.command;
    const child = spawn(executable, args, {
      env: { ...process.env, DENO_NO_UPDATE_CHECK: "1" },
      stdio: ["pipe", "pipe", "inherit"],
    });
    try {
      child.stdin.end(bundle(moduleFor(name, PARSING)) + serverOf(60_000 * Math.max(scale, 0.1)));
      const url = `http://127.0.0.1:${Number(String(await once(child.stdout, "data")))}`;
      await (await fetch(url)).text();
      return {
        idle: await latenciesDuring(url, "/idle"),
        busy: await latenciesDuring(url, "/job"),
      };
    } finally {
      child.kill();
    }
  });
  const p99 = (name, state) =>
    percentile(
      samples[name].flatMap((run) => run[state]),
      0.99,
    );
  return {
    idle: p99("yieldy", "idle"),
    plain: p99("plain", "busy"),
    yieldy: p99("yieldy", "busy"),
  };
}
