import { Stop, type Run } from '@tensekit/kernel';
import { FALSE, fold, make, not, TRUE, withArgs, type Formula } from '@tensekit/syntax';
import { call, type Call } from './calls';

/** The six relations from which the others are defined. */
export type BasicRelation = 'A' | 'Ai' | 'B' | 'Bi' | 'E' | 'Ei';

/** The two relations that look inside a track: at its prefixes, or at its suffixes. */
export type Side = 'B' | 'E';

export interface Modality {
  readonly box: boolean;
  /** It reaches what any of these chains of relations reaches. A chain is listed outermost first. */
  readonly chains: readonly (readonly BasicRelation[])[];
}

/** On strict intervals these definitions need no guard against single points. */
const CHAINS: Readonly<Record<string, Modality['chains'] | undefined>> = {
  A: [['A']],
  Ai: [['Ai']],
  B: [['B']],
  Bi: [['Bi']],
  E: [['E']],
  Ei: [['Ei']],
  L: [['A', 'A']],
  Li: [['Ai', 'Ai']],
  D: [['B', 'E']],
  Di: [['Bi', 'Ei']],
  O: [['E', 'Bi']],
  Oi: [['B', 'Ei']],
  G: [[], ['B'], ['E'], ['B', 'E']],
};

export function modalityOf({ op }: Formula): Modality | undefined {
  const chains = /^[<[]/.test(op) ? CHAINS[op.slice(1, -1)] : undefined;
  return chains && { box: op.startsWith('['), chains };
}

const some = (operands: readonly Formula[]): Formula => (operands.length === 1 ? operands[0] : make('or', operands));
const every = (operands: readonly Formula[]): Formula => not(some(operands.map(not)));

/**
 * The same formula with only atoms, constants, `not`, `or`, `iff` and the six basic diamonds, none repeated.
 * `length(n)` is measured by the modality that `ruler` names.
 */
export function toBasic(formula: Formula, ruler: Side, run: Run): Formula {
  let modalities = 0;
  const diamond = (operand: Formula, relation: BasicRelation): Formula => {
    run.tick();
    if (++modalities > run.limits.formulaSize) {
      throw new Stop('the formula is too large once its repeats are written out; --max-formula-size raises the limit');
    }
    return make(`<${relation}>`, [operand]);
  };
  const repeat = (chains: Modality['chains'], times: number, operand: Formula): Formula => {
    let result = operand;
    for (let i = 0; i < times; i++) result = some(chains.map((chain) => chain.reduceRight(diamond, result)));
    return result;
  };
  const atLeast = (points: number): Formula => repeat([[ruler]], points - 2, TRUE);

  return fold<Formula>(formula, (node, operands) => {
    const modality = modalityOf(node);
    const count = node.count ?? 1;
    if (modality?.box) return not(repeat(modality.chains, count, not(operands[0])));
    if (modality) return repeat(modality.chains, count, operands[0]);
    switch (node.op) {
      case 'length':
        return count < 2 ? FALSE : every([atLeast(count), not(atLeast(count + 1))]);
      case 'not':
        return not(operands[0]);
      case 'and':
        return every(operands);
      case 'implies':
        return some([not(operands[0]), operands[1]]);
      default:
        return withArgs(node, operands);
    }
  });
}

/** The truth of a connective of a basic formula, given a way to judge its operands. */
export function* judgeConnective({ op, args }: Formula, holds: (operand: Formula) => Call<boolean>): Call<boolean> {
  if (op === 'not') return !(yield* call(holds(args[0])));
  if (op === 'iff') return (yield* call(holds(args[0]))) === (yield* call(holds(args[1])));
  for (const operand of args) if (yield* call(holds(operand))) return true;
  return op === 'true';
}
