import { kripkes, seeded } from '@tensekit/testing';
import fc from 'fast-check';
import {
  checker,
  expectDefinition,
  ltlFormulas,
  structure,
} from '../../../../packages/algorithms/path-search/test/checker';

const input = structure(['s0 p > s0 s1', 's1 q > s2', 's2 > s0']);

it.each(['infinite', 'finite'])('agrees with the definition under %s', (semantics) => {
  const models = fc.oneof(kripkes(), kripkes({ fair: true }));
  const agrees = fc.property(
    models,
    ltlFormulas(),
    (model, formula) => void expectDefinition('ltl-automata', { input: model, formula, semantics }),
  );
  fc.assert(agrees, seeded(300));
});

it('writes a lasso with its shortest stem and loop', () => {
  expect(checker.checkSync({ input, formula: 'X X X F q' }).witness).toEqual({ path: ['s0'], loop: 0 });
});

it('says where a safety property is lost', () => {
  const result = checker.checkSync({ input, formula: 'G (q -> Y !p)' });
  expect(result.witness?.path?.slice(0, 2)).toEqual(['s0', 's1']);
  expect(result.notes?.[0]).toContain('certain at step 1');
});

it('gives a shortest failing track', () => {
  expect(checker.checkSync({ input, formula: 'G (q -> WX q)', semantics: 'finite' }).witness).toEqual({
    path: ['s0', 's1', 's2'],
  });
});

describe('--track', () => {
  const judge = (track: string, semantics = 'finite', model = input) =>
    checker.checkSync({ input: model, formula: 'F q', semantics, track });

  it('judges that track alone, wherever it starts', () => {
    expect(['s0,s1', 's0,s0', 's1'].map((track) => judge(track).verdict)).toEqual(['holds', 'fails', 'holds']);
  });

  it('must be a track that counts', () => {
    expect(judge('s0,s2').message).toContain('no step leads from s0 to s2');
    expect(judge('s9').message).toContain('no state of the model');
    expect(judge('s0,s1', 'finite', structure(['s0 > s0 s1', 's1 > s1'], [['s0']])).message).toContain('no fair path');
    expect(judge('s0,s1', 'infinite').message).toContain('--semantics finite');
  });
});

it('takes formulas that are very deep or very wide', () => {
  const wide = Array.from(
    { length: 155 },
    (_, i) => `G (q -> ${'X '.repeat(i % 31)}F (p | q & ${'Y '.repeat(i % 5)}p))`,
  ).join(' & ');
  expect(checker.checkSync({ input, formula: wide }).verdict).toBe('holds');
  expect(checker.checkSync({ input, formula: `${'X '.repeat(900)}p` })).toMatchObject({
    verdict: 'fails',
    replayed: true,
  });
});
