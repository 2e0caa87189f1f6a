import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./compile.js";

/** The code blocks under a heading of a page, so that tests run what the docs print. */
export function snippets(page, heading) {
  const sections = readFileSync(join(ROOT, page), "utf8").split(/^#+ /m);
  const section = sections.find((text) => text.startsWith(`${heading}\n`));
  if (!section) throw new Error(`${page} has no heading "${heading}".`);
  return Array.from(section.matchAll(/^```\w+\n([^]*?)^```/gm), (match) => match[1]);
}

/** The blocks under a heading that open with a comment naming their file, by that name. */
export function filesIn(page, heading) {
  const named = snippets(page, heading).map((code) => [/^\/\/ (\S+\.\w+)\n/.exec(code)?.[1], code]);
  return Object.fromEntries(named.filter(([name]) => name));
}

export const setUp = (tool) => filesIn("docs/setup.md", tool);
