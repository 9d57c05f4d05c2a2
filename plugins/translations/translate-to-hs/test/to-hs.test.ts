import { formulas, kripkes, words } from '@tensekit/testing';
import fc from 'fast-check';
import {
  FUTURE,
  keepsVerdict,
  translated,
  WITH_PAST,
} from '../../../../packages/algorithms/separation/test/keeps-verdict';

const onlyModalities = (letters: string) => new RegExp(`[<[](?![${letters}][>\\]])[A-Z]i?[>\\]]`);
const structures = fc.oneof(kripkes(), kripkes({ fair: true }));
const finite = { logic: 'ltl', semantics: 'finite', to: 'hs' };

test('LTL with past keeps its verdict in trace-based HS with A and B', () =>
  keepsVerdict({
    job: { logic: 'ltl', semantics: 'infinite', to: 'hs' },
    formulas: formulas(WITH_PAST),
    inputs: structures,
    outside: onlyModalities('AB'),
  }));

test.each([
  ['finite', words({ maxLength: 8 })],
  ['state-based', structures],
  ['computation-tree', structures],
])('finite LTL keeps its verdict in %s HS with B and E', (toSemantics, inputs) =>
  keepsVerdict({
    job: { ...finite, toSemantics },
    formulas: formulas({ ...WITH_PAST, depth: 2 }),
    inputs,
    outside: onlyModalities('BEDG'),
    runs: 25,
  }),
);

test.each(['p U (q U r)', '(p U q) U r', 'X (p U X r)', '(X X p U q) | r', 'p R (X q W p)'])(
  'the induction serves %s',
  (formula) =>
    keepsVerdict({
      job: { ...finite, toSemantics: 'finite' },
      formulas: fc.constant(formula),
      inputs: words({ atoms: ['p', 'q', 'r'], maxLength: 9 }),
      outside: onlyModalities('BEDG'),
      runs: 4,
    }),
);

test.each([
  ['ctl-star', { unary: ['X', 'WX', 'F', 'G', 'A', 'E', 'A G', 'E F'], binary: FUTURE.binary.slice(0, 3) }],
  ['ctl', { unary: ['AX', 'EX', 'AF', 'EF', 'AG', 'EG'] }],
])('finitary %s keeps its verdict in HS with A, B and E', (logic, vocabulary) =>
  keepsVerdict({
    job: { ...finite, logic },
    formulas: formulas(vocabulary),
    inputs: structures,
    outside: onlyModalities('ABEDG'),
  }),
);

test('strict HS is refused, with the reason', async () => {
  expect(await translated('p', { to: 'hs', strict: true })).toMatch(/^error: .*cannot see a single point/);
});

test.each(['state-based', 'computation-tree'])('F p has a proven gap to %s HS', async (toSemantics) => {
  expect(await translated('F p', { to: 'hs', toSemantics })).toMatch(/^error: .*Proposition 6/);
});
