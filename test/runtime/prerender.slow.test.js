import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/compile.js";
import { setUp } from "../support/docs.js";
import { execute, project } from "../support/project.js";

const page = (directive, mark) => `
  async function count() {
    ${directive}
    const items = [];
    // @yieldy ${mark}
    for (let item = 0; item < 200; item++) items.push(item);
    return items.length;
  }
  export default async function Page() { return <output>{await count()}</output>; }`;

test("Next prerenders a short loop under cacheComponents, and one that yields in a cached function", async () => {
  const directory = project({
    "package.json": "{}",
    "documented.mjs": setUp("Next.js")["next.config.mjs"],
    "next.config.mjs": `import config from "./documented.mjs";
      export default { ...config, cacheComponents: true, turbopack: { ...config.turbopack, root: ${JSON.stringify(ROOT)} } };`,
    "app/layout.jsx":
      "export default function Layout({ children }) { return <html><body>{children}</body></html>; }",
    // A budget that a busy machine cannot spend.
    "app/short/page.jsx": page("", "budget=60000"),
    "app/cached/page.jsx": page('"use cache";', "budget=0"),
  });
  const next = join(ROOT, "node_modules/next/dist/bin/next");
  await execute(process.execPath, [next, "build"], directory, { NEXT_TELEMETRY_DISABLED: "1" });
  for (const name of ["short", "cached"]) {
    const html = readFileSync(join(directory, `.next/server/app/${name}.html`), "utf8");
    expect(html).toContain("<output>200</output>");
  }
});
