/** Seeded, so that a failure comes back. YIELDY_SEED and YIELDY_RUNS look further. */
export const settings = (numRuns) => ({
  seed: Number(process.env.YIELDY_SEED ?? 1),
  numRuns: Number(process.env.YIELDY_RUNS ?? numRuns),
});
