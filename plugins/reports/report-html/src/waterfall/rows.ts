// Which spans of a trace a waterfall shows, and in which order.
import { membersOf, type Spans } from '@tensekit/spans';

export interface Row {
  readonly span: number;
  readonly depth: number;
  /** How many spans are left out above it. */
  readonly skipped: number;
}

const MAX_ROWS = 40;
const MAX_ANCESTORS = 4;

/** Each span below its parent, and siblings by their start. */
function inTreeOrder({ parents, times: { start }, traces }: Spans, trace: number): Omit<Row, 'skipped'>[] {
  const children = new Map<number, number[]>();
  const latestFirst = [...membersOf(traces, trace)].sort(
    (a, b) => Number(start[a] < start[b]) - Number(start[a] > start[b]) || b - a,
  );
  for (const span of latestFirst) {
    const siblings = children.get(parents[span]);
    if (siblings) siblings.push(span);
    else children.set(parents[span], [span]);
  }
  const rows: Omit<Row, 'skipped'>[] = [];
  const pending = (children.get(-1) ?? []).map((span) => ({ span, depth: 0 }));
  for (let row = pending.pop(); row; row = pending.pop()) {
    rows.push(row);
    for (const span of children.get(row.span) ?? []) pending.push({ span, depth: row.depth + 1 });
  }
  return rows;
}

/** Of a long trace: the first of the `marked` spans with their nearest ancestors, and then their neighbours. */
export function rowsOf(spans: Spans, trace: number, marked: readonly number[]): { rows: Row[]; skippedBelow: number } {
  const all = inTreeOrder(spans, trace);
  const wanted = new Set<number>();
  for (const first of marked) {
    for (let [span, steps] = [first, 0]; span >= 0 && steps <= MAX_ANCESTORS && wanted.size < MAX_ROWS; steps++) {
      wanted.add(span);
      span = spans.parents[span];
    }
  }
  const shown = new Set<number>();
  all.forEach(({ span }, index) => wanted.has(span) && shown.add(index));
  if (!shown.size) shown.add(0);
  for (const index of shown)
    for (const neighbour of [index - 1, index + 1]) if (all[neighbour] && shown.size < MAX_ROWS) shown.add(neighbour);
  const indices = [...shown].sort((a, b) => a - b);
  return {
    rows: indices.map((index, at) => ({ ...all[index], skipped: index - (indices[at - 1] ?? -1) - 1 })),
    skippedBelow: all.length - 1 - indices[indices.length - 1],
  };
}
