import { definePlugin, flagOption, type Flag, type Logic, type Plugin } from '@tensekit/kernel';
import { isWord } from '@tensekit/models';
import { isSpans } from '@tensekit/spans';
import { implies, not, or } from '@tensekit/syntax';
import { termRefusal } from '@tensekit/terms';
import { fragmentsOf } from './fragments';
import { diamond, lengthIs } from './modalities';
import { hsOperators } from './operators';
import { refusalOnSpans, refusalWithoutSpans, spanOperators } from './spans';

export { diamond, expandModalities, lengthIs, relationOf, type IntervalRelation } from './modalities';
export { hsOperators };

const ON_STRUCTURES = ['state-based', 'computation-tree', 'trace-based'];

const logic: Logic = {
  id: 'hs',
  title: "Halpern and Shoham's logic of intervals",
  rank: 40,
  operators: [...hsOperators, ...spanOperators],
  fragments: (formula, _options, model) => (isSpans(model) ? [] : fragmentsOf(formula)),
  semantics(model, formula, options) {
    if (isSpans(model)) return refusalOnSpans(formula, options) ?? ['spans'];
    const refusal = refusalWithoutSpans(formula) ?? termRefusal(model, formula);
    if (refusal) return refusal;
    if (!model) return ['trace-based', 'finite', 'computation-tree', 'state-based'];
    if (isWord(model)) return model.loop ? ['trace-based', 'state-based', 'computation-tree'] : ['finite'];
    // Reading each track as a word is a side use, which a comparison of the semantics leaves out.
    if (model.kind === 'kripke') return options.semantics === 'finite' ? ['finite'] : ON_STRUCTURES;
    return { reason: 'it speaks of Kripke structures, words and spans' };
  },
  // A lasso satisfies a formula if all its prefixes do, so it breaks the formula if the shortest or a longer one does.
  negate(formula, semantics, options) {
    if (semantics === 'finite') return not(formula);
    const shortest = lengthIs(flagOption(options, 'strict') ? 2 : 1);
    return implies(shortest, or(not(formula), diamond('Bi', not(formula))));
  },
};

const flags: Flag[] = [
  { id: 'strict', title: 'in HS, drop the intervals of one point', commands: ['check', 'sat', 'equiv', 'translate'] },
  {
    id: 'track',
    title: 'judge this one track, such as s0,s1, instead of all initial ones',
    value: 'STATES',
    commands: ['check'],
  },
];

export const hs = (): Plugin => definePlugin({ name: '@tensekit/logic-hs', logics: [logic], flags });
