import { checker, structure } from '../../../../packages/algorithms/path-search/test/checker';

const input = structure(['s0 p > s0']);

it.each([
  ['AG (p -> AF q)', 'ACTL'],
  ['!EF p', 'ACTL'],
  ['AG p -> E[p U q]', 'ECTL'],
  ['AG EF p', 'CTL'],
])('puts %s in %s', (formula, name) => {
  expect(checker.checkSync({ input, formula })).toMatchObject({ logic: 'ctl', fragments: [{ name }] });
});

it('needs a quantifier before each temporal operator', () => {
  expect(checker.checkSync({ input, formula: 'A F G p', logic: 'ctl' }).message).toContain(
    'G must come right after A or E',
  );
});
