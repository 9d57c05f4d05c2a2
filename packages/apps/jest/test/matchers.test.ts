import { defineModel } from '@tensekit/format-program';
import { createChecker } from '@tensekit/kernel';
import { createToolkit } from '@tensekit/toolkit';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import checkout from '../../../../examples/typescript/checkout';
import '../src';
import { checkingPlugins } from '../src/plugins';

const RESPONSE = 'G (request -> F grant)';

test('events, models and machines satisfy formulas', () => {
  expect(['request', 'grant']).toSatisfyFormula(RESPONSE);
  expect([
    { event: 'request', time: 0 },
    { event: 'grant', time: 9 },
  ]).not.toSatisfyFormula('G (request -> F[0,5] grant)');
  expect(defineModel({ initial: 0, next: (n) => [1 - n] })).toSatisfyFormula('AG EF state = 1');
  expect(checkout).not.toSatisfyFormula('G charges <= 1');
});

test('terms, windows and an open end work on lists of events', () => {
  const calls = [0, 1, 2].map((time) => ({ time, event: 'call', user: 'ann', took: `${400 * time}ms` }));
  expect(calls).toSatisfyFormula('G (user =~ /^a/ & avg[0,5](took) < 0.5s)');
  expect(calls).toSatisfyFormula('G (call -> F[0,5] took > 1s)', { openEnd: true });
  expect(() => expect(calls).toSatisfyFormula('G let x. count[0,5](user = x.user) <= 2')).toThrow(
    'is 3 (rows 1, 2, 3)',
  );
});

describe.each(['../README.md', '../../../../docs/inputs/typescript.md'])('the example in %s', (page) => {
  const [, example] = /```js\nimport '@tensekit\/jest';([^]*?)```/.exec(readFileSync(join(__dirname, page), 'utf8'));
  new Function('test', 'expect', example)(test, expect);
});

test('a failure prints the counterexample', () => {
  expect(() => expect(checkout).toSatisfyFormula('G charges <= 1')).toThrow(
    /counterexample[^]*then PAY[^]*charges = 2/,
  );
  expect(() => expect(['grant', 'request']).toSatisfyFormula(RESPONSE)).toThrow('row 2');
});

test('without a verdict, neither the matcher nor its negation passes', () => {
  expect(() => expect(['a']).not.toSatisfyFormula('G (a')).toThrow('never closed');
  const endless = defineModel({ initial: 0, next: (n) => [n + 1] });
  expect(() => expect(endless).not.toSatisfyFormula('G state >= 0', { maxStates: 100 })).toThrow('unknown');
});

test('a pass that rests on a misspelt event warns', () => {
  const warn = jest.spyOn(console, 'warn').mockImplementation(() => undefined);
  expect(['request']).toSatisfyFormula('G (reqest -> F false)');
  expect(warn).toHaveBeenCalledWith(expect.stringContaining('did you mean "request"'));
  warn.mockRestore();
});

test('it has every built-in logic and semantics', () => {
  const namesIn = (checker) =>
    [...checker.installed('logics'), ...checker.installed('semantics')].map(({ plugin }) => plugin).sort();
  expect(namesIn(createChecker({ plugins: checkingPlugins() }))).toEqual(namesIn(createToolkit()));
});
