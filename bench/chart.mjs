import { isMainEngine, meanOverPlain, peersIn } from "./comparisons.mjs";
import { ratio } from "./format.mjs";

const [LABEL_WIDTH, BAR_WIDTH, ROW, HEADING] = [170, 220, 20, 34];
const PANEL_WIDTH = LABEL_WIDTH + BAR_WIDTH + 50;
const PANEL_HEIGHT = HEADING + 8 * ROW + 10;

/** Each bar's name and value. The plain loop's is 1, as the others are measured by it. */
const barsOf = (results) => [
  ["fastest plain loop", 1],
  ...["yieldy", ...peersIn(Object.values(results)[0])].map((name) => [
    name,
    meanOverPlain(results, name, "warm"),
  ]),
];

function panel(engine, results, index, longest) {
  const bars = barsOf(results).map(([name, value], row) => {
    const [y, width] = [HEADING + row * ROW, Math.max(1, (BAR_WIDTH * value) / longest)];
    const colour = { yieldy: "#2a9d6f", "fastest plain loop": "#3567c9" }[name] ?? "#999";
    return `<text x="${LABEL_WIDTH - 8}" y="${y + 12}" text-anchor="end">${name}</text>
    <rect x="${LABEL_WIDTH}" y="${y}" width="${width.toFixed(1)}" height="${ROW - 5}" fill="${colour}"/>
    <text x="${(LABEL_WIDTH + width + 5).toFixed(1)}" y="${y + 12}">${ratio(value)}</text>`;
  });
  return `<g transform="translate(${(index % 2) * PANEL_WIDTH} ${30 + Math.floor(index / 2) * PANEL_HEIGHT})">
    <text x="${LABEL_WIDTH}" y="24" font-weight="bold">${engine}</text>
    ${bars.join("\n    ")}
  </g>`;
}

/** An SVG of each contestant's warm time over the fastest plain loop's, on the engines that ran the peers. */
export function drawChart(throughput) {
  const engines = Object.entries(throughput).filter(([engine]) => isMainEngine(engine));
  const means = engines.flatMap(([, results]) => barsOf(results).map(([, value]) => value));
  const height = 30 + Math.ceil(engines.length / 2) * PANEL_HEIGHT;
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${2 * PANEL_WIDTH}" height="${height}" font-family="sans-serif" font-size="12">
  <rect width="100%" height="100%" fill="white"/>
  <text x="12" y="22" font-size="14">Time over the fastest plain loop's: warm, geometric mean of the workloads. Shorter is faster.</text>
  ${engines.map(([engine, results], index) => panel(engine, results, index, Math.max(...means))).join("\n  ")}
</svg>
`;
}
