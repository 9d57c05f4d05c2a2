import { ofType } from '@tensekit/kernel';
import { checker, kripke } from './support';

const SEMANTICS = ['state-based', 'computation-tree', 'trace-based'];
const free = kripke(['a > a b', 'b p > a b']);
const verdicts = (job: { input: object; formula: string; [option: string]: unknown }) =>
  SEMANTICS.map((semantics) => checker.checkSync({ ...job, semantics, logic: 'hs' }).verdict).join(' ');

test('a promise about the future must be kept, and fairness can keep it', () => {
  expect(verdicts({ input: free, formula: '<A><E> p' })).toBe('holds holds fails');
  expect(verdicts({ input: { ...free, fairness: [['b']] }, formula: '<A><E> p' })).toBe('holds holds holds');
  expect(verdicts({ input: kripke(['a > a b', 'b q > b']), formula: '!<A><E> p' })).toBe('holds holds holds');
});

test('only the state-based past sees a state that is not reached', () => {
  expect(verdicts({ input: kripke(['a > a', 'ghost p > a']), formula: '<Li> p' })).toBe('holds fails fails');
});

test('the definition tells the root of the tree from a later visit of the same state', () => {
  const input = kripke(['a p > a b', 'b p q > a b']);
  const result = checker.checkSync({ input, formula: '[L] !<Oi>[B](p -> q)', semantics: 'computation-tree' });
  expect(result).toMatchObject({ verdict: 'fails', replayed: true });
});

test('under trace-based the witness is a lasso that shows the failing interval', () => {
  const input = kripke(['a > b', 'b > c', 'c p > c d', 'd q > a']);
  const { witness } = checker.checkSync({ input, formula: '<E> p -> <A><E> q', semantics: 'trace-based' });
  expect(witness).toEqual({ path: ['a', 'b', 'c'], loop: 2, end: 2 });
});

test('a model without a fair path satisfies everything, with a warning', () => {
  const result = checker.checkSync({ input: kripke(['a > a', 'b > b'], { fairness: [['b']] }), formula: '<B> false' });
  expect(result).toMatchObject({ verdict: 'holds', warnings: [{ code: 'no-fair-path' }] });
});

describe('--track', () => {
  test('is judged on every path that begins with it', () => {
    expect(verdicts({ input: free, formula: '<A><E> p', track: 'a,b,a' })).toBe('holds holds fails');
    expect(verdicts({ input: free, formula: '<D> p', track: 'a,b,a' })).toBe('holds holds holds');
    expect(verdicts({ input: free, formula: '<Li> p', track: 'a,a' })).toBe('holds fails fails');
  });

  test.each([
    [{ track: 'b,a', semantics: 'computation-tree' }, 'must start at an initial state'],
    [{ track: 'a', strict: true }, 'two states or more'],
    [{ track: 'a,c' }, 'no state of the model'],
    [{ track: 'a,b', input: kripke(['a > a b', 'b > b'], { fairness: [['a']] }) }, 'extends to no fair path'],
    [{ track: 'a', input: { kind: 'word', events: [{ labels: ['p'] }] } }, 'the input is a word'],
  ])('%j is an error', (options, cause) => {
    const result = checker.checkSync({ input: free, formula: '<B> p', ...options });
    expect(result).toMatchObject({ verdict: 'error', message: expect.stringContaining(cause) });
  });
});

test('a formula that blows up is unknown, and the message names the subformula', () => {
  const result = checker.checkSync({
    input: free,
    formula: 'q | [B]<E>(length(30) & <B>(p & length(1)))',
    maxAutomaton: 2000,
  });
  expect(result.verdict).toBe('unknown');
  expect(result.message).toMatch(/^at <E>\(length\(30\) & .*\): an automaton needs more than 2,000 states/);
});

test('the sizes of the automata are published', () => {
  const sizes: Record<string, number> = {};
  const subscription = checker.events
    .pipe(ofType('statistic'))
    .subscribe(({ name, subject, value }) => (sizes[`${name}: ${subject}`] = value));
  checker.checkSync({ input: free, formula: '<Ei> length(3)', semantics: 'computation-tree' });
  subscription.unsubscribe();
  expect(sizes['automaton states: length(3)']).toBe(5);
  expect(Object.keys(sizes)).toContainEqual(expect.stringMatching(/^refined states: <Ei>/));
});

test('takes deep and wide formulas', () => {
  expect(verdicts({ input: free, formula: `${'<A>'.repeat(900)} true` })).toBe('holds holds holds');
  expect(checker.checkSync({ input: free, formula: '[B]^100 false' }).witness?.path).toHaveLength(101);
  const wide = Array.from({ length: 100 }, (_, k) => `!length(${k + 5})`).join(' & ');
  expect(checker.checkSync({ input: free, formula: wide, logic: 'hs' })).toMatchObject({
    replayed: true,
    witness: { path: { length: 5 } },
  });
});

test('a breach deep in a long word is confirmed and located', () => {
  const events = Array.from({ length: 50_000 }, (_, i) => ({ labels: i % 3 === 0 || i === 40_000 ? ['p'] : ['q'] }));
  const result = checker.checkSync({ input: { kind: 'word', events }, formula: '[G] !(p & length(2))', explain: true });
  expect(result).toMatchObject({
    verdict: 'fails',
    replayed: true,
    explanation: { because: [{ at: { interval: [39_999, 40_000] } }] },
  });
});

test('equiv compares what all prefixes say', async () => {
  expect((await checker.equiv({ formulas: ['<D> p', '<E><B> p'] })).verdict).toBe('holds');
  expect((await checker.equiv({ formulas: ['<A><E> p', '<L> p'] })).verdict).toBe('holds');
  expect((await checker.equiv({ formulas: ['<A> p', '<L> p'] })).verdict).toBe('fails');
});
