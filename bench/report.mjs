import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { format, resolveConfig } from "prettier";
import { drawChart } from "./chart.mjs";
import { fastestPeer, overPlain } from "./comparisons.mjs";
import { ROOT } from "./engines.mjs";
import { mapEntries, number, ratio, table, withSpread } from "./format.mjs";
import { targetsTable } from "./targets.mjs";

function throughputTable(results) {
  const rows = mapEntries(results, (name, row) => {
    const peer = fastestPeer(row);
    const peerCell =
      peer && `${peer}: ${withSpread(row[peer].warm)}, ${withSpread(row[peer].first)} first`;
    return [
      name,
      ...["warm", "first"].flatMap((call) => [
        withSpread(row.plain[call]),
        withSpread(row.yieldy[call]),
        ratio(overPlain(row, "yieldy", call)),
      ]),
      !peer ? "" : row[peer].warm.median < row.yieldy.warm.median ? `**${peerCell}**` : peerCell,
    ];
  });
  const head = [
    "Nanoseconds an item",
    "Plain",
    "Marked",
    "Ratio",
    "Plain, first",
    "Marked, first",
    "Ratio",
    "Fastest peer",
  ];
  const megahertz = (contestant) => number(1000 / results.avr8js[contestant].warm.median);
  const emulated = results.avr8js
    ? `\n\navr8js emulates ${megahertz("plain")} MHz plain and ${megahertz("yieldy")} MHz marked.`
    : "";
  return table(head, rows) + emulated;
}

const smoothnessTable = (results) =>
  table(
    ["Loop", "Frames a second", "Time over plain", "Key delay, ms", "Longest timer gap, ms"],
    mapEntries(results, (name, { fps, time, keyDelay, keys, timerGap }) => [
      name,
      withSpread(fps),
      ratio(time.median / results.plain.time.median),
      keyDelay === null ? "not measurable" : `${number(keyDelay)} (${keys} keys)`,
      withSpread(timerGap),
    ]),
  );

const mixesTable = (results) =>
  table(
    ["Longest block, ms", "Plain", "Marked", "Marked, worst round"],
    mapEntries(results, (title, { plain, yieldy }) => [
      title,
      withSpread(plain),
      withSpread(yieldy),
      number(yieldy.most),
    ]),
  );

const buildTable = (results) =>
  table(
    ["Host", "Input", "Alone, ms", "With yieldy, ms", "Ratio"],
    mapEntries(results, (host, inputs) =>
      mapEntries(inputs, (name, each) => [
        host,
        name,
        withSpread(each.alone),
        withSpread(each.yieldy),
        ratio(each.ratio.median),
      ]),
    ).flat(),
  );

const largeFilesTable = (results) =>
  table(
    ["File", "Milliseconds", "Resident memory added, MB"],
    mapEntries(results, (name, { milliseconds, megabytes }) => [
      name,
      number(milliseconds),
      number(megabytes),
    ]),
  );

const byEngine = (draw) => (results) =>
  mapEntries(results, (engine, each) => `### ${engine}\n\n${draw(each)}`).join("\n\n");

const TABLES = {
  throughput: byEngine(throughputTable),
  smoothness: byEngine(smoothnessTable),
  mixes: byEngine(mixesTable),
  build: buildTable,
  largeFiles: largeFilesTable,
};

/** The Markdown for each section that the results cover. */
export function tablesOf(results) {
  const tables = Object.entries(TABLES).filter(([suite]) => results[suite]);
  return {
    targets: targetsTable(results),
    ...Object.fromEntries(tables.map(([suite, draw]) => [suite, draw(results[suite])])),
  };
}

/** Replaces what stands between `<!-- name -->` and `<!-- /name -->`, and redraws the chart. */
export async function writeDocs(results) {
  const filepath = join(ROOT, "docs/performance.md");
  let page = readFileSync(filepath, "utf8");
  for (const [name, text] of Object.entries(tablesOf(results))) {
    page = page.replace(
      new RegExp(`(?<=<!-- ${name} -->)[^]*(?=<!-- /${name} -->)`),
      () => `\n\n${text}\n\n`,
    );
  }
  writeFileSync(filepath, await format(page, { ...(await resolveConfig(filepath)), filepath }));
  writeFileSync(join(ROOT, "docs/performance.svg"), drawChart(results.throughput));
}
