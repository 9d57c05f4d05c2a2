import { formulas, words, type WordJson } from '@tensekit/testing';
import fc from 'fast-check';

export const LTL = { unary: 'X WX F G F+ G+ Y Z O H O+ H+'.split(' '), binary: 'U R W U+ S T S+'.split(' ') };

const TIMED = {
  unary: ['F[0,2]', 'G(1,3)', 'F+[1,inf)', 'O[1/2,2)', 'H+[0,1]', 'X[0,1]', 'Y(0,2]'],
  binary: ['U[1,3]', 'U+(0,2)', 'S(1,inf)', 'S+[0,1]', 'W[1,2)', 'W(1,inf)', 'R(0,2]', 'T[1,3]'],
};

const FIELDS = [
  'a = $.a',
  'a = $.b',
  '$.b = b',
  'a != $.a',
  'b > $.b',
  'b <= $.a',
  '$.a = $.b',
  '$.a < $.a',
  '$.a = 1',
];

export const plainHtl = (depth = 4) =>
  formulas({ ...LTL, unary: [...LTL.unary, '@$.'], binders: ['let'], withVariable: ['~$', '$'], depth });

/** HTL with time bounds, clocks and fields. */
export const richHtl = (depth = 4) =>
  formulas({
    unary: [...LTL.unary, ...TIMED.unary, '@$.', '@$.'],
    binary: [...LTL.binary, ...TIMED.binary],
    binders: ['let'],
    withVariable: ['~$', '~$', '~$', '$', '$ <= 2', '$ = 1', '$ > -1', ...FIELDS],
    depth,
  });

export const firstOrder = (depth = 4, more: string[] = []) =>
  formulas({
    atoms: [],
    binders: ['exists', 'forall'],
    withVariable: ['p($)', 'q($)', '$ ~ $', '$ < $', '$ <= $', '$ = $', '$ = $ + 1', ...more],
    depth,
  });

/** Timed data words with the columns `a` and `b`, which hold numbers, text or nothing. */
export function richWords(looping: boolean, maxLength = 8) {
  const value = fc.constantFrom('1', '2', '3', '1', '2', '', 'k');
  const fields = fc.array(fc.tuple(value, value), { minLength: maxLength, maxLength });
  return fc.tuple(words({ maxLength, looping, timed: true, data: true }), fields).map(([word, values]) => ({
    ...word,
    events: word.events.map((event, i) => ({ ...event, fields: { a: values[i][0], b: values[i][1] } })),
  }));
}

/** A word whose events have these labels and data values, as in `p:1 q:1 :2`. */
export const wordOf = (text: string, loopStart?: number): WordJson => ({
  kind: 'word',
  events: text.split(' ').map((event) => {
    const [labels, data] = event.split(':');
    return { labels: labels ? labels.split(',') : [], data };
  }),
  ...(loopStart !== undefined && { loop: { start: loopStart } }),
});
