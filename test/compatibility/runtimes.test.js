// A library's bundle may hold an older runtime than the app's. The two must act as one.
import { beforeEach, describe, expect, test } from "vitest";
import { EMITTERS } from "../support/compile.js";
import { fakeHost, MIXES, RELEASED_MIXES } from "../support/fake-host.js";
import { range } from "../support/observe.js";

const CODE = {
  released: RELEASED_MIXES,
  current: EMITTERS.babel(MIXES, { filename: "mixes.cjs" }),
};
const VERSIONS = Object.keys(CODE);

describe.each([[VERSIONS], [VERSIONS.toReversed()]])("loaded as %j", (order) => {
  let host, runtimes, log;

  beforeEach(() => {
    host = fakeHost();
    log = "";
    runtimes = Object.fromEntries(order.map((version) => [version, host.runtime(version)]));
    // The first call makes what they share.
    for (const version of order) runtimes[version].inspect();
  });

  /** Starts a loop of 1 ms items on each runtime. Each item logs the first letter of its version. */
  const startBoth = (size, kind = "flat", extra = {}) =>
    order.map((version) =>
      runtimes[version].load(CODE[version])[kind](range(size), {
        begin: () => (log += version[0]),
        work: () => host.spend(1),
        wait: host.nextTurn,
        ...extra,
      }),
    );

  test("they share the budget, and take turns", async () => {
    await host.run(() => startBoth(15));
    expect(host.holds).toEqual(Array(6).fill(5));
    expect(log).toMatch(/^r{10}c{5}r{5}c{10}$|^c{10}r{5}c{5}r{10}$/);
  });

  describe.each(VERSIONS)("the API of the %s one", (version) => {
    const api = () => runtimes[version];

    test("configures both", async () => {
      api().configure({ budget: 2 });
      await host.run(() => startBoth(4));
      expect(host.holds).toEqual([2, 2, 2, 2]);
    });

    test("hands the waiting loops of both to a new scheduler", async () => {
      startBoth(10);
      host.tasks.length = 0;
      api().configure({ scheduler: { now: () => host.time, schedule: host.post } });
      await host.run();
      expect(log).toHaveLength(20);
    });

    test("gives both a signal and progress through runWith", async () => {
      const controller = new AbortController();
      const totals = [];
      const options = { signal: controller.signal, progress: ({ total }) => totals.push(total) };
      const outcomes = Promise.allSettled(api().runWith(options, () => startBoth(10)));
      controller.abort("why");
      expect((await outcomes).map(({ reason }) => reason)).toEqual(["why", "why"]);
      expect([log.length, totals]).toEqual([5, [10, 10]]);
    });

    test("pauses and resumes both", async () => {
      const controller = new (api().LoopController)();
      startBoth(10, "signalled", { signal: controller.signal });
      controller.pause();
      await host.run();
      expect(log).toHaveLength(5);
      await host.run(() => controller.resume());
      expect(log).toHaveLength(20);
    });

    test("inspects both", () => {
      startBoth(10);
      expect(api().inspect()).toEqual(
        [5, 0].map((done) => ({ name: "flat", priority: "user-visible", done, paused: false })),
      );
    });

    test("drains both with no task", async () => {
      startBoth(50);
      await api().drain();
      expect(log).toHaveLength(100);
    });

    test("waits in drain for loops of both that are in an await", async () => {
      // The slice is spent, so both yield first.
      await host.run(() => {
        startBoth(3);
        startBoth(2, "awaiting");
      }, 4);
      const timeAtEnd = api()
        .drain()
        .then(() => host.time);
      await host.run();
      expect(await timeAtEnd).toBe(10);
    });
  });
});
