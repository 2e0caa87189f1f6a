// Source that the suites add to the modules that they measure.

/** `main` calls a workload's `run`, and gives the nanoseconds an item of each call. */
export const TIME_CALLS = `
  export async function main({ n, calls }) {
    const data = makeInput(n), passed = makePassed();
    const times = [], results = [];
    for (let call = 0; call < calls; call++) {
      await new Promise((resolve) => setTimeout(resolve, 10));
      const start = performance.now();
      results.push(await run(data, n, passed));
      times.push(((performance.now() - start) * 1e6) / n);
    }
    return { times, results };
  }`;

/**
 * `watch(work)` runs `work(onStart)` beside a 1 ms timer and, in a page, an animation. A block is
 * the time between two of the timer's ticks. `digest(text)` is short enough to send back and compare.
 */
export const WATCH = `
  async function watch(work) {
    const ticks = [], frames = [];
    const timer = setInterval(() => ticks.push(performance.now()), 1);
    const box = globalThis.document?.body.appendChild(document.createElement("div"));
    if (box) {
      box.style = "width: 40px; height: 40px; background: teal";
      requestAnimationFrame(function draw(time) {
        frames.push(performance.now());
        box.style.marginLeft = (time / 5) % 300 + "px";
        if (box.isConnected) requestAnimationFrame(draw);
      });
    }
    await new Promise((resolve) => setTimeout(resolve, box ? 50 : 10));
    let start = performance.now();
    const result = await work(() => (start = performance.now()));
    const end = performance.now();
    clearInterval(timer);
    box?.remove();
    const during = (time) => time > start && time < end;
    const edges = [start, ...ticks.filter(during), end];
    const blocks = edges.slice(1).map((time, index) => [edges[index], time]);
    return {
      result,
      time: end - start,
      fps: (frames.filter(during).length * 1000) / (end - start),
      block: Math.max(...blocks.map(([from, to]) => to - from)),
      blocks,
    };
  }
  function digest(text) {
    let hash = 0;
    for (let i = 0; i < text.length; i++) hash = (Math.imul(hash, 31) + text.charCodeAt(i)) | 0;
    return text.length + ":" + hash;
  }`;
