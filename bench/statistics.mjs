import { mapValues } from "./format.mjs";

export function percentile(values, share) {
  const sorted = values.toSorted((a, b) => a - b);
  const position = (sorted.length - 1) * share;
  const [below, above] = [sorted[Math.floor(position)], sorted[Math.ceil(position)]];
  return below + (above - below) * (position % 1);
}

export const median = (values) => percentile(values, 0.5);

export const geometricMean = (values) =>
  Math.exp(values.reduce((total, value) => total + Math.log(value), 0) / values.length);

/** The median, with half the interquartile range as its spread. */
export const summarize = (values) => ({
  median: median(values),
  spread: values.length > 1 ? (percentile(values, 0.75) - percentile(values, 0.25)) / 2 : undefined,
});

/** For each name, a summary of each of the `keys` over its samples. */
export const summarizeEach = (samples, keys) =>
  mapValues(samples, (runs) =>
    Object.fromEntries(keys.map((key) => [key, summarize(runs.map((run) => run[key]))])),
  );

/** Measures each name once a round, starting one further on each time. Returns the samples by name. */
export async function alternate(names, rounds, measure) {
  const samples = Object.fromEntries(names.map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (let turn = 0; turn < names.length; turn++) {
      const name = names[(turn + round) % names.length];
      const sample = await measure(name, round);
      if (sample !== undefined) samples[name].push(sample);
    }
  }
  return samples;
}

export function assertAgree(results, what) {
  const distinct = new Set(results.map(String));
  if (distinct.size > 1)
    throw new Error(`The results of ${what} differ: ${[...distinct].join(", ")}`);
}
