// Runs the benchmark and prints its tables. docs/performance.md has the method and the flags.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { ENGINES, ROOT } from "./engines.mjs";
import { tablesOf, writeDocs } from "./report.mjs";
import { blocking } from "./suites/blocking.mjs";
import { build, largeFiles } from "./suites/build.mjs";
import { entry } from "./suites/entry.mjs";
import { memory } from "./suites/memory.mjs";
import { mixes } from "./suites/mixes.mjs";
import { server } from "./suites/server.mjs";
import { size } from "./suites/size.mjs";
import { smoothness } from "./suites/smoothness.mjs";
import { throughput } from "./suites/throughput.mjs";

const ON_EACH_ENGINE = { throughput, smoothness, blocking, mixes, entry, server, memory };
const ONCE = { size, build, largeFiles };

const { values: flags } = parseArgs({
  options: {
    suites: { type: "string", default: Object.keys({ ...ON_EACH_ENGINE, ...ONCE }).join() },
    engines: { type: "string", default: Object.keys(ENGINES).join() },
    workloads: { type: "string", default: "" },
    rounds: { type: "string", default: "5" },
    "no-peers": { type: "boolean", default: false },
    write: { type: "boolean", default: false },
  },
});

function choose(flag, known) {
  const names = flags[flag].split(",");
  const unknown = names.find((name) => !(name in known));
  if (unknown !== undefined)
    throw new Error(`--${flag} has no "${unknown}". Choose from ${Object.keys(known).join(", ")}.`);
  return names;
}

const suites = choose("suites", { ...ON_EACH_ENGINE, ...ONCE });
const perEngine = suites.filter((name) => name in ON_EACH_ENGINE);
const settings = {
  rounds: Number(flags.rounds),
  peers: !flags["no-peers"],
  workloads: new RegExp(flags.workloads),
};
if (!(settings.rounds >= 1)) throw new Error("--rounds takes a number, 1 or more.");
if (
  flags.write &&
  process.argv.slice(2).some((flag) => /^--(?:suites|engines|workloads|no-peers)/.test(flag))
) {
  throw new Error("--write records a whole run. Leave out the flags that narrow it.");
}
const results = {};

for (const engineName of perEngine.length ? choose("engines", ENGINES) : []) {
  const engine = await ENGINES[engineName]();
  try {
    for (const suite of perEngine.filter((name) => engine.suites?.includes(name) ?? true)) {
      console.error(`${suite} on ${engine.version}`);
      const result = await ON_EACH_ENGINE[suite](engine, settings);
      if (result !== undefined) (results[suite] ??= {})[engine.version] = result;
    }
  } finally {
    await engine.close();
  }
}
for (const suite of suites.filter((name) => name in ONCE)) {
  console.error(suite);
  results[suite] = await ONCE[suite]();
}

mkdirSync(join(ROOT, ".scratch"), { recursive: true });
writeFileSync(join(ROOT, ".scratch/bench.json"), JSON.stringify(results));
console.log(Object.values(tablesOf(results)).join("\n\n"));
if (flags.write) await writeDocs(results);
