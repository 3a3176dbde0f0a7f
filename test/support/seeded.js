/** Settings for fast-check. `TEST_RUNS=100` makes the random tests 100 times longer; `TEST_SEED` gives other cases. */
export function seeded(runs) {
  return { seed: Number(process.env.TEST_SEED ?? 1), numRuns: runs * Number(process.env.TEST_RUNS ?? 1) };
}
