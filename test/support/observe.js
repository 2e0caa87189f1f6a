import { inspect } from "node:util";

/** Runs `run(log)`. Returns what can be seen of it, and how often the event loop turned meanwhile. */
export async function observe(run) {
  const events = [];
  const show = (value) => inspect(value, { depth: 5 });
  let turns = 0;
  let timer = setImmediate(function count() {
    turns++;
    timer = setImmediate(count);
  });
  let outcome;
  try {
    outcome = `returned ${show(await run((...values) => void events.push(show(values))))}`;
  } catch (error) {
    outcome = `threw ${error instanceof Error ? error.name : show(error)}`;
  }
  clearImmediate(timer);
  return { seen: { outcome, events }, turns };
}

export const nextTask = () => new Promise((resolve) => setImmediate(resolve));

export const range = (length) => Array.from({ length }, (_, index) => index);

/** A clock and a task queue that move only when told to. */
export function manualScheduler() {
  const tasks = [];
  return {
    time: 0,
    tasks,
    now() {
      return this.time;
    },
    schedule: (work) => void tasks.push(work),
    /** Runs the queued tasks and then their microtasks, up to `rounds` times. A round is one turn. */
    async run(rounds = Infinity) {
      await nextTask();
      for (let round = 0; round < rounds && tasks.length; round++) {
        for (const task of tasks.splice(0)) task();
        await nextTask();
      }
    },
  };
}
