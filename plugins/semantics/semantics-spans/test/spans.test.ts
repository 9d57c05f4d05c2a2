import { createRun } from '@tensekit/kernel';
import { createToolkit } from '@tensekit/toolkit';

const checker = createToolkit();
const spansOf = (...spans) => ({ kind: 'spans', spans });

// From [2,6]. Allen's relations to spans that last a while exclude each other.
const INTERVALS = {
  x: [2, 6],
  A: [6, 7],
  Ai: [1, 2],
  L: [7, 8],
  Li: [0, 1],
  B: [2, 3],
  Bi: [2, 7],
  E: [5, 6],
  Ei: [1, 6],
  D: [3, 4],
  Di: [1, 7],
  O: [5, 7],
  Oi: [1, 3],
  same: [2, 6],
};
const REACHED = {
  ...Object.fromEntries('A Ai L Li B Bi E Ei D Di O Oi'.split(' ').map((relation) => [relation, relation])),
  after: 'A L',
  before: 'Ai Li',
  inside: 'B E D same',
  around: 'Bi Ei Di same',
  G: 'x B E D same',
  concurrent: 'B Bi E Ei D Di O Oi same',
  any: Object.keys(INTERVALS).join(' '),
  child: 'A',
  descendant: 'A L',
  parent: 'B',
  ancestor: 'B E',
};
const PARENTS = { A: 'x', L: 'A', x: 'B', B: 'E' };
const input = spansOf(
  ...Object.entries(INTERVALS).map(([name, [start, end]]) => ({ id: name, parent: PARENTS[name], name, start, end })),
  { trace: 'other', name: 'stranger', parent: 'x', start: 3, end: 4 },
);

test.each(Object.entries(REACHED))('<%s> reaches %s', async (relation, names) => {
  const some = names.split(' ').map((name) => `<${relation}> "${name}"`);
  const formula = `"x" -> ${some.join(' & ')} & count<${relation}>(true) = ${some.length}`;
  expect((await checker.check({ input, formula, procedure: 'definition' })).verdict).toBe('holds');
});

test('a breach is confirmed only at a span that fails', async () => {
  const [{ question, result }] = (await checker.checkAll({ input, properties: ['!"A"'] })).findings;
  const confirm = (span) => question.definition.confirm(question, { kind: 'span-breach', span }, createRun());
  expect([result.replayed, confirm(1), confirm(0), confirm(99)]).toEqual([true, true, false, false]);
});

test('an answer names the related span that is to blame, or what is missing', async () => {
  const sample = async (formula) => (await checker.check({ input, formula, explain: true })).violations.samples[0];
  expect(await sample('"x" -> [child] duration > 1')).toMatchObject({
    reason: expect.stringMatching(/^the child, "A" \(span 2\), breaks duration > 1: duration is 1/),
    related: [{ row: 2 }],
  });
  expect((await sample('"x" -> <after>[2,3] true')).reason).toBe('there is no span after it with a gap in [2,3]');
  const { explanation } = await checker.check({ input, formula: '!<descendant> "L"', explain: true });
  expect(explanation.because[0].because[0]).toMatchObject({ holds: true, at: { row: 4 } });
});

test.each([
  [['a'], '<child> a', {}, /has <child> only on spans/],
  [['a'], 'let x. <B> a', {}, /has "let" only on spans/],
  [input, 'length(2)', {}, /an operator that spans lack/],
  [input, '<B> true', { strict: true }, /--strict/],
  [input, '<B>^5000 true', {}, /nests deeper/],
  [input, '<child>[0,1] true', {}, /expected a formula/],
])('what has no meaning is refused %#', async (model, formula, options, message) => {
  expect((await checker.check({ input: model, formula, ...options })).message).toMatch(message);
});

test('the words of the new syntax still serve as names', async () => {
  const rows = [
    { event: 'child', count: 1, child: 2, any: 3 },
    { event: 'after', count: 1, child: 2, any: 3 },
  ];
  for (const formula of ['count<child & X after', 'count <any', 'E[count<child U after]'])
    expect((await checker.parse(formula)).logic).not.toBe('hs');
  expect((await checker.check({ input: rows, formula: 'count<child & X after' })).verdict).toBe('holds');
});
