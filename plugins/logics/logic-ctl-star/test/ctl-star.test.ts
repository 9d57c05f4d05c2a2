import { checker, structure } from '../../../../packages/algorithms/path-search/test/checker';

it.each([
  ['A F G p', 'ACTL*'],
  ['E G F p', 'ECTL*'],
  ['G E F p', 'CTL*'],
])('puts %s in %s', (formula, name) => {
  expect(checker.checkSync({ input: structure(['s0 p > s0']), formula })).toMatchObject({
    logic: 'ctl-star',
    fragments: [{ name }],
  });
});

it('does not speak of words', () => {
  const input = { kind: 'word', events: [{ labels: ['p'] }] };
  expect(checker.checkSync({ input, formula: 'E G F p', logic: 'ctl-star' }).message).toContain('Kripke structures');
});
