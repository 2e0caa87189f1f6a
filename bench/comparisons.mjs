// Ratios within one run, from the throughput suite's results for one engine.
import { CONTESTANTS } from "./contestants.mjs";
import { geometricMean } from "./statistics.mjs";
import { WORKLOADS } from "./workloads.mjs";

export const mainWorkloads = (results) =>
  Object.entries(results).filter(([name]) => !WORKLOADS[name].isVariant);

export const overPlain = (row, contestant, call = "warm") =>
  row[contestant][call].median / row.plain[call].median;

export const meanOverPlain = (results, contestant, call) =>
  geometricMean(mainWorkloads(results).map(([, row]) => overPlain(row, contestant, call)));

export function fastestPeer(row) {
  const peers = Object.keys(row).filter((name) => CONTESTANTS[name].isPeer);
  return peers.sort((a, b) => row[a].warm.median - row[b].warm.median)[0];
}

export const isNearPlain = (row) =>
  overPlain(row, "yieldy") <= 1.15 || row.yieldy.warm.median - row.plain.warm.median <= 5;

/** For each body under 100 ns, how many times faster yieldy is than the fastest peer. */
export const leadsOverPeers = (results) =>
  mainWorkloads(results)
    .filter(([name, row]) => WORKLOADS[name].isLight && fastestPeer(row))
    .map(([, row]) => row[fastestPeer(row)].warm.median / row.yieldy.warm.median);
