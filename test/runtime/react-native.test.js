// React Native takes its AbortController from this package, and for long had no global `Event`.
import { AbortController } from "abort-controller";
import vm from "node:vm";
import { describe, expect, test } from "vitest";
import { bundle } from "../support/browser.js";

const script = await bundle(`
  export { LoopController } from "yieldy";
  // @yieldy signal=signal budget=0
  export async function each(items, fn, signal) { for (const item of items) fn(item); }`);

describe.each([
  ["no Event", {}],
  ["an Event", { Event }],
])("with %s", (_, globals) => {
  const { each, LoopController } = vm.runInNewContext(`${script}; app`, {
    setTimeout,
    performance,
    AbortController,
    ...globals,
  });

  test("a LoopController pauses, resumes, and aborts with a reason", async () => {
    const controller = new LoopController();
    const seen = [];
    const steps = {
      1: () => (
        controller.pause(),
        setTimeout(() => (seen.push("resume"), controller.resume()), 20)
      ),
      2: () => controller.abort("why"),
    };
    const running = each([1, 2, 3], (item) => (seen.push(item), steps[item]()), controller.signal);
    await expect(running).rejects.toBe("why");
    expect([seen, controller.signal.reason]).toEqual([[1, "resume", 2], "why"]);
  });

  test("an abort with no reason throws an AbortError", async () => {
    for (const controller of [new AbortController(), new LoopController()]) {
      const running = each([1, 2], () => controller.abort(), controller.signal);
      await expect(running).rejects.toMatchObject({ name: "AbortError" });
    }
  });
});
