// An engine runs a script's `main` in a fresh process or page, and returns what it resolves to.
import { execFile, execFileSync } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { transformSync } from "@babel/core";
import { buildSync } from "esbuild";
import yieldy from "yieldy/babel";
import { launch, serve } from "../scripts/browsers.mjs";
import { findDeno } from "../scripts/hosts.mjs";
import { findNode24 } from "../scripts/node24.mjs";

export const ROOT = join(import.meta.dirname, "..");

export const compile = (source) =>
  transformSync(source, { configFile: false, babelrc: false, plugins: [yieldy] }).code;

/** Compiles a module with the real plugin, and bundles it into a script that defines `bench`. */
export function bundle(source) {
  const { outputFiles } = buildSync({
    stdin: { contents: compile(source), resolveDir: ROOT },
    bundle: true,
    write: false,
    format: "iife",
    globalName: "bench",
    define: { "process.env.NODE_ENV": '"production"' },
    logLevel: "error",
  });
  return outputFiles[0].text;
}

function nodeEngine(executable) {
  return {
    command: [executable, "--input-type=commonjs"],
    version: `Node ${execFileSync(executable, ["-p", "process.versions.node"], { encoding: "utf8" }).trim()}`,
    async run(script, input) {
      const running = promisify(execFile)(executable, ["--input-type=commonjs"]);
      running.child.stdin.end(`${script}
        bench.main(${JSON.stringify(input)}).then((result) => process.stdout.write(JSON.stringify(result), () => process.exit()));`);
      return JSON.parse((await running).stdout);
    },
    close() {},
  };
}

/** Only for the server: its engine is Node's, and its event loop is not. */
function denoEngine() {
  const executable = findDeno();
  return {
    command: [executable, "run", "--no-config", "--allow-net=127.0.0.1", "-"],
    version: `Deno ${/[\d.]+/.exec(execFileSync(executable, ["--version"]))[0]}`,
    suites: ["server"],
    close() {},
  };
}

async function browserEngine(name, title, versionPattern = /\d+/) {
  const files = { "/": '<!doctype html><body><input autofocus><script src="/bench.js"></script>' };
  const [browser, server] = await Promise.all([launch(name), serve(files)]);
  return {
    isBrowser: true,
    hasScheduler: name !== "webkit",
    version: `${title} ${versionPattern.exec(await browser.version())[0]}`,
    /** `meanwhile(page, running)` acts as the user does. */
    async run(script, input, meanwhile) {
      files["/bench.js"] = script;
      const page = await browser.newPage();
      try {
        await page.goto(server.url);
        // A new tab keeps both cores busy for a moment.
        await new Promise((resolve) => setTimeout(resolve, 400));
        const running = page.evaluate((value) => globalThis.bench.main(value), input);
        await meanwhile?.(page, running);
        return await running;
      } finally {
        await page.close();
      }
    },
    async close() {
      server.close();
      await browser.close();
    },
  };
}

export const ENGINES = {
  node20: () => nodeEngine(process.execPath),
  node24: () => nodeEngine(findNode24()),
  chromium: () => browserEngine("chromium", "Chromium"),
  firefox: () => browserEngine("firefox", "Firefox"),
  webkit: () => browserEngine("webkit", "WebKitGTK", /\d+\.\d+/),
  deno: denoEngine,
};
