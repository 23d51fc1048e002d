import fc from 'fast-check';

/** Checks a property from a fixed seed. `TRACEDROP_SEED` and `TRACEDROP_RUNS` explore further. */
export function holds(arbitrary, check, runs = 40) {
  return fc.assert(
    fc.asyncProperty(arbitrary, async (value) => {
      await check(value);
    }),
    { seed: Number(process.env.TRACEDROP_SEED ?? 1), numRuns: Number(process.env.TRACEDROP_RUNS ?? runs) },
  );
}
