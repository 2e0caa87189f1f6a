import { build } from "esbuild";
import { afterAll, beforeAll, describe } from "vitest";
import yieldy from "yieldy/esbuild";
import { BROWSER_NAMES, findBrowser, launch, serve } from "../../scripts/browsers.mjs";
import { ROOT } from "./compile.js";

export async function bundle(contents, options) {
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: ROOT },
    bundle: true,
    write: false,
    globalName: "app",
    plugins: [yieldy()],
    ...options,
  });
  return outputFiles[0].text;
}

/** Declares the same tests for each browser that is installed. */
export function inEachBrowser(declare, names = BROWSER_NAMES) {
  for (const name of names) {
    describe.skipIf(!findBrowser(name))(name, () => {
      const files = {
        "/": '<!doctype html><body><input><button>Go</button><script src="/app.js"></script>',
      };
      let browser;
      let server;
      beforeAll(async () => ([browser, server] = await Promise.all([launch(name), serve(files)])));
      afterAll(() => (server?.close(), browser?.close()));

      async function visit(url) {
        const page = await browser.newPage();
        await page.goto(url);
        return page;
      }

      /** Opens a page whose script is the module `source`, with its exports as `app`. */
      async function open(source, options) {
        files["/app.js"] = await bundle(source, options);
        return visit(server.url);
      }

      /** Returns what the module's `main` resolves to. */
      async function run(source, options) {
        const page = await open(source, options);
        return page.evaluate("(async () => app.main())()").finally(() => page.close());
      }

      declare({ name, files, visit, open, run });
    });
  }
}
