import { createRun, finishSync, settle, type Evidence, type Explanation, type Model } from '@tensekit/kernel';
import { seeded, words, type WordJson } from '@tensekit/testing';
import fc from 'fast-check';
import { dataChecker } from '../../../../packages/algorithms/data-search/test/checker';
import {
  firstOrder,
  plainHtl,
  richHtl,
  richWords,
  wordOf,
} from '../../../../packages/algorithms/data-search/test/vocabulary';
import { dataWords } from '../src';

const checker = dataChecker();
const verdict = (input: object, formula: string, logic = 'htl') =>
  checker.checkSync({ input, formula, logic, procedure: 'definition' }).verdict;

test.each([
  ['G (p -> let x. F (q & ~x))', 'p:1 p:2 q:2 q:1', 'holds'],
  ['G (p -> let x. F (q & ~x))', 'q:1 p:1 q:2', 'fails'],
  ['let x. F (q & @x. p)', 'p:1 q:2', 'holds'],
  ['let x. X X Y Y x', 'p:1 p:1 p:1', 'holds'],
  ['let x. X x', 'p:1 p:1', 'fails'],
  ['let x. X let x. ~x', 'p:1 p:2', 'holds'],
  ['let x. X ~x', 'p:9007199254740993 p:9007199254740992', 'fails'],
  ['let x. X (~x | data != x.data)', 'p: p:1', 'fails'],
  ['let x. X data > x.data', 'p:9 p:10', 'holds'],
])('%s on %s %s', (formula, word, expected) => {
  expect(verdict(wordOf(word), formula)).toBe(expected);
});

describe('on a loop', () => {
  test('values repeat and positions do not', () => {
    expect(verdict(wordOf('p:1 p:2', 0), 'G let x. F+ ~x')).toBe('holds');
    expect(verdict(wordOf('p:1 p:2', 0), 'F let x. F+ x')).toBe('fails');
  });

  test('a search goes as far as nested quantifiers can count', () => {
    // Each level doubles the distance from x to y.
    const apart = (level: number, x: string, y: string): string =>
      level === 0
        ? `${x} < ${y}`
        : `(exists m${level}. ${apart(level - 1, x, `m${level}`)} & ${apart(level - 1, `m${level}`, y)})`;
    expect(verdict(wordOf('p:1', 0), `exists x. exists y. ${apart(4, 'x', 'y')}`, 'fo')).toBe('holds');
  });

  /** The same infinite word with its loop written out four times, which makes every computed bound longer. */
  function unrolled({ events, loop = { start: 0 } }: WordJson): WordJson {
    const period = Number(loop.period);
    const round = (count: number) =>
      events.slice(loop.start).map((event) => ({ ...event, time: String(Number(event.time) + count * period) }));
    return {
      kind: 'word',
      events: [...events, ...[1, 2, 3].flatMap(round)],
      loop: { start: events.length, period: String(3 * period) },
    };
  }

  test.each([
    ['htl', plainHtl()],
    ['htl', richHtl()],
    ['fo', firstOrder(3)],
  ])('the verdict in %s does not depend on how far the loop is written out', (logic, formulas) => {
    const property = fc.property(formulas, richWords(true, 3), (formula, word) => {
      expect(verdict(unrolled(word), formula, logic)).toBe(verdict(word, formula, logic));
    });
    fc.assert(property, seeded(100));
  });
});

describe('confirm', () => {
  async function confirm(input: object, text: string, semantics: string, evidence: Evidence & Record<string, unknown>) {
    const model: Model = await checker.load(input);
    const { formula, logic } = await checker.parse(text);
    const definition = dataWords().semantics?.find(({ id }) => id === semantics);
    return finishSync(
      settle(definition?.confirm({ model, formula, logic, semantics, options: {} }, evidence, createRun())),
    );
  }

  test.each([
    [1, true],
    [0, false],
    [9, false],
  ])('takes a breach at event %i: %s', async (event, expected) => {
    expect(
      await confirm(wordOf('p:1 p:2 q:1'), 'G (p -> let x. F (q & ~x))', 'finite', { kind: 'breach', event }),
    ).toBe(expected);
  });

  test('replays nested searches on a long word within its budget', () => {
    const input = wordOf(Array.from({ length: 30_000 }, (_, i) => `${i ? 'use' : 'open'}:1`).join(' '));
    const formula = 'G (open -> let x. F (use & ~x & F (close & ~x)))';
    expect(checker.checkSync({ input, formula })).toMatchObject({ verdict: 'fails', replayed: true });
  });

  const states = { a: { labels: ['p'], next: ['a', 'b'] }, b: { labels: [], next: ['b'] } };
  test.each([
    ['infinite', [0, 1], 1, true],
    ['infinite', [0], 0, false],
    ['infinite', [1], 0, false],
    ['infinite', [0, 1], 0, false],
    ['finite', [0, 1], undefined, true],
    ['finite', [0, 0], undefined, false],
  ])('under %s takes the path %j with loop %s: %s', async (semantics, path, loop, expected) => {
    const input = { kind: 'kripke', initial: ['a'], states };
    expect(await confirm(input, 'forall x. p(x)', semantics, { kind: 'path', states: path, loop })).toBe(expected);
  });
});

describe('explain', () => {
  const nodesOf = (node: Explanation): Explanation[] => [node, ...node.because.flatMap(nodesOf)];

  test('points at the bound value and the missed deadline', () => {
    const events = [
      { labels: ['open'], time: 0, data: '7' },
      { labels: ['close'], time: 9, data: '7' },
    ];
    const formula = 'G (open -> let x. F[0,5] (close & ~x))';
    const { explanation } = checker.checkSync({ input: { kind: 'word', events }, formula, explain: true });
    expect(nodesOf(explanation as Explanation).at(-1)).toMatchObject({
      at: { row: 1, bindings: { x: 'row 1', 'x.data': '7' } },
      note: 'nothing fulfils it within [0,5]: at row 2 the time differs by 9',
    });
  });

  test.each([
    ['htl', plainHtl()],
    ['fo', firstOrder()],
  ])('the leaves of an explanation in %s are true of the word', (logic, formulas) => {
    const inputs = fc.oneof(words({ data: true }), words({ data: true, looping: true }));
    const property = fc.property(formulas, inputs, (formula, input) => {
      const result = checker.checkSync({ input, formula, logic, explain: true });
      if (result.verdict === 'fails') expect(result.explanation?.holds).toBe(false);
      for (const { formula: text, holds, at } of result.explanation ? nodesOf(result.explanation) : []) {
        const { labels, data } = input.events[at.position as number];
        if (/^[pq]$/.test(text)) expect(labels.includes(text)).toBe(holds);
        if (/^~\w$/.test(text)) expect(at.bindings?.[`${text[1]}.data`] === data).toBe(holds);
        if (/^[xyz]$/.test(text)) expect(at.bindings?.[text] === at.label).toBe(holds);
      }
    });
    fc.assert(property, seeded(150));
  });
});
