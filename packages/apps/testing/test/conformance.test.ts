import { json } from '@tensekit/format-json';
import { definePlugin } from '@tensekit/kernel';
import { ltl } from '@tensekit/logic-ltl';
import { createWord } from '@tensekit/models';
import { ltlSat } from '@tensekit/procedure-ltl-sat';
import { monitors } from '@tensekit/procedure-monitor';
import { wordSweep } from '@tensekit/procedure-word-sweep';
import { finite } from '@tensekit/semantics-finite';
import { fold, make, not, withArgs } from '@tensekit/syntax';
import { assertProcedureConforms, assertTranslationConforms, formulas, words } from '../src';

const suiteWith = (plugin) => ({
  plugins: [json(), ltl(), finite(), plugin],
  inputs: words(),
  formulas: formulas({ unary: ['X', 'F', 'G'], binary: ['U'] }),
});

describe('a procedure', () => {
  const scope = { id: 'mine', title: '', task: 'check', logics: ['ltl'], semantics: ['finite'], models: ['word'] };
  const tried = (fields, procedure = 'mine') =>
    assertProcedureConforms({
      ...suiteWith(definePlugin({ name: 'own', procedures: [{ ...scope, ...fields }] })),
      procedure,
    });
  const holds = () => ({ verdict: 'holds' });

  test.each([
    ['word-sweep', wordSweep()],
    ['ltl-sat', ltlSat()],
    ['monitor-circuit', monitors()],
  ])('%s passes', async (id, plugin) => {
    expect(await assertProcedureConforms({ ...suiteWith(plugin), procedure: id })).toEqual({
      compared: 100,
      skipped: 0,
    });
  });

  test('with a wrong verdict is shown a question that it gets wrong', async () => {
    await expect(tried({ decide: holds })).rejects.toThrow(
      /the procedure mine does not conform: it gives "holds" where the semantics finite gives "fails"\nformula: .+\ninput: \{"kind":"word"/,
    );
  });

  test.each([
    [
      'gives false evidence',
      { decide: () => ({ verdict: 'fails', evidence: { kind: 'breach' } }) },
      'rejects the counterexample',
    ],
    ['throws', { decide: () => JSON.parse('') }, 'the plugin own failed'],
    ['refuses everything', { assess: () => ({ reason: 'too hard' }) }, /only 0 of 100 questions.*too hard/],
    [
      'never decides',
      { decide: () => ({ verdict: 'unknown', message: 'no idea' }) },
      /only 0 of 100 questions: no idea/,
    ],
    [
      'calls everything unsat',
      { task: 'sat', decide: () => ({ verdict: 'unsat' }) },
      'the input satisfies the formula',
    ],
    [
      'gives a false example',
      {
        task: 'sat',
        decide: () => ({
          verdict: 'sat',
          evidence: { kind: 'example', model: createWord({ events: [{ labels: [] }] }) },
        }),
      },
      'rejects the example',
    ],
    [
      'monitors without looking',
      { task: 'monitor', start: () => ({ push: () => [], end: () => ({ violations: [], outcome: holds() }) }) },
      'it gives "holds"',
    ],
  ])('that %s fails', async (_, fields, message) => {
    await expect(tried(fields)).rejects.toThrow(message);
  });

  test('that is not installed is named', async () => {
    await expect(tried({ decide: holds }, 'nine')).rejects.toThrow('no installed procedure is called "nine"');
  });
});

describe('a translation', () => {
  const reading = { logic: 'ltl', semantics: 'finite' };
  /** Rewrites `op φ` as `!dual !φ`. */
  function tried(op, dual) {
    const translate = ({ formula }) =>
      fold(formula, (node, args) => (node.op === op ? not(make(dual, [not(args[0])])) : withArgs(node, args)));
    const translations = [{ id: 'dual', title: '', hops: [{ from: reading, to: reading }], translate }];
    return assertTranslationConforms({
      ...suiteWith(definePlugin({ name: 'own', translations })),
      translation: 'dual',
      to: 'ltl',
      runs: 300,
    });
  }

  test('that keeps every verdict passes', async () => {
    expect(await tried('X', 'WX')).toEqual({ compared: 300, skipped: 0 });
  });

  test('that is wrong only at the end of a word fails', async () => {
    await expect(tried('X', 'X')).rejects.toThrow(/the translation dual does not conform: its result .*X/);
  });
});
