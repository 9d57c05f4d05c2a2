import { formulas, type Vocabulary } from '@tensekit/testing';
import fc from 'fast-check';
import type { Row } from './oracle';

export const RUNS = Number(process.env.MONITOR_RUNS ?? 80);
const LENGTH = Number(process.env.MONITOR_LENGTH ?? 10);

const LTL = {
  unary: ['X', 'WX', 'F', 'G', 'F+', 'G+', 'Y', 'Z', 'O', 'H', 'O+', 'H+'],
  binary: ['U', 'U+', 'R', 'W', 'S', 'S+', 'T'],
};
export const MTL = {
  unary: ['F[0,1]', 'F+(0,2)', 'F=1', 'G[1,2]', 'G+[0,1)', 'F(1,inf)', 'X[0,1]', 'X(0,inf)', 'F', 'G'].flatMap(
    (future) => [future, future.replace('F', 'O').replace('G', 'H').replace('X', 'Y')],
  ),
  binary: [
    'W[1,2)',
    'R[0,1]',
    'T(0,2]',
    'U[0,2]',
    'U+[1,3)',
    'U[1/3,inf)',
    'U',
    'S[0,2]',
    'S+[1,3)',
    'S(1/3,inf)',
    'S',
  ],
};
export const MIXED = {
  unary: [...LTL.unary, 'F[0,2]', 'O[1,2]', 'H[0,1]', 'Y[0,1]'],
  binary: [...LTL.binary, 'U[1,2]', 'S[1,inf)', 'S+[0,2]'],
  binders: ['let'],
};
const CLOCKS = ['$ <= 1', '$ < 2', '$ = 1', '$ > 1', '$ >= -1', '$ < -1/2', '(q & $ <= 2)', '(p & $ > -2)'];
const GUARDS = ['~$', '(p & id = $.id)', '(q & v = $.id)', '(id = $.id & v = $.v)', '!(q & ~$)', 'id != $.id'];

export const VOCABULARIES: Record<string, Vocabulary> = {
  LTL: { ...LTL, depth: 4 },
  MTL,
  TPTL: { ...MIXED, withVariable: CLOCKS, depth: 4 },
  'guarded freeze LTL': { ...MIXED, withVariable: GUARDS, depth: 4 },
  HTL: {
    ...MIXED,
    unary: [...MIXED.unary, '@$.', '@$.', '@$.'],
    withVariable: [...GUARDS, '$', '$ <= 1', 'v > $.v', '$.v = 1', '$.v < id', '$.id = $.v'],
    depth: 4,
  },
};

export type Line = Row & { readonly case: string };

const cell = fc.constantFrom('1', '2', '1', '2', '3', undefined);
const drawn = fc.record({
  labels: fc.subarray(['p', 'q']),
  delay: fc.constantFrom(0, 1, 1, 1, 2, 0.5, 0.25),
  id: cell,
  v: cell,
  case: fc.constantFrom('a', 'a', 'b'),
});

/** Each case has its own clock, so that one case's rows say nothing of another's deadlines. */
export const logs = fc
  .tuple(fc.array(drawn, { minLength: 1, maxLength: LENGTH, size: 'max' }), fc.boolean())
  .map(([rows, hasCases]) => {
    const clocks: Record<string, number> = {};
    return rows.map(({ delay, ...row }): Line => {
      const id = hasCases ? row.case : 'a';
      return { ...row, case: id, time: (clocks[id] = (clocks[id] ?? 0) + delay) };
    });
  });

export const HEADER = 'time,case,p,q,id,v\n';
export const textOf = (row: Line) =>
  `${row.time},${row.case},${+row.labels.includes('p')},${+row.labels.includes('q')},${row.id ?? ''},${row.v ?? ''}\n`;

export function propertiesOf(vocabulary: Vocabulary) {
  const tops = vocabulary.binders ? ['G let x. ', 'G let x. ', ''] : ['G ', 'G ', 'G+ ', 'G[1,3] ', ''];
  return fc.tuple(fc.constantFrom(...tops), formulas(vocabulary)).chain(([top, closed]) => {
    if (!top.includes('let')) return fc.constant(`${top}(${closed})`);
    const leaves = vocabulary.withVariable?.map((leaf) => leaf.replaceAll('$', 'x'));
    return fc
      .constantFrom(2, 3)
      .chain((depth) => formulas({ ...vocabulary, leaves, depth }).map((body) => `${top}(${body})`));
  });
}
