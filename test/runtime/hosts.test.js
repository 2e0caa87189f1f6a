import { execFileSync } from "node:child_process";
import { readFile } from "node:fs/promises";
import vm from "node:vm";
import { buildSync } from "esbuild";
import { afterEach, describe, expect, test, vi } from "vitest";
import { build, EMITTERS, ROOT } from "../support/compile.js";
import { range } from "../support/observe.js";

const SOURCE = `
  // @yieldy
  export async function until(isDone) { while (!isDone()); }
  // @yieldy
  export async function each(items, fn) { for (const item of items) fn(item); }
  // @yieldy budget=0
  export async function always(items, fn) { for (const item of items) fn(item); }`;
const COMPILED = EMITTERS.babel(SOURCE);
const { until, always } = build(SOURCE);

describe("Node", () => {
  afterEach(() => vi.useRealTimers());

  test("timers and I/O run during a loop", async () => {
    const landed = [];
    setTimeout(() => landed.push("timer"), 20);
    void readFile(import.meta.filename).then(() => landed.push("file"));
    await until(() => landed.length === 2);
    expect(landed.sort()).toEqual(["file", "timer"]);
  });

  test("every yield lets a due timer run, even from an I/O callback", async () => {
    await readFile(import.meta.filename);
    let fired = 0;
    const setDueTimer = () => {
      setTimeout(() => fired++);
      for (const due = performance.now() + 3; performance.now() < due;);
    };
    const seen = [];
    setDueTimer();
    await always(range(3), () => (seen.push(fired), setDueTimer()));
    expect(seen).toEqual([1, 2, 3]);
  });

  test("Vitest's fake timers do not hang a loop", async () => {
    vi.useFakeTimers();
    const seen = [];
    await always(range(3), (item) => seen.push(item));
    expect(seen).toEqual([0, 1, 2]);
  });

  test("a frozen Date does not stop the yields", async () => {
    vi.useFakeTimers({ toFake: ["Date"] });
    let fired = false;
    setTimeout(() => (fired = true), 20);
    await until(() => fired);
    expect(fired).toBe(true);
  });

  const runNode = (script) =>
    execFileSync(process.execPath, ["--input-type=module"], {
      input: script,
      cwd: ROOT,
      encoding: "utf8",
      timeout: 60_000,
    });

  test("importing changes no global and schedules nothing", () => {
    const script = `
      const state = () => [Reflect.ownKeys(globalThis).length, process.getActiveResourcesInfo().filter((kind) => /Imm|Time|Port/.test(kind))].join();
      const before = state();
      await import("yieldy/runtime");
      console.log(before === state());`;
    expect(runNode(script)).toBe("true\n");
  });

  test("the process exits after a loop, and not in the middle of one", () => {
    expect(
      runNode(
        `${COMPILED}\nlet n = 0; always(Array(50), () => n++); process.on("exit", () => console.log(n));`,
      ),
    ).toBe("50\n");
  });
});

describe("other hosts", () => {
  const [{ text: script }] = buildSync({
    stdin: { contents: COMPILED, resolveDir: ROOT },
    bundle: true,
    write: false,
    globalName: "loops",
  }).outputFiles;
  const inHost = (globals) => vm.runInNewContext(`${script}; loops`, globals);
  const forbidden = function () {
    throw new Error("not supported here");
  };

  test.each([
    ["timers alone, as in jsdom", { setTimeout }],
    [
      "a MessageChannel and timers that never fire",
      { setTimeout() {}, MessageChannel, performance },
    ],
    [
      "React Native's microtask setImmediate",
      { setTimeout, performance, setImmediate: queueMicrotask },
    ],
    [
      "the throwing stubs of Next's Edge runtime",
      {
        setTimeout,
        setImmediate: forbidden,
        MessageChannel: forbidden,
        process: { getBuiltinModule: forbidden },
      },
    ],
    ["a clock that stands still", { setTimeout, performance: { now: () => 0 } }],
  ])("timers run during a loop with %s", async (_, globals) => {
    let ticks = 0;
    const timer = setInterval(() => ticks++, 1);
    await inHost(globals).until(() => ticks >= 3);
    clearInterval(timer);
    expect(ticks).toBeGreaterThanOrEqual(3);
  });

  test.each([
    ["no tasks and no `performance`, as in a worklet", {}],
    ["tasks that it forbids", { setTimeout: forbidden, MessageChannel: forbidden, performance }],
    ["a `Date.now` that it forbids", { setTimeout, Date: { now: forbidden } }],
    [
      "a `performance` that it forbids",
      Object.defineProperty({}, "performance", { get: forbidden }),
    ],
  ])("a short loop does not await, and a long one runs on, with %s", async (_, globals) => {
    const loops = inHost(globals);
    let count = 0;
    void loops.each(range(3), () => count++);
    expect(count).toBe(3);
    await loops.always(range(50), () => count++);
    const end = performance.now() + 20;
    await loops.until(() => performance.now() > end);
    expect(count).toBe(53);
  });

  test("`Date` is not read where there is `performance`", async () => {
    const now = vi.fn(() => 0);
    await inHost({ setTimeout, performance, Date: { now } }).each(range(50_000), () => {});
    expect(now).not.toHaveBeenCalled();
  });

  /** A page that gets no frames, and whose clock the loop moves. */
  function page(hidden) {
    const state = { time: 0, timers: 0, frames: 0, channels: 0, document: { hidden } };
    const now = () => state.time + 1;
    state.loops = inHost({
      document: state.document,
      performance: { now },
      Date: { now },
      requestAnimationFrame: () => ++state.frames,
      setTimeout: (work) => (state.timers++, setTimeout(work)),
      MessageChannel: function () {
        state.channels++;
        return new MessageChannel();
      },
    });
    return state;
  }

  test("a hidden tab takes the hidden budget, and waits for no frame or timer", async () => {
    const state = page(true);
    const running = state.loops.each(range(1200), () => state.time++);
    expect(state.time).toBe(500);
    await running;
    expect([state.time, state.frames, state.timers]).toEqual([1200, 0, 0]);
  });

  test("a tab that is hidden during a yield goes on", async () => {
    const state = page(false);
    const running = state.loops.each(range(1200), () => state.time++);
    expect(state.time).toBe(5);
    state.document.hidden = true;
    await running;
    expect([state.time, state.timers]).toEqual([1200, 0]);
    expect(state.channels).toBeLessThan(10);
  });

  test("a visible page that gets no frames stops waiting for them", async () => {
    const state = page(false);
    await state.loops.each(range(2000), () => state.time++);
    expect(state.frames).toBe(1);
    expect(state.timers).toBeGreaterThan(0);
    expect(state.timers).toBeLessThan(20);
  });
});
