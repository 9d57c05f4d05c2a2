import { FALSE, isAtom, isConnective, make, subformulas, TRUE, type Formula } from '@tensekit/syntax';

/**
 * Every temporal operator is one search along the path. It is true if it meets `goal`, false if it first meets a
 * position without `keep`, and `weak` if it meets neither.
 */
export interface Search {
  readonly keep: Formula;
  readonly goal: Formula;
  readonly weak: boolean;
  /** It looks backwards. */
  readonly past: boolean;
  /** It starts one position away. */
  readonly strict: boolean;
}

type Shape = (a: Formula, b: Formula) => Pick<Search, 'keep' | 'goal' | 'weak'> & { readonly strict?: true };

const next: Shape = (a) => ({ keep: FALSE, goal: a, weak: false, strict: true });
const weakNext: Shape = (a) => ({ keep: FALSE, goal: a, weak: true, strict: true });
const eventually: Shape = (a) => ({ keep: TRUE, goal: a, weak: false });
const always: Shape = (a) => ({ keep: a, goal: FALSE, weak: true });
const until: Shape = (a, b) => ({ keep: a, goal: b, weak: false });
const weakUntil: Shape = (a, b) => ({ keep: a, goal: b, weak: true });
const release: Shape = (a, b) => ({ keep: b, goal: make('and', [a, b]), weak: true });

const FUTURE = new Map(
  Object.entries({ X: next, WX: weakNext, F: eventually, G: always, U: until, W: weakUntil, R: release }),
);
const PAST = new Map(Object.entries({ Y: next, Z: weakNext, O: eventually, H: always, S: until, T: release }));

export function searchOf({ op, args, strict = false }: Formula): Search {
  const shape = FUTURE.get(op) ?? PAST.get(op);
  if (!shape) throw new Error(`${op} is no operator of LTL`);
  return { strict, past: PAST.has(op), ...shape(args[0], args[1]) };
}

export const looksBack = ({ op }: Formula): boolean => PAST.has(op);

export const isQuantifier = ({ op }: Formula): boolean => op === 'A' || op === 'E';

/** The subformulas that are made of atoms and connectives alone. */
export function propositionalParts(formula: Formula): Set<Formula> {
  const parts = new Set<Formula>();
  for (const node of subformulas(formula)) {
    if (isAtom(node) || (isConnective(node) && node.args.every((arg) => parts.has(arg)))) parts.add(node);
  }
  return parts;
}

/** Whether every path quantifier asks for all paths once negations are pushed inwards. */
export function isUniversal(formula: Formula): boolean {
  const [positive, negative] = [new Set([formula]), new Set<Formula>()];
  return subformulas(formula)
    .reverse()
    .every((node) => {
      node.args.forEach((arg, index) => {
        const flips = node.op === 'not' || (node.op === 'implies' && index === 0);
        if (node.op === 'iff' || (flips ? negative : positive).has(node)) positive.add(arg);
        if (node.op === 'iff' || (flips ? positive : negative).has(node)) negative.add(arg);
      });
      return !(node.op === 'A' && negative.has(node)) && !(node.op === 'E' && positive.has(node));
    });
}
