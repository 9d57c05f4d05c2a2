/**
 * When truth starts to repeat on a looping word.
 *
 * The loop's start and the positions of the variables cut the unrolled loop into gaps, the last one endless. Each
 * subformula gets three distances, by induction:
 * - inside a gap, its truth repeats with the loop from `behind` after the gap's start to `ahead` before its end;
 * - in a gap of at least `apart`, one more round of the loop can be inserted without changing its truth anywhere.
 * An until needs one full round, and its time bound, to fit in what repeats. A binder cuts a gap in two, so it
 * doubles the distances if another variable is in play; without that they only add up.
 */
import { inInputUnit, type Word } from '@tensekit/models';
import { divide, floor, fold, type Duration, type Formula } from '@tensekit/syntax';
import { positionalVariables, variableOf } from './variables';

/** The measures of a loop. */
export interface Rounds {
  /** The events in one round. */
  readonly length: number;
  /** How many whole rounds fit in the size of this time constant. */
  within(duration: Duration): number;
}

export function roundsOf({ length, loop, times }: Pick<Word, 'length' | 'loop' | 'times'>): Rounds {
  return {
    length: length - (loop?.start ?? length),
    within(duration) {
      if (!times || !loop?.period) return 0;
      const { n, d } = divide(inInputUnit(duration, times), loop.period);
      return Number(floor({ n: n < 0n ? -n : n, d }));
    },
  };
}

interface Margins {
  readonly behind: number;
  readonly ahead: number;
  readonly apart: number;
}

const STEPS = new Map(Object.entries({ X: [0, 1], WX: [0, 1], Y: [1, 0], Z: [1, 0], here: [1, 1] }));
const FORWARD = new Set(['F', 'G', 'U', 'R', 'W']);
const BACKWARD = new Set(['O', 'H', 'S', 'T']);
const QUANTIFIERS = new Set(['exists', 'forall']);

/** What a node adds to `behind` and to `ahead`. */
function growthOf({ op, bound, duration }: Formula, rounds: Rounds): readonly number[] {
  const constant = duration ?? bound?.upper ?? bound?.lower;
  const span = constant ? (rounds.within(constant) + 1) * rounds.length : 0;
  if (FORWARD.has(op)) return [0, span + rounds.length + 1];
  if (BACKWARD.has(op)) return [span + rounds.length + 1, 0];
  if (op === 'order' || op === 'successor') return [1, 1];
  return STEPS.get(op) ?? [span, span];
}

const widest = (operands: readonly Margins[], side: keyof Margins): number =>
  operands.reduce((most, margins) => Math.max(most, margins[side]), 0);

/**
 * For each subformula: how far past the loop's start and all of its variables its truth repeats with the loop.
 * For a quantifier of FO, how far past them its body does, as the quantified variable moves on.
 */
export function settlingOf(formula: Formula, rounds: Rounds): (subformula: Formula) => number {
  const positional = positionalVariables();
  const settling = new Map<Formula, number>();
  fold<Margins>(formula, (node, operands) => {
    const [back, forth] = growthOf(node, rounds);
    let behind = widest(operands, 'behind') + back;
    let ahead = widest(operands, 'ahead') + forth;
    const apart = widest(operands, 'apart');
    const quantifies = QUANTIFIERS.has(node.op);
    if (node.op === 'at') behind = ahead = 0;
    else if (quantifies || (node.op === 'let' && positional(node.args[0]).includes(variableOf(node)))) {
      behind = ahead = apart;
    }
    settling.set(node, behind);
    if (positional(node).length) return { behind, ahead, apart: Math.max(apart, behind + ahead + rounds.length) };
    if (quantifies) behind = 0;
    return { behind, ahead: 0, apart: behind + rounds.length };
  });
  return (subformula) => settling.get(subformula) ?? Infinity;
}
