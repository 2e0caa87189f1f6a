// Each target beside what a run measured. A suite that was not run gives no row.
import { isNearPlain, leadsOverPeers, mainWorkloads, meanOverPlain } from "./comparisons.mjs";
import { mapEntries, number, ratio, table } from "./format.mjs";
import { geometricMean } from "./statistics.mjs";

export const ONE_LOOP_TARGET = 2400;

/** On Node a scope slows every await, so a loop in one is compared with a plain loop in one. */
const ENTRIES = [
  ["Entering a marked loop of 3 items", "yieldy", "plain", 200],
  ["The same, after `configure`", "configured", "plain", 200],
  ["The same, inside `runWith`", "scoped", "plainInScope", 200],
  ["The same, with `signal=`", "signal", "plain", 500],
];

/** `measure` gives the text of a figure and whether it meets the target. Misses are set in bold. */
function row(title, target, results, measure) {
  const figures = mapEntries(results ?? {}, (name, result) => [name, measure(result)]).filter(
    ([, figure]) => figure,
  );
  const cells = figures.map(([name, [text, isMet]]) =>
    isMet ? `${name}: ${text}` : `**${name}: ${text}**`,
  );
  return cells.length ? [[title, target, cells.join("<br>")]] : [];
}

const atMost = (value, limit, unit) => [`${number(value)} ${unit}`, value <= limit];

export function targetsTable({
  throughput,
  smoothness,
  blocking,
  server,
  entry,
  memory,
  size,
  build,
}) {
  const mean = (call) => (results) => {
    const value = meanOverPlain(results, "yieldy", call);
    return [ratio(value), value <= 1.1];
  };
  const rows = [
    row(
      "Marked over plain time, warm, geometric mean",
      "1.10 on Node 24 and Chromium",
      throughput,
      mean("warm"),
    ),
    row("The same, first call", "1.10 on Node 24 and Chromium", throughput, mean("first")),
    row(
      "Workloads within 1.15 times plain, or 5 ns an item over it",
      "all",
      throughput,
      (results) => {
        const near = mainWorkloads(results).map(([, each]) => isNearPlain(each));
        return [`${near.filter(Boolean).length} of ${near.length}`, near.every(Boolean)];
      },
    ),
    row(
      "Bodies under 100 ns: times faster than the fastest peer, geometric mean (least to most)",
      "3",
      throughput,
      (results) => {
        const leads = leadsOverPeers(results);
        const [least, most] = [Math.min(...leads), Math.max(...leads)];
        return (
          leads.length && [
            `${ratio(geometricMean(leads))} (${ratio(least)} to ${ratio(most)})`,
            least >= 3,
          ]
        );
      },
    ),
    row("Frames a second during JSON.parse", "57", smoothness, ({ yieldy }) => [
      number(yieldy.fps.median),
      yieldy.fps.median >= 57,
    ]),
    row("Its time over the plain loop's", "1.15", smoothness, ({ yieldy, plain }) => {
      const value = yieldy.time.median / plain.time.median;
      return [ratio(value), value <= 1.15];
    }),
    row("Key press delay, 95th percentile", "10 ms", smoothness, ({ yieldy }) =>
      yieldy.keyDelay === null ? ["not measurable", true] : atMost(yieldy.keyDelay, 10, "ms"),
    ),
    row("Longest gap of a 10 ms timer", "50 ms", smoothness, ({ yieldy }) =>
      atMost(yieldy.timerGap.median, 50, "ms"),
    ),
    row("A million free calls, then calls of 1 ms: the longest block", "100 ms", blocking, (ms) =>
      atMost(ms, 100, "ms"),
    ),
    row("HTTP latency added, 99th percentile", "15 ms", server, ({ idle, yieldy, plain }) => {
      const [text, isMet] = atMost(yieldy - idle, 15, "ms");
      return [`${text} (plain loop: ${number(plain - idle)})`, isMet];
    }),
    ...ENTRIES.map(([title, variant, baseline, limit]) =>
      row(title, `${limit} ns`, entry, (times) =>
        atMost(times[variant].median - times[baseline].median, limit, "ns"),
      ),
    ),
    row("Peak memory at 10 and 100 million items", "flat", memory, ([small, large]) => [
      `${number(small)} and ${number(large)} MB`,
      large < small * 1.2,
    ]),
    row(
      "One marked loop with its runtime",
      `${number(ONE_LOOP_TARGET)} B`,
      size && { gzipped: size.oneLoop },
      (bytes) => atMost(bytes, ONE_LOOP_TARGET, "B"),
    ),
    row("The whole runtime", "none", size && { gzipped: size.wholeRuntime }, (bytes) =>
      atMost(bytes, Infinity, "B"),
    ),
    row(
      "Build time over the host alone, no marks",
      "1.02",
      build,
      ({
        "no marks": {
          ratio: { median },
        },
      }) => [ratio(median), median <= 1.02],
    ),
    row(
      "Babel with marks",
      "1.3",
      build && Object.fromEntries(Object.entries(build.Babel).slice(1)),
      ({ ratio: { median } }) => [ratio(median), median <= 1.3],
    ),
  ].flat();
  return table(["Measure", "Target", "Measured"], rows);
}
