const MIB = 2 ** 20;
const SEMI_SPACES_IN_YOUNG_GENERATION = 3;

/** The last value of a V8 flag such as `--max-old-space-size=64`, in bytes. Zero means that it is not set. */
function sizeOf(space: 'old' | 'semi', flags: string): number {
  const flag = new RegExp(`--max[-_]${space}[-_]space[-_]size="?(\\d+)`, 'g');
  return MIB * Number([...flags.matchAll(flag)].at(-1)?.[1] ?? 0);
}

/**
 * The bytes that lasting objects may take before V8 aborts. The limit that V8 reports adds the young generation,
 * which is small beside a default heap but keeps its size when a flag or a worker's limits shrink the rest.
 */
export function oldSpaceLimit(reported: number, flags: string, workerMebibytes = 0): number {
  const chosen = sizeOf('old', flags) || MIB * workerMebibytes || Infinity;
  return Math.min(chosen, reported - SEMI_SPACES_IN_YOUNG_GENERATION * sizeOf('semi', flags));
}
