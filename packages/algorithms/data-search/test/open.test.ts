import { seeded } from '@tensekit/testing';
import fc from 'fast-check';
import { dataChecker } from './checker';
import { richHtl, richWords } from './vocabulary';

const checker = dataChecker();
const event = (time: number, label: string, data: string) => ({ labels: [label], time, data });
const input = { kind: 'word', events: [event(0, 'open', '1'), event(8, 'open', '2'), event(9, 'use', '3')] };

test.each([
  ['G (open -> let x. F (close & ~x))', [true, true]],
  ['G (open -> let x. F[0,5] (close & ~x))', [false, true]],
  ['G (open -> let x. F (close & ~x & x <= 5))', [false, true]],
  ['G (open -> let x. !use U (close & ~x))', [false, false]],
  ['G (use -> let x. O (open & ~x))', [false]],
])('%s marks the obligations that only the end breaks', (formula, open) => {
  const { violations } = checker.checkSync({ input, formula });
  expect(violations?.samples?.map(({ openAtEnd }) => openAtEnd ?? false)).toEqual(open);
});

test('a violation that is not marked as open stays one however the word goes on', () => {
  const property = fc.property(richHtl(3), richWords(false), fc.nat(), (body, word, cut) => {
    const formula = `G (${body})`;
    const prefix = { ...word, events: word.events.slice(0, 1 + (cut % word.events.length)) };
    const [early, late] = [prefix, word].map((input) => checker.checkSync({ input, formula, logic: 'htl' }).violations);
    const certain = early?.samples?.filter(({ openAtEnd }) => !openAtEnd).map(({ row }) => row);
    expect(late?.rows).toEqual(expect.arrayContaining(certain ?? []));
  });
  fc.assert(property, seeded(300));
});
