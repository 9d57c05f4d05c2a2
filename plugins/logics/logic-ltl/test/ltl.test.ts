import { parse, print } from '@tensekit/syntax';
import { seeded } from '@tensekit/testing';
import fc from 'fast-check';
import { checker, ltlFormulas, structure } from '../../../../packages/algorithms/path-search/test/checker';
import { ltlOperators } from '../src';

const input = structure(['s0 p > s0']);
const read = (text: string) => parse(text, ltlOperators).formula;

it('reads back what it prints', () => {
  fc.assert(
    fc.property(ltlFormulas(), (text) => read(print(read(text), ltlOperators)) === read(text)),
    seeded(200),
  );
});

it.each([
  ['p & !q', ['propositional']],
  ['G (p -> q)', ['invariant']],
  ['G (p -> O q)', ['LTL with past', 'safety']],
  ['!(p U q)', ['future LTL', 'safety']],
  ['G p -> F q', ['future LTL', 'co-safety']],
  ['F p <-> q', ['future LTL']],
  ['G F p', ['future LTL']],
])('puts %s in %j', (formula, names) => {
  expect(checker.checkSync({ input, formula }).fragments?.map(({ name }) => name)).toEqual(names);
});

it('offers the semantics reachable for invariants only', () => {
  expect(
    ['G p', 'G X p'].map((formula) => checker.checkSync({ input, formula, semantics: 'reachable' }).verdict),
  ).toEqual(['holds', 'error']);
});
