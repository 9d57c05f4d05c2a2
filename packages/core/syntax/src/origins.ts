/** A piece of a written-out formula: where it lies beyond the file's end, and the stretch of the file that it copies. */
export interface Origin {
  readonly at: number;
  readonly start: number;
  readonly end: number;
}

/** The stretch of the file that a stretch stands for. One that joins several places gives the first. */
export function stretchInFile(origins: readonly Origin[], start: number, end: number): [number, number] {
  const first = origins.findLast(({ at }) => at <= start);
  if (!first) return [start, end];
  const last = origins.findLast(({ at }) => at < end) ?? first;
  const within = (origin: Origin, offset: number): number => Math.min(origin.end, origin.start + offset - origin.at);
  const [from, to] = [within(first, start), within(last, end)];
  return [from, to > from ? to : first.end];
}
