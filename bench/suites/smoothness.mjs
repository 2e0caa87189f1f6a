// Frames, timers and real key presses during 1 to 2 s of JSON.parse in a page.
import { moduleFor, peersOn } from "../contestants.mjs";
import { bundle } from "../engines.mjs";
import { alternate, assertAgree, percentile, summarize } from "../statistics.mjs";
import { PARSING } from "../workloads.mjs";

const TARGET_MILLISECONDS = 1200;
const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

const HARNESS = `
  export async function main({ n }) {
    const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
    const box = document.body.appendChild(document.createElement("div"));
    box.style = "width: 40px; height: 40px; background: teal";
    const frames = [], ticks = [], keys = [];
    requestAnimationFrame(function draw(time) {
      frames.push(performance.now());
      box.style.marginLeft = (time / 5) % 300 + "px";
      requestAnimationFrame(draw);
    });
    setInterval(() => ticks.push(performance.now()), 10);
    addEventListener("keydown", ({ timeStamp }) => keys.push([timeStamp, performance.now()]));
    const data = makeInput(n);
    await sleep(400);

    const start = performance.now();
    const result = await run(data, n);
    const end = performance.now();
    await sleep(100);
    const during = (time) => time > start && time < end;
    const edges = [start, ...ticks.filter(during), end];
    return {
      result,
      time: end - start,
      fps: (frames.filter(during).length * 1000) / (end - start),
      timerGap: Math.max(...edges.slice(1).map((time, index) => time - edges[index])),
      keyDelays: keys.filter(([pressed]) => during(pressed)).map(([pressed, handled]) => handled - pressed),
    };
  }`;

/** Types about ten keys a second, without waiting for the page to take them. */
async function type(page, running) {
  let isRunning = true;
  const stop = () => (isRunning = false);
  running.then(stop, stop);
  const presses = [];
  while (isRunning) {
    presses.push(page.keyboard.press("a"));
    await sleep(70 + Math.random() * 60);
  }
  await Promise.all(presses);
}

export async function smoothness(engine, { rounds, peers, scale }) {
  // One peer runs everywhere, to tell what painting costs a browser from what yieldy does.
  const rivals = engine.isMain ? peersOn(engine) : ["React scheduler"];
  const names = ["plain", "yieldy", ...(peers ? rivals : [])];
  const scripts = Object.fromEntries(
    names.map((name) => [name, bundle(moduleFor(name, PARSING) + HARNESS)]),
  );
  const trial = await engine.run(scripts.plain, { n: 20_000 }, { inNewTab: true });
  const n = Math.round((20_000 * TARGET_MILLISECONDS * Math.max(scale, 0.2)) / trial.time);

  // Typing takes processor time of its own, so it has its own runs.
  const quiet = await alternate(names, rounds, (name) => engine.run(scripts[name], { n }));
  const typed = await alternate(names, rounds, (name, round) =>
    round && name !== "yieldy" ? undefined : engine.run(scripts[name], { n }, { meanwhile: type }),
  );
  const all = [quiet, typed].flatMap((samples) => Object.values(samples).flat());
  assertAgree(
    all.map(({ result }) => result),
    "the parsing job",
  );

  // Firefox stamps an automated key as it dispatches it, so even the plain loop would show no delay.
  const areStampsTrue = typed.plain.some(({ keyDelays }) => keyDelays.length);
  return Object.fromEntries(
    names.map((name) => {
      const of = (key) => summarize(quiet[name].map((run) => run[key]));
      const delays = typed[name].flatMap(({ keyDelays }) => keyDelays);
      const keyDelay = areStampsTrue && delays.length ? percentile(delays, 0.95) : null;
      return [
        name,
        {
          time: of("time"),
          fps: of("fps"),
          timerGap: of("timerGap"),
          keyDelay,
          keys: delays.length,
        },
      ];
    }),
  );
}
