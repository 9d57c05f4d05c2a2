// The cost of checking fragments of HS on a Kripke structure, in the size of both, under the state-based semantics.
// The bounds are from Molinari's thesis and from the papers that followed it, by Bozzelli, Molinari, Montanari, Peron
// and Sala: "Which Fragments of the Interval Temporal Logic HS are Tractable in Model Checking?", "Model Checking
// the Logic of Allen's Relations Meets and Started-by is P^NP-Complete", and "Model Checking Well-Behaved Fragments
// of HS: the (Almost) Final Picture".
import type { Fragment } from '@tensekit/kernel';
import { fold, isAtom, isConnective, subformulas, type Formula } from '@tensekit/syntax';
import { relationOf, type IntervalRelation } from './modalities';

const ORDER = ['A', 'Ai', 'B', 'Bi', 'E', 'Ei'];

/** The basic relations behind each derived one. */
const MADE_OF: Partial<Record<IntervalRelation, string>> = {
  L: 'A',
  Li: 'Ai',
  D: 'B E',
  Di: 'Bi Ei',
  O: 'E Bi',
  Oi: 'B Ei',
  G: 'B E',
};

/** The first row with a set that includes the formula's relations applies. */
const BOUNDS: readonly (readonly [sets: readonly string[], complexity: string])[] = [
  [['B', 'E'], 'coNP-complete'],
  [['A Ai', 'Ai B', 'A E'], 'coNP-hard and in P^NP'],
  [['A Ai B', 'A Ai E'], 'P^NP-complete'],
  [['A Ai B Bi', 'A Ai E Ei', 'A Ai Bi Ei'], 'PSPACE-complete'],
  [['A Ai B Bi Ei', 'A Ai E Bi Ei'], 'PSPACE-hard and in EXPSPACE'],
];
const FULL = 'EXPSPACE-hard but decidable';

/** Whether it is built from propositional formulas by `&`, `[A]`, `[Ai]`, `[B]` and `[E]`. */
function isUniversal(formula: Formula): boolean {
  const kind = fold<'propositional' | 'universal' | 'other'>(formula, (node, kinds) => {
    if (isAtom(node) || (isConnective(node) && kinds.every((each) => each === 'propositional'))) return 'propositional';
    return ['and', '[A]', '[Ai]', '[B]', '[E]'].includes(node.op) && !kinds.includes('other') ? 'universal' : 'other';
  });
  return kind === 'universal';
}

function basicRelations(formula: Formula): string[] {
  const nodes = subformulas(formula);
  const used = new Set(
    nodes.flatMap((node) => relationOf(node) ?? []).flatMap((relation) => (MADE_OF[relation] ?? relation).split(' ')),
  );
  // A length counts prefixes or suffixes, whichever the formula looks at anyway.
  if (nodes.some(({ op }) => op === 'length') && !used.has('B') && !used.has('E'))
    used.add(used.has('Ei') && !used.has('Bi') ? 'E' : 'B');
  return ORDER.filter((relation) => used.has(relation));
}

/** The smallest fragment that has the formula, after the universal one if it is in that. */
export function fragmentsOf(formula: Formula): Fragment[] {
  const relations = basicRelations(formula);
  const includesAll = (set: string): boolean => relations.every((relation) => set.split(' ').includes(relation));
  const fragments = [
    ...(isUniversal(formula) ? [{ name: '∀HS[A, Ai, B, E]', complexity: 'coNP-complete' }] : []),
    {
      name: `HS[${relations.join(', ') || 'Prop'}]`,
      complexity: BOUNDS.find(([sets]) => sets.some(includesAll))?.[1] ?? FULL,
    },
  ];
  return fragments.map(({ name, complexity }) => ({ name, complexity: `${complexity} under state-based` }));
}
