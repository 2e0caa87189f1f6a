import { expect, test } from "vitest";
import { inEachBrowser } from "../support/browser.js";

const LOOPS = `
  // @yieldy
  async function until(isDone) { while (!isDone()); }
  // @yieldy
  async function each(items, fn) { for (const item of items) fn(item); }
  const spin = (ms) => { for (const end = performance.now() + ms; performance.now() < end; ); };`;

inEachBrowser(
  ({ open, run }) => {
    test("frames, timers and fetches all land during a loop", async () => {
      const landed = await run(`${LOOPS}
        export async function main() {
          const landed = [];
          let frames = 0;
          requestAnimationFrame(function count() { ++frames < 30 ? requestAnimationFrame(count) : landed.push("frames"); });
          setTimeout(() => landed.push("timer"), 20);
          fetch("/").then((response) => response.text()).then(() => landed.push("fetch"));
          await until(() => landed.length === 3);
          return landed.sort();
        }`);
      expect(landed).toEqual(["fetch", "frames", "timer"]);
    });

    test("real key presses reach the page during a loop", async () => {
      const page = await open(`${LOOPS}
        let keys = "";
        addEventListener("keydown", ({ key }) => (keys += key));
        export const typed = until(() => keys === "abc").then(() => keys);`);
      for (const key of "abc") await page.keyboard.press(key);
      expect(await page.evaluate("app.typed")).toBe("abc");
    });

    test("on its coarse clock, slow items run alone, or at most 16 in a row after free ones", async () => {
      const [alone, afterFree] = await run(`${LOOPS}
        async function mostInARow(free) {
          let inARow = 0, most = 0;
          const progress = () => (inARow = 0);
          // @yieldy progress=progress
          for (const cost of [...Array(free).fill(0), ...Array(20).fill(10)]) {
            if (cost) spin(cost), (most = Math.max(most, ++inARow));
          }
          return most;
        }
        export const main = async () => [await mostInARow(0), await mostInARow(20_001)];`);
      expect(alone).toBe(1);
      expect(afterFree).toBeLessThanOrEqual(16);
    });

    test("a scope holds across yields, and its signal pauses and aborts a loop", async () => {
      const seen = await run(`${LOOPS}
        import { inspect, LoopController, runWith } from "yieldy";
        export async function main() {
          const controller = new LoopController();
          let count = 0;
          const running = runWith({ signal: controller.signal, budget: 0, name: "job" }, async () => {
            // @yieldy
            for (const item of [1, 2]) count++;
            await each([1, 2], () => (count++, controller.pause()));
          });
          await until(() => inspect().some(({ name, paused }) => name === "job" && paused));
          controller.abort("why");
          return [count, await running.catch((reason) => reason)];
        }`);
      expect(seen).toEqual([3, "why"]);
    });

    test("a hot loop stops at an abort", async () => {
      const count = await run(`
        export async function main() {
          const controller = new AbortController();
          let count = 0;
          try {
            // @yieldy signal=controller.signal budget=60000
            while (true) if (++count === 300_007) controller.abort();
          } catch { return count; }
        }`);
      expect(count).toBe(300_007);
    });
  },
  ["webkit"],
);
