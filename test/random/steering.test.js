import { getEventListeners } from "node:events";
import fc from "fast-check";
import { configure, drain, inspect, LoopController, runWith } from "yieldy";
import { expect, test } from "vitest";
import { build } from "../support/compile.js";
import { manualScheduler, range } from "../support/observe.js";
import { settings } from "./settings.js";

const { each } = build(`
  // @yieldy signal=signal
  export async function each(items, fn, signal) { for (const item of items) { const wait = fn(item); if (wait) await wait; } }`);

const index = fc.nat(2);
const priority = fc.constantFrom("user-blocking", "user-visible", "background");
const steering = fc.oneof(
  fc.tuple(fc.constantFrom("abort", "pause", "resume", "resume"), index),
  fc.tuple(fc.constant("setPriority"), index, priority),
  fc.tuple(fc.constant("drain"), priority),
);
const start = fc.tuple(
  fc.constant("start"),
  fc.record({
    own: index,
    outer: fc.option(index),
    size: fc.nat(5),
    budget: fc.constantFrom(0, 2, Infinity),
    awaits: fc.boolean(),
    fromBody: fc.option(steering),
  }),
);
const command = fc.oneof(start, steering, fc.tuple(fc.constant("turns"), fc.nat(3)));

async function play(commands) {
  const clock = manualScheduler();
  configure({ scheduler: clock });
  const controllers = range(3).map(() => new LoopController());
  const loops = [];
  let pendingDrains = 0;

  function steer([name, target, argument]) {
    if (name !== "drain") return controllers[target][name](argument);
    pendingDrains++;
    void drain(target).then(() => pendingDrains--);
  }

  function startLoop({ own, outer, size, budget, awaits, fromBody }) {
    const signals = [controllers[own].signal, controllers[outer]?.signal];
    const loop = { size, signals, seen: [], outcomes: [], ranWhileStopped: false };
    const body = (item) => {
      loop.ranWhileStopped ||= signals.some((signal) => signal?.aborted || signal?.paused);
      loop.seen.push(item);
      clock.time++;
      if (fromBody && item === 1) steer(fromBody);
      return awaits && new Promise((resolve) => clock.schedule(resolve));
    };
    const settle = (outcome) => () => loop.outcomes.push(outcome);
    runWith({ budget, signal: signals[1] }, () => each(range(size), body, signals[0])).then(
      settle("ended"),
      settle("aborted"),
    );
    loops.push(loop);
  }

  for (const step of commands) {
    if (step[0] === "start") startLoop(step[1]);
    else if (step[0] === "turns") await clock.run(step[1]);
    else steer(step);
  }
  // A body may pause its loop once more.
  for (let round = 0; round <= loops.length; round++) {
    for (const controller of controllers) controller.resume();
    await clock.run(1000);
  }
  return { clock, controllers, loops, pendingDrains };
}

test(
  "after any steering, every loop has settled once and nothing stays scheduled",
  { timeout: 0 },
  async () => {
    const property = fc.asyncProperty(
      fc.array(command, { maxLength: 25, size: "max" }),
      async (commands) => {
        const { clock, controllers, loops, pendingDrains } = await play(commands);
        for (const { size, signals, seen, outcomes, ranWhileStopped } of loops) {
          expect(outcomes).toHaveLength(1);
          expect(seen).toEqual(range(outcomes[0] === "ended" ? size : seen.length));
          if (outcomes[0] === "aborted")
            expect(signals.some((signal) => signal?.aborted)).toBe(true);
          expect(ranWhileStopped).toBe(false);
        }
        expect([clock.tasks, inspect(), pendingDrains]).toEqual([[], [], 0]);
        expect(controllers.flatMap(({ signal }) => getEventListeners(signal, "abort"))).toEqual([]);
      },
    );
    await fc.assert(property, settings(1000));
  },
);
