import { requireOtherVersion } from "./compile.js";

export const isVite7 = process.env.YIELDY_TEST_VITE === "7";

/** What to import for the version of Vite that is being tested. */
export const VITE = isVite7 ? requireOtherVersion.resolve("vite") : "vite";

/** A script that runs main.js in the dev server, as a framework runs a page on the server. */
export const devSsrScript = (options = "{}") => `
  import { createServer } from ${JSON.stringify(VITE)};
  import yieldy from "yieldy/vite";
  const server = await createServer({ configFile: false, logLevel: "warn", plugins: [yieldy(${options})], server: { middlewareMode: true, ws: false } });
  await server.ssrLoadModule("/main.js").then(({ done }) => done).finally(() => server.close());`;

/** A script that builds main.js for the server, and runs it. */
export const buildSsrScript = (options = "{}") => `
  import { build } from ${JSON.stringify(VITE)};
  import yieldy from "yieldy/vite";
  await build({ configFile: false, logLevel: "warn", plugins: [yieldy(${options})], build: { ssr: "main.js", outDir: "out" } });
  await import("./out/main.js");`;
