import { checker, signal, word } from '../../../../packages/algorithms/sweeps/test/support';

const input = word('p@0 q@1');

it.each([
  ['G (p -> F[0,5] q)', ['MITL']],
  ['G (q -> O(0,5] p)', ['MITL+Past']],
  ['F=1 q & !G[0,2] p', ['MTL_F', 'bounded future']],
  ['F[60s,1m] q', ['MTL_F', 'bounded future']],
  ['F[1,inf) (p <-> q)', ['MITL', 'MTL_F']],
  ['p <-> F[1,inf) q', ['MITL']],
  ['F[0,1] p -> q', ['MITL', 'bounded future']],
])('%s lies in %j', (formula, names) => {
  const { logic, fragments } = checker.checkSync({ input, formula });
  expect([logic, fragments?.map(({ name }) => name)]).toEqual(['mtl', names]);
});

it('takes the semantics that fits the input', () => {
  const semanticsOf = (job: object) => checker.checkSync({ input, formula: 'F[0,1] q', ...job }).semantics;
  expect([{}, { hold: true }, { input: signal('p@[0,1]') }].map(semanticsOf)).toEqual([
    'pointwise',
    'continuous',
    'continuous',
  ]);
});

it.each([{ semantics: 'continuous' }, { hold: true }, { input: signal('p@[0,1]') }])(
  'refuses X and Y with %j',
  (options) => {
    for (const formula of ['F X p', 'F[0,1] Y p']) {
      expect(checker.checkSync({ input, formula, ...options }).diagnostics).toMatchObject([
        { code: 'no-next-instant', location: { line: 1 } },
      ]);
    }
  },
);

it('refuses to hold rows under the pointwise semantics', () => {
  expect(checker.checkSync({ input, formula: 'F[0,1] q', hold: true, semantics: 'pointwise' }).message).toContain(
    '--hold',
  );
});
