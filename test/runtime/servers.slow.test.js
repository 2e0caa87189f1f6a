// Marked loops on the real server runtimes. Each listens on loopback.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { findBun, findDeno, findWorkerd, freePort, untilListening } from "../../scripts/hosts.mjs";
import { bundle } from "../support/browser.js";
import { writeFiles } from "../support/project.js";

const APP = `
  import { drain, inspect, LoopController, runWith } from "yieldy";
  // @yieldy
  async function until(isDone) { while (!isDone()); }
  // @yieldy budget=0
  async function count(size, fn) { let done = 0; for (; done < size; done++) fn?.(done); return done; }
  // @yieldy
  async function sum(items) { let sum = 0; for (const item of items) sum += item; return sum; }

  const atStartUp = [await sum([1, 2, 3]), await count(3)];
  const state = { isWaiting: false, isReleased: false };

  const routes = {
    startUp: () => atStartUp,
    short: () => sum([1, 2, 3]),
    count: (size) => count(Number(size)),
    async timer() {
      let fired = false;
      setTimeout(() => (fired = true), 20);
      await until(() => fired);
      return fired;
    },
    wait: () => until(() => (state.isWaiting = true) && state.isReleased).then(() => "released"),
    release: () => (state.isReleased = state.isWaiting),
    many: async () => (await Promise.all(Array.from({ length: 200 }, () => count(2)))).length,
    async steered() {
      const controller = new LoopController();
      const seen = [];
      const running = runWith({ signal: controller.signal, name: "job" }, () =>
        count(9, (item) => {
          seen.push(item);
          if (item === 1) controller.pause(), setTimeout(() => controller.resume(), 5);
          if (item === 3) controller.abort("why");
        }),
      ).catch((reason) => reason);
      const listed = inspect().filter(({ name }) => name === "job").length;
      return [await running, seen, listed];
    },
    async hot() {
      const controller = new AbortController(), { signal } = controller;
      signal.addEventListener("abort", (event) => event.stopImmediatePropagation());
      let done = 0;
      try {
        // @yieldy signal=signal budget=60000
        while (true) if (++done === 300_007) controller.abort();
      } catch { return done; }
    },
    async drained() {
      let done = 0, yields = 0;
      void runWith({ progress: (report) => report.done < 500 && yields++ }, () => count(500, () => done++));
      await drain();
      return [done, yields];
    },
  };

  async function fetch({ url }) {
    const [, route, argument] = new URL(url).pathname.split("/");
    return Response.json(await routes[route](argument));
  }`;

const workerd = (date, flags) => (port) => ({
  command: [findWorkerd(), "serve", "config.capnp"],
  ending: "export default { fetch };",
  files: {
    "config.capnp": `using Workerd = import "/workerd/workerd.capnp";
      const config :Workerd.Config = (
        services = [(name = "app", worker = (
          modules = [(name = "app.js", esModule = embed "app.js")],
          compatibilityDate = "${date}",
          compatibilityFlags = ${JSON.stringify(flags)},
        ))],
        sockets = [(name = "http", address = "127.0.0.1:${port}", http = (), service = "app")],
      );`,
  },
});

const HOSTS = {
  Bun: (port) => ({
    command: [findBun(), "app.js"],
    ending: `Bun.serve({ hostname: "127.0.0.1", port: ${port}, fetch });`,
  }),
  Deno: (port) => ({
    command: [findDeno(), "run", "--no-config", "--allow-net=127.0.0.1", "app.js"],
    ending: `Deno.serve({ hostname: "127.0.0.1", port: ${port}, onListen() {} }, fetch);`,
  }),
  "workerd 2023-03-01": workerd("2023-03-01", []),
  "workerd 2025-01-01": workerd("2025-01-01", []),
  "workerd 2025-01-01 with nodejs_compat": workerd("2025-01-01", ["nodejs_compat"]),
  "workerd 2026-06-01": workerd("2026-06-01", []),
  "workerd 2026-06-01 with nodejs_compat": workerd("2026-06-01", ["nodejs_compat"]),
};

describe.each(Object.entries(HOSTS))("%s", (_, setUp) => {
  let port, folder, server;
  let errors = "";

  async function get(path) {
    const options = { signal: AbortSignal.timeout(60_000) };
    const response = await fetch(`http://127.0.0.1:${port}/${path}`, options);
    expect(response.status, errors).toBe(200);
    return response.json();
  }

  beforeAll(async () => {
    port = await freePort();
    folder = mkdtempSync(join(tmpdir(), "yieldy-"));
    const { command, ending, files } = setUp(port);
    const script = await bundle(APP + ending, { format: "esm", globalName: undefined });
    writeFiles(folder, { "app.js": script, ...files });
    server = spawn(command[0], command.slice(1), {
      cwd: folder,
      env: { ...process.env, DENO_NO_UPDATE_CHECK: "1" },
      stdio: ["ignore", "ignore", "pipe"],
    });
    server.stderr.on("data", (text) => (errors += text));
    await untilListening(port, server);
  });

  afterAll(async () => {
    if (server?.kill("SIGKILL")) await once(server, "exit");
    rmSync(folder, { recursive: true, force: true });
  });

  test("loops give their results as the module loads", async () => {
    expect(await get("startUp")).toEqual([6, 3]);
  });

  test("a timer runs during a loop", async () => {
    expect(await get("timer")).toBe(true);
  });

  test("requests that yield at once are all answered, and so are those after them", async () => {
    for (let round = 0; round < 3; round++) {
      const paths = ["count/60", "count/15", "short", "timer", "many"];
      expect(await Promise.all(paths.map(get))).toEqual([60, 15, 6, true, 200]);
      expect([await get("short"), await get("count/20")]).toEqual([6, 20]);
    }
    expect(errors).not.toMatch(/different request|hung/);
  });

  test("another request is served during a loop", async () => {
    const waiting = get("wait");
    await expect.poll(() => get("release"), { timeout: 60_000 }).toBe(true);
    expect(await waiting).toBe("released");
  });

  test("a loop can be inspected, paused, resumed and aborted", async () => {
    expect(await get("steered")).toEqual(["why", [0, 1, 2, 3], 1]);
  });

  test("a hot loop stops at an abort, even if a listener hides the event", async () => {
    expect(await get("hot")).toBe(300_007);
  });

  test("drain finishes a loop with no more yields", async () => {
    expect(await get("drained")).toEqual([500, 1]);
  });
});
