// Build time with yieldy and with the host tool alone, and how it grows with the input.
import { execFileSync } from "node:child_process";
import { transformSync as babel } from "@babel/core";
import { transformSync as swc } from "@swc/core";
import yieldyBabel from "yieldy/babel";
import yieldyRollup from "yieldy/rollup";
import { transformSync as yieldySwc } from "yieldy/swc";
import { alternate, summarize } from "../statistics.mjs";

/** About 25 lines of TypeScript with one loop. */
const unit = (index, mark) => `
  interface Row${index} { id: number; label: string; tags: string[]; score?: number }
  export class Table${index} {
    private rows = new Map<number, Row${index}>();
    constructor(readonly title: string, private limit = 100) {}
    add(row: Row${index}): this {
      if (this.rows.size >= this.limit) throw new RangeError(\`\${this.title} is full\`);
      this.rows.set(row.id, { ...row, tags: row.tags.map((tag) => tag.trim()) });
      return this;
    }
    find(text: string): Row${index}[] {
      return [...this.rows.values()].filter(({ label, tags }) => label.includes(text) || tags.includes(text));
    }
  }
  export async function total${index}(rows: Row${index}[], weights: Record<string, number>) {
    let sum = 0;
    ${mark}
    for (const row of rows) {
      if (row.score === undefined) continue;
      sum += row.score * (weights[row.label] ?? 1);
    }
    return { sum, mean: rows.length ? sum / rows.length : 0 };
  }`;

const file = (loops, markEvery) =>
  Array.from({ length: loops }, (_, index) =>
    unit(index, index % markEvery === 0 ? "// @yieldy" : ""),
  ).join("\n");

const babelOptions = {
  configFile: false,
  babelrc: false,
  compact: false,
  filename: "input.ts",
  sourceMaps: true,
  presets: [
    ["@babel/preset-env", { targets: "defaults", modules: false }],
    "@babel/preset-typescript",
  ],
};
const babelOptionsWithPlugin = { ...babelOptions, plugins: [yieldyBabel] };
const swcOptions = {
  swcrc: false,
  filename: "input.ts",
  sourceMaps: true,
  jsc: { target: "es2022" },
};

const HOSTS = {
  Babel: {
    alone: (source) => babel(source, babelOptions),
    yieldy: (source) => babel(source, babelOptionsWithPlugin),
  },
  SWC: {
    alone: (source) => swc(source, swcOptions),
    yieldy: (source) => yieldySwc(source, swcOptions),
  },
};

function time(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

async function compare(host, source, rounds) {
  for (const build of Object.values(host)) build(source);
  const { alone, yieldy } = await alternate(Object.keys(host), rounds, (name) =>
    time(() => host[name](source)),
  );
  return {
    alone: summarize(alone),
    yieldy: summarize(yieldy),
    ratio: summarize(yieldy.map((ms, round) => ms / alone[round])),
  };
}

export async function build({ scale }) {
  const inputs = {
    "no marks": [file(100, NaN), 30],
    "100 loops, 10 marked": [file(100, 10), 10],
    "100 marked loops": [file(100, 1), 10],
    "1,000 marked loops": [file(1000 * scale, 1), 2],
  };
  const results = {};
  for (const [hostName, host] of Object.entries(HOSTS)) {
    results[hostName] = {};
    for (const [name, [source, rounds]] of Object.entries(inputs)) {
      results[hostName][name] = await compare(host, source, Math.ceil(rounds * scale));
    }
  }
  return results;
}

const withWords = (strings) =>
  `${Array.from({ length: strings }, (_, index) => `const text${index} = "yieldy for (const a of b) {}";`).join("\n")}
  export async function run(items) { yieldy for (const item of items) item(); }`;

export const LARGE_FILES = {
  "1 MB": (scale) => file(Math.round((1e6 * scale) / unit(1000, "// @yieldy").length), 1),
  "10 MB": (scale) => file(Math.round((1e7 * scale) / unit(1000, "// @yieldy").length), 1),
  "`yieldy for` in 1,000 strings": (scale) => withWords(1000 * scale),
  "`yieldy for` in 10,000 strings": (scale) => withWords(10_000 * scale),
};

/** Compiles one large file with its source map. Meant for a process of its own. */
export function compileLargeFile(name, scale) {
  const source = LARGE_FILES[name](scale);
  const { handler } = yieldyRollup().transform;
  handler(file(50, 1), "/warm.ts");
  // Not the peak, which a child process inherits from its parent.
  const before = process.memoryUsage.rss();
  const milliseconds = time(() => handler(source, "/large.ts"));
  return { milliseconds, megabytes: (process.memoryUsage.rss() - before) / 2 ** 20 };
}

export function largeFiles({ scale }) {
  const inOwnProcess = (name) => {
    const script = `import { compileLargeFile } from ${JSON.stringify(import.meta.url)};
      console.log(JSON.stringify(compileLargeFile(${JSON.stringify(name)}, ${scale})));`;
    return JSON.parse(execFileSync(process.execPath, ["--input-type=module"], { input: script }));
  };
  return Object.fromEntries(Object.keys(LARGE_FILES).map((name) => [name, inOwnProcess(name)]));
}
