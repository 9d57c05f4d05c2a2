import { json } from '@tensekit/format-json';
import { createChecker } from '@tensekit/kernel';
import { hs } from '@tensekit/logic-hs';
import { hsAutomata } from '@tensekit/procedure-hs-automata';
import { hsDescriptors } from '@tensekit/procedure-hs-descriptors';
import { hsRepresentatives } from '@tensekit/procedure-hs-representatives';
import { hsUniversal } from '@tensekit/procedure-hs-universal';
import { stateBased } from '@tensekit/semantics-state-based';
import { formulas, kripkes, seeded } from '@tensekit/testing';
import fc from 'fast-check';

const checker = createChecker({
  plugins: [json(), hs(), stateBased(), hsAutomata(), hsDescriptors(), hsRepresentatives(), hsUniversal()],
});
const check = (job) => checker.checkSync({ logic: 'hs', semantics: 'state-based', strict: true, ...job });
const THESIS = ['hs-descriptors', 'hs-representatives', 'hs-universal'];

const both = (names) => names.split(' ').flatMap((name) => [`<${name}>`, `[${name}]`]);
const atoms = ['p', 'q'];
const structures = (maxStates) => fc.boolean().chain((fair) => kripkes({ maxStates, atoms, fair }));
const over = (unary, depth) => formulas({ atoms, unary, depth, leaves: ['length(1)', 'length(2)', 'length(3)'] });

const universal = fc.letrec((tie) => ({
  formula: fc.oneof(
    { maxDepth: 3 },
    formulas({ atoms, depth: 2 }).map((text) => `(${text})`),
    fc.tuple(fc.constantFrom('[A]', '[Ai]', '[B]', '[E]'), tie('formula')).map((parts) => parts.join(' ')),
    fc.tuple(tie('formula'), tie('formula')).map(([left, right]) => `(${left} & ${right})`),
  ),
})).formula;

/** Compares with the automata and the definition. Returns whether the definition had a verdict. */
function expectAgreement(job, procedures) {
  const { verdict } = check({ ...job, procedure: 'hs-automata' });
  expect(['holds', 'fails']).toContain(verdict);
  for (const procedure of procedures) {
    const result = check({ ...job, procedure });
    expect(result).toMatchObject({ verdict, procedure });
    if (verdict === 'fails') expect(result.replayed).toBe(true);
  }
  const defined = check({ ...job, procedure: 'definition' }).verdict;
  if (defined !== 'unknown') expect(defined).toBe(verdict);
  return defined !== 'unknown';
}

describe('the procedures agree with each other and with the definition', () => {
  test.each([
    [
      'all modalities',
      2,
      fc.oneof(over(both('A Ai B Bi E Ei L Li O Oi Di'), 2), over(both('D G'), 1)),
      THESIS.slice(0, 1),
    ],
    ['no E', 3, over(both('A Ai B Bi Ei L Li Oi Di'), 2), THESIS.slice(0, 2)],
    ['no B', 3, over(both('A Ai E Bi Ei L Li O Di'), 2), THESIS.slice(0, 2)],
    ['the universal fragment', 6, universal, ['hs-universal']],
    [
      'the fragments of all four',
      2,
      universal.filter((text) => !text.includes('[B]') || !text.includes('[E]')),
      THESIS,
    ],
  ])('on %s', (_, maxStates, texts, procedures) => {
    const byDefinition = [];
    fc.assert(
      fc.property(structures(maxStates), texts, (input, formula) => {
        byDefinition.push(expectAgreement({ input, formula }, procedures));
      }),
      seeded(80),
    );
    expect(byDefinition.filter(Boolean).length).toBeGreaterThan(20);
  });

  test('on one track', () => {
    const texts = fc.oneof(over(both('A Ai B Bi Ei'), 2), over(both('A Ai E Bi Ei'), 2));
    const choices = fc.array(fc.nat(5), { minLength: 2, maxLength: 9 });
    fc.assert(
      fc.property(kripkes({ maxStates: 2, atoms }), texts, choices, (input, formula, picks) => {
        const track = [];
        for (const pick of picks) {
          const options = track.length ? input.states[track.at(-1)].next : Object.keys(input.states);
          track.push(options[pick % options.length]);
        }
        expectAgreement({ input, formula, track }, THESIS.slice(0, 2));
      }),
      seeded(80),
    );
  });
});

const complete = (size) => {
  const names = Array.from({ length: size }, (_, i) => `s${i}`);
  const states = Object.fromEntries(names.map((name) => [name, { labels: ['p'], next: names }]));
  return { kind: 'kripke', initial: ['s0'], states };
};

describe.each(THESIS)('%s', (procedure) => {
  test('asks for --strict', () => {
    const result = check({ input: complete(1), formula: '[B] p', procedure, strict: false });
    expect(result).toMatchObject({ verdict: 'error', message: expect.stringContaining('--strict') });
  });

  test('ignores states with no fair future', () => {
    const states = { good: { labels: ['p'], next: ['good', 'bad'] }, bad: { labels: [], next: ['bad'] } };
    const input = { kind: 'kripke', initial: ['good'], states };
    expect(check({ input, formula: '[A] p', procedure }).verdict).toBe('fails');
    expect(check({ input: { ...input, fairness: [['good']] }, formula: '[A] p', procedure }).verdict).toBe('holds');
  });

  test('takes more nested modalities than the stack has frames', () => {
    expect(check({ input: complete(1), formula: '[A]^10000 p', procedure }).verdict).toBe('holds');
  });

  test('gives up on a formula too large to write out', () => {
    const result = check({ input: complete(1), formula: '[A]^5000 p', procedure, maxFormulaSize: 1000 });
    expect(result).toMatchObject({ verdict: 'unknown', message: expect.stringContaining('--max-formula-size') });
  });

  test('gives up when the time is spent', () => {
    const result = check({ input: complete(40), formula: '[B][B][B] p', procedure, timeout: '100ms' });
    expect(result).toMatchObject({ verdict: 'unknown', message: expect.stringContaining('--timeout') });
  });
});

test('none of the three runs unless it is named', () => {
  expect(check({ input: complete(1), formula: '[B] p' }).procedure).toBe('hs-automata');
});
