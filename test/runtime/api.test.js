import { asapScheduler, asyncScheduler, queueScheduler, VirtualTimeScheduler } from "rxjs";
import yieldyDefault, {
  configure,
  drain,
  inspect,
  LoopController,
  runWith,
  yieldyForLoop,
} from "yieldy";
import { afterEach, describe, expect, test, vi } from "vitest";
import { build } from "../support/compile.js";
import { manualScheduler, nextTask, observe, range } from "../support/observe.js";

const { each } = build(
  "export async function each(items, fn) { yieldy: for (const item of items) fn(item); }",
);

afterEach(() => configure({ scheduler: undefined, budget: undefined }));

describe("a bad option is named", () => {
  const CASES = [
    [{ budget: "8" }, TypeError, "budget"],
    [{ budget: -1 }, RangeError, "budget"],
    [{ budget: NaN }, RangeError, "budget"],
    [{ fps: 0 }, RangeError, "fps"],
    [{ fps: 30, budget: 8 }, TypeError, "fps"],
    [{ hiddenThreshold: -1 }, RangeError, "hiddenThreshold"],
    [{ priority: "low" }, RangeError, "priority"],
    [{ name: 1 }, TypeError, "name"],
    [{ budgit: 8 }, TypeError, "budgit"],
    [{ scheduler: {} }, TypeError, "scheduler"],
    [null, TypeError, "options"],
  ];
  const fn = vi.fn();
  describe.each([
    ["configure", (options) => configure(options)],
    ["runWith", (options) => runWith(options, fn)],
    ["yieldyForLoop", (options) => yieldyForLoop([1], fn, options)],
  ])("by %s", (_, call) => {
    test.each(CASES)("%j", async (options, Type, name) => {
      const error = await (async () => call(options))().catch((thrown) => thrown);
      expect(error).toBeInstanceOf(Type);
      expect(error.message).toContain(name);
      expect(fn).not.toHaveBeenCalled();
    });
  });

  test("by LoopController and drain", async () => {
    expect(() => new LoopController({ priority: "low" })).toThrow(RangeError);
    expect(() => new LoopController().setPriority("low")).toThrow(/priority/);
    await expect(drain("low")).rejects.toThrow(RangeError);
  });
});

describe("configure({ scheduler })", () => {
  test("runs loops on RxJS's asyncScheduler, one task for each yield", async () => {
    const schedule = vi.spyOn(asyncScheduler, "schedule");
    configure({ scheduler: asyncScheduler, budget: 0 });
    const seen = [];
    await each(range(3), (item) => seen.push([item, schedule.mock.calls.length]));
    expect(seen).toEqual([
      [0, 2],
      [1, 3],
      [2, 4],
    ]);
  });

  test("runs loops on a VirtualTimeScheduler, with no waiting", async () => {
    const scheduler = new VirtualTimeScheduler();
    configure({ scheduler, budget: 10 });
    let count = 0;
    void each(range(7), () => (count++, (scheduler.frame += 4)));
    await nextTask();
    for (const expected of [3, 6, 7]) {
      expect(count).toBe(expected);
      scheduler.flush();
      await Promise.resolve();
      await Promise.resolve();
    }
  });

  test.each([
    ["asyncScheduler", asyncScheduler, true],
    ["asapScheduler", asapScheduler, false],
    ["queueScheduler", queueScheduler, false],
  ])(
    "RxJS's %s gives the result, and lets a timer run only if it has tasks",
    async (_, scheduler, hasTasks) => {
      configure({ scheduler, budget: 0 });
      let fired = false;
      const timer = setTimeout(() => (fired = true));
      const seen = [];
      await each(range(5), (item) => seen.push(item));
      clearTimeout(timer);
      expect([seen, fired]).toEqual([range(5), hasTasks]);
    },
  );

  test("hands waiting loops over to the new scheduler", async () => {
    configure({ scheduler: manualScheduler(), budget: 0 });
    const running = each(range(3), () => {});
    configure({ scheduler: undefined });
    await expect(running).resolves.toBeUndefined();
  });
});

describe("yieldyForLoop", () => {
  test("is the default export", () => {
    expect(yieldyDefault).toBe(yieldyForLoop);
  });

  test.each([[[1, 2]], [new Set([1, 2])], ["12"], [new Uint8Array([1, 2])]])(
    "calls fn(item) for %o",
    async (items) => {
      const fn = vi.fn(() => new Promise(() => {}));
      const { seen, turns } = await observe(() => yieldyForLoop(items, fn, { budget: 0 }));
      expect(fn.mock.calls).toEqual([...items].map((item) => [item]));
      expect(seen.outcome).toBe("returned undefined");
      expect(turns).toBeGreaterThan(1);
    },
  );

  test("rejects a non-iterable or a non-function", async () => {
    for (const items of [null, 1, {}])
      await expect(yieldyForLoop(items, () => {})).rejects.toThrow(
        new TypeError("items must be iterable"),
      );
    await expect(yieldyForLoop([], null)).rejects.toThrow(
      new TypeError("processFn must be a function"),
    );
  });

  test("takes fps and hiddenThreshold", async () => {
    const clock = manualScheduler();
    configure({ scheduler: clock });
    const running = yieldyForLoop(range(50), () => clock.time++, { fps: 25, hiddenThreshold: 100 });
    expect(clock.time).toBe(40);
    await clock.run();
    await running;
  });

  test("takes a name, a priority, progress and a signal, and closes the iterator", async () => {
    const controller = new AbortController();
    const items = range(5).values();
    items.return = vi.fn(() => ({}));
    const progress = vi.fn();
    const options = {
      budget: 0,
      name: "rows",
      priority: "background",
      signal: controller.signal,
      progress,
    };
    const running = yieldyForLoop(items, (item) => item === 1 && controller.abort("why"), options);
    expect(inspect()).toEqual([{ name: "rows", priority: "background", done: 0, paused: false }]);
    await expect(running).rejects.toBe("why");
    expect(progress.mock.calls.map(([{ done }]) => done)).toEqual([0, 1]);
    expect(items.return).toHaveBeenCalledOnce();
  });
});
