import { inspect } from "node:util";
import fc from "fast-check";
import { configure } from "yieldy";
import { EACH_EMITTER, require } from "../support/compile.js";
import { PRELUDE, programs } from "./programs.js";

const runtime = require("yieldy/runtime");
const hasUsing = Number(process.versions.node.split(".")[0]) >= 24;

function instantiate(code) {
  const compilerOptions = { target: "es2022", alwaysStrict: false, ignoreDeprecations: "6.0" };
  const script =
    hasUsing || !code.includes("using ")
      ? code
      : require("typescript").transpileModule(code, { compilerOptions }).outputText;
  return new Function(
    "exports",
    "require",
    "log",
    `${PRELUDE}\n{ ${script} }\nreturn exports.run();`,
  );
}

export async function eventsOf(program, events = []) {
  const log = (...values) =>
    void events.push(
      values.map((value) => (typeof value === "string" ? value : inspect(value))).join(" "),
    );
  try {
    log("returned", await program({}, () => runtime, log));
  } catch (error) {
    log("threw", error.name ?? error);
  }
  return events.join("\n");
}

/** Sets how loops yield. Returns a function that says how many tasks they have asked for. */
export function yieldBy(mode, seed, beforeTask) {
  let time = 0;
  let tasks = 0;
  // Mostly no time passes, so that strides grow, and then a whole budget does.
  const now = () =>
    (time += ((seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) >>> 16) % 3 ? 0.01 : 1);
  const schedule = (work) => {
    const task = ++tasks;
    setImmediate(() => (beforeTask?.(task), work()));
  };
  configure({
    scheduler: { now, schedule },
    budget: { never: Infinity, always: 0, randomly: 1 }[mode],
  });
  return () => tasks;
}

/** The property that a marked program does what the plain one does. `tamper` may damage the output. */
export const meansTheSame = (tamper = (code) => code) =>
  fc.asyncProperty(programs, fc.noShrink(fc.nat()), async ({ marked, plain }, seed) => {
    const expected = await eventsOf(instantiate(plain));
    for (const [emitter, compile] of EACH_EMITTER) {
      const program = instantiate(tamper(compile(marked, { filename: "input.cjs" })));
      for (const mode of ["never", "always", "randomly"]) {
        const countTasks = yieldBy(mode, seed);
        const events = await eventsOf(program);
        if (events !== expected)
          throw new Error(`${emitter}, ${mode} yielding:\n${events}\n\nbut plain:\n${expected}`);
        if (mode !== "randomly" && countTasks() > 0 !== (mode === "always"))
          throw new Error(`${emitter} did not ${mode} yield`);
      }
    }
  });
