import type { Work } from '@tensekit/kernel';
import { advance, merged, type Context, type Finding, type Induction, type Machine } from '@tensekit/safety';
import { Ic3 } from './ic3';

/** Each tries to merge signals by induction over more steps, once the search has had so many pauses to itself. */
const STAGES = [
  { depth: 1, headStart: 60, mergingTurn: 12 },
  { depth: 2, headStart: 500, mergingTurn: 5 },
  { depth: 4, headStart: 2000, mergingTurn: 3 },
];
/** Turns are counted in pauses. The search's grow as merging drags on. */
const searchTurn = (round: number): number => Math.min(4 + (round >> 2), 40);
/** What the search has learnt is given up only for a machine with at most this share of the latches, or of the gates. */
const WORTH_RESTARTING = 0.9;

const gatesOf = ({ graph, latches, bad }: Machine): number =>
  graph.nodesBelow([bad, ...latches.map(({ next }) => next)]).length;

const isMuchSmaller = (after: Machine, before: Machine): boolean =>
  after.latches.length < WORTH_RESTARTING * before.latches.length ||
  gatesOf(after) < WORTH_RESTARTING * gatesOf(before);

function resting(finding: Finding, merges: readonly Induction[]): Finding {
  if (finding.kind !== 'safe' || !finding.induction) return finding;
  const all = [...merges, finding.induction];
  const invariant = all.flatMap((induction) => induction.invariant);
  return { kind: 'safe', induction: { invariant, depth: Math.max(...all.map(({ depth }) => depth)) } };
}

/** IC3, in turns with attempts to shrink its machine. Most machines are decided before the first attempt could end. */
export function* searchByIc3(given: Machine, context: Context): Work<Finding> {
  const merges: Induction[] = [];
  let machine = given;
  let search = Ic3.search(machine, context);
  for (const { depth, headStart, mergingTurn } of STAGES) {
    const merging = merged(machine, depth, context.run);
    let result;
    for (let round = 0; !result; round++) {
      const finding = yield* advance(search, round ? searchTurn(round) : headStart);
      if (finding) return resting(finding, merges);
      result = yield* advance(merging, mergingTurn);
    }
    if (!isMuchSmaller(result.machine, machine)) continue;
    merges.push(result.induction);
    machine = result.machine;
    search = Ic3.search(machine, context);
  }
  return resting(yield* search, merges);
}
