import { formatResult, formatSummary, formatTable } from '../src';

const method = { logic: 'ltl', semantics: 'infinite', procedure: 'some' };

test('a counterexample marks its loop, and shows only what changes', () => {
  const path = [
    { a: 0, b: false },
    { a: 1, b: false },
    { a: 1, b: true },
  ];
  expect(
    formatResult({
      ...method,
      name: 'live',
      formula: 'F p',
      verdict: 'fails',
      witness: { path, loop: 1, inputs: [{}, { go: true }, {}] },
    }),
  ).toBe(
    [
      'fails  live: F p',
      '  logic ltl, semantics infinite, procedure some',
      '  counterexample, looping back to step 1:',
      '     0  a = 0, b = FALSE',
      '  ┌▶ 1  a = 1  then go = TRUE',
      '  └─ 2  b = TRUE',
    ].join('\n'),
  );
});

test('a long counterexample is cut in the middle, and keeps the start of its loop', () => {
  const path = Array.from({ length: 1000 }, (_, index) => `s${index}`);
  const text = formatResult({ verdict: 'fails', witness: { path, loop: 500 } });
  expect(text).toContain('… 400 steps; --json has them all\n  ┌▶ 500  s500\n  … 399 steps');
});

test('text from an input cannot drive the terminal', () => {
  const evil = '\u001b[2J';
  const text = formatResult({
    verdict: 'fails',
    name: evil,
    notes: [evil],
    witness: { path: [evil] },
    cases: { total: 2, failing: 1, ids: [evil] },
    violations: { count: 1, rows: [1], samples: [{ row: 1, text: evil, bindings: { x: evil } }] },
    explanation: { formula: evil, holds: false, at: { label: evil }, note: evil, because: [] },
  });
  expect(text).not.toContain('\u001b');
  expect(text).toContain('1 of 2 cases fails: \\u001b[2J');
});

test('the table has a row for each property and a column for each semantics', () => {
  const results = [
    ['a', 'one', 'holds'],
    ['a', 'two', 'fails'],
    ['b', 'two', 'unknown'],
  ].map(([name, semantics, verdict]) => ({ ...method, name, semantics, verdict }));
  expect(formatTable(results).split('\n')).toEqual([
    'property  logic  one    two      procedure',
    'a         ltl    holds  fails    some',
    'b         ltl    -      unknown  some',
  ]);
  expect(formatSummary({ name: 'm.smv', input: { states: 1200 }, results })).toBe(
    'm.smv (1,200 states): 1 holds, 1 fails, 1 unknown',
  );
});
