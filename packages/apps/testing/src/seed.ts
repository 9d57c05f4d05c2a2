/** Parameters for `fc.assert` that give the same cases in every run. `TENSEKIT_SEED` picks other cases. */
export function seeded(numRuns = 100): { seed: number; numRuns: number } {
  return { seed: Number(globalThis.process?.env.TENSEKIT_SEED ?? 1), numRuns };
}
