// Runs the set-up for Deno and for Cloudflare Workers as printed.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { expect, onTestFinished, test } from "vitest";
import { findDeno, findWorkerd, freePort, untilListening } from "../../scripts/hosts.mjs";
import { link, projectWithTools, shell } from "../node/support.js";
import { setUp, snippets } from "../support/docs.js";
import { checkModule, node, project } from "../support/project.js";

test("Deno", () => {
  const directory = projectWithTools({
    "package.json": '{ "type": "module", "dependencies": { "yieldy": "*" } }',
    "src/main.ts": `${checkModule()} console.log(await check());`,
  });
  link(directory, "bin/deno", findDeno());
  const script = `PATH="$PWD/bin:$PATH"\n${snippets("docs/setup.md", "Deno")[0]}`;
  expect(shell(directory, script, { DENO_NO_UPDATE_CHECK: "1" }).stdout).toMatch(/^6 yielded$/m);
});

test("Cloudflare Workers", async () => {
  const port = await freePort();
  const { main } = JSON.parse(snippets("docs/setup.md", "Cloudflare Workers")[1]);
  const directory = project({
    ...setUp("Cloudflare Workers"),
    "src/worker.ts": `${checkModule().replace("export ", "")}
      export default { fetch: async () => new Response(await check()) };`,
    "config.capnp": `using Workerd = import "/workerd/workerd.capnp";
      const config :Workerd.Config = (
        services = [(name = "app", worker = (
          modules = [(name = "app.js", esModule = embed "${main}")],
          compatibilityDate = "2026-06-01",
        ))],
        sockets = [(name = "http", address = "127.0.0.1:${port}", http = (), service = "app")],
      );`,
  });
  await node(directory, "build.mjs");
  const server = spawn(findWorkerd(), ["serve", "config.capnp"], { cwd: directory });
  const exited = once(server, "exit");
  onTestFinished(() => (server.kill("SIGKILL"), exited));
  await untilListening(port, server);
  expect(await (await fetch(`http://127.0.0.1:${port}`)).text()).toBe("6 yielded");
});
