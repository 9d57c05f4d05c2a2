// Which units belong near each other: a latch and what its next value reads, and the few that meet in one gate.
import { nodeOf, type Literal } from '@tensekit/symbolic';
import type { Units } from './units';

/** For each unit, the weight of its tie to each other. */
export type Ties = Map<number, number>[];

const MOST_IN_GATE = 4;
/** All searches of the graph together visit about so many nodes at most. */
const MOST_VISITS = 8_000_000;

/** For each unit, the others that its next value reads. */
export function readsOf({ system, all, unitOf, nextOf }: Units): number[][] {
  const { graph } = system;
  const roots: Literal[][] = all.map(({ bits }) => bits.flatMap((bit) => nextOf.get(bit) ?? []));
  for (const { literal, chooses } of system.steps) if (chooses?.length) roots[unitOf[nodeOf(chooses[0])]].push(literal);
  const visitedBy = new Int32Array(graph.size).fill(-1);
  return roots.map((literals, unit) => {
    const read = new Set<number>();
    const queue = literals.map(nodeOf);
    for (let i = 0; i < queue.length && i < MOST_VISITS / all.length; i++) {
      const node = queue[i];
      if (visitedBy[node] === unit || node === 0) continue;
      visitedBy[node] = unit;
      if (graph.isGate(node)) queue.push(nodeOf(graph.left(node)), nodeOf(graph.right(node)));
      else if (unitOf[node] !== unit) read.add(unitOf[node]);
    }
    return [...read];
  });
}

/** The different small sets of units that gates depend on. */
export function meetingsOf({ system, gates, unitOf, all }: Units, selector: number | undefined): (readonly number[])[] {
  const { graph } = system;
  const alone = all.map((_, unit) => (unit === selector ? [] : [unit]));
  const sets = new Array<readonly number[] | undefined>(graph.size);
  const setOf = (literal: Literal): readonly number[] | undefined =>
    unitOf[nodeOf(literal)] < 0 ? sets[nodeOf(literal)] : alone[unitOf[nodeOf(literal)]];
  const meetings = new Map<string, readonly number[]>();
  for (const gate of gates) {
    const a = setOf(graph.left(gate));
    const b = setOf(graph.right(gate));
    if (!a || !b) continue;
    if (a === b || b.every((unit) => a.includes(unit))) sets[gate] = a;
    else if (a.every((unit) => b.includes(unit))) sets[gate] = b;
    else {
      const both = a.concat(b.filter((unit) => !a.includes(unit))).sort((x, y) => x - y);
      if (both.length <= MOST_IN_GATE) meetings.set(both.join(), (sets[gate] = both));
    }
  }
  return [...meetings.values()];
}

/** Among the units whose place is still open. */
export function tiesOf(
  reads: readonly (readonly number[])[],
  meetings: readonly (readonly number[])[],
  open: ReadonlySet<number>,
): Ties {
  const ties: Ties = reads.map(() => new Map());
  const tie = (a: number, b: number, weight: number): void => {
    ties[a].set(b, (ties[a].get(b) ?? 0) + weight);
    ties[b].set(a, (ties[b].get(a) ?? 0) + weight);
  };
  const isOpen = (unit: number): boolean => open.has(unit);
  for (const unit of open) {
    const read = reads[unit].filter(isOpen);
    for (const other of read) tie(unit, other, 1 / read.length);
  }
  for (const meeting of meetings.map((units) => units.filter(isOpen))) {
    for (const a of meeting) for (const b of meeting) if (a < b) tie(a, b, 1 / meeting.length ** 2);
  }
  return ties;
}
