// What `translate --syntax` prints, read by the real SPIN and Spot. Their verdicts must be ours.
import { sourceOf } from '@tensekit/kernel';
import { formulas, seeded } from '@tensekit/testing';
import { createToolkit } from '@tensekit/toolkit';
import fc from 'fast-check';
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../src/tense';

const checker = createToolkit();
const folder = scratchFolder();

function run(program, args, input?) {
  const { error, status, stdout, stderr } = spawnSync(program, args, { cwd: folder, input, encoding: 'utf8' });
  if (error) throw new Error(`this needs ${program} on the PATH: ${error.message}`);
  return { status, output: stdout + stderr };
}

async function printed(formula, syntax, more = {}) {
  const result = await checker.translate({ formula, syntax, logic: 'ltl', ...more } as never);
  expect([formula, result.message]).toEqual([formula, undefined]);
  return result.formula as string;
}

const sample = (arbitrary, count) => fc.sample(arbitrary, seeded(count));
const letters = (minLength) => fc.array(fc.subarray(['p', 'q']), { minLength, maxLength: 3 });
const LASSOS = sample(fc.tuple(letters(0), letters(1)), 4);
const wordOf = ([stem, loop], endless = true) => ({
  kind: 'word',
  events: [...stem, ...loop].map((labels) => ({ labels })),
  ...(endless && { loop: { start: stem.length } }),
});
const holds = async (formula, input) => (await checker.check({ formula, input })).verdict === 'holds';

const spotLetter = (labels, alive = []) =>
  [...['p', 'q'].map((atom) => (labels.includes(atom) ? atom : `!${atom}`)), ...alive].join('&');
const spotWord = ([stem, loop]) =>
  [...stem.map((one) => spotLetter(one)), `cycle{${loop.map((one) => spotLetter(one)).join(';')}}`].join(';');

/** The numbers of the formulas that Spot finds true of a word. */
function acceptedBySpot(texts, word) {
  const { output } = run('ltlfilt', ['--accept-word', word, '--format=%L'], texts.join('\n'));
  expect(output).toMatch(/^[\d\n]*$/);
  return output
    .split('\n')
    .filter(Boolean)
    .map((line) => Number(line) - 1);
}

async function acceptedByUs(texts, input) {
  const verdicts = await Promise.all(texts.map((text) => holds(text, input)));
  return verdicts.flatMap((verdict, index) => (verdict ? index : []));
}

describe('Spot', () => {
  const vocabulary = {
    unary: ['X', 'WX', 'F', 'G', 'F+', 'G+'],
    binary: ['U', 'R', 'W', 'U+'],
    leaves: ['{p -> !q}', '{p && q}'],
  };
  const given = sample(formulas(vocabulary), 50);

  test('gives our verdicts on lassos', async () => {
    const texts = await Promise.all(given.map((formula) => printed(formula, 'spot')));
    for (const lasso of LASSOS)
      expect(acceptedBySpot(texts, spotWord(lasso))).toEqual(await acceptedByUs(given, wordOf(lasso)));
  });

  test('gives our verdicts on finite words', async () => {
    const texts = await Promise.all(given.map((formula) => printed(formula, 'spot', { semantics: 'finite' })));
    const embedded = run('ltlfilt', ['--from-ltlf'], texts.join('\n')).output.trim().split('\n');
    for (const lasso of LASSOS) {
      const word = `${lasso
        .flat()
        .map((one) => spotLetter(one, ['alive']))
        .join(';')};cycle{!alive&!p&!q}`;
      expect(acceptedBySpot(embedded, word)).toEqual(await acceptedByUs(given, wordOf(lasso, false)));
    }
  });

  test('takes each awkward name for one proposition, and xor for xor', async () => {
    const names = [
      'Fa',
      'GFp',
      'X',
      'U',
      'M',
      'xor',
      'true',
      'tRUE',
      'first_match',
      '1',
      'a b',
      'a=0',
      'p.q[1]',
      'é',
      'a"b',
      'a\\',
      '_a',
    ];
    for (const name of names) {
      const text = await printed(`G ${JSON.stringify(name)}`, 'spot');
      const { output } = run('ltlfilt', ['--relabel=pnn', '--define', '-f', text]);
      expect([name, output]).toEqual([name, expect.stringMatching(/^#define p0 .*\nGp0\n$/)]);
    }
    const xor = await printed('F {p xor q xnor TRUE}', 'spot');
    expect(run('ltlfilt', ['-q', '-f', xor, '--equivalent-to', 'F(p xor q)']).status).toBe(0);
  });
});

describe('SPIN', () => {
  /** For each formula, whether SPIN's verifier finds that the model satisfies it. */
  function verifiedBySpin(model, texts) {
    writeFileSync(join(folder, 'm.pml'), [model, ...texts.map((text, i) => `ltl f${i} { ${text} }`)].join('\n'));
    expect(run('spin', ['-a', 'm.pml'])).toEqual({ status: 0, output: expect.not.stringMatching(/error|tl_spin/i) });
    expect(run('cc', ['-w', '-DNOREDUCE', '-o', 'pan', 'pan.c'])).toEqual({ status: 0, output: '' });
    return texts.map(
      (_, i) => /errors: (\d+)/.exec(run('./pan', ['-a', '-w10', '-m200', '-N', `f${i}`]).output)?.[1] === '0',
    );
  }

  function promelaOf([stem, loop]) {
    const values = (labels) => ['p', 'q'].map((atom) => `${atom} = ${labels.includes(atom)}`);
    const steps = (some) => some.map((labels) => `d_step { ${values(labels).join('; ')} };`).join(' ');
    const [first, ...rest] = [...stem, ...loop];
    return `bool ${values(first).join(', ')}; active proctype word() { ${steps(rest)} do :: ${steps(loop)} od }`;
  }

  const given = [
    ...['(G p) U q', '!(F p) R q', '(F q) U p', 'p U G q', '(G p) W (q <-> p)', 'F {p -> q}'],
    ...sample(formulas({ unary: ['F', 'G'], binary: ['U', 'R'] }), 60)
      .filter((text) => text.length < 45)
      .slice(0, 16),
  ];

  test('verifies an ltl block as we do', async () => {
    const texts = await Promise.all(given.map((formula) => printed(formula, 'spin')));
    const lassos = [
      [[['p'], ['q']], [[]]],
      [
        [[], ['q']],
        [['p'], ['p', 'q']],
      ],
    ];
    for (const lasso of lassos) {
      const theirs = verifiedBySpin(promelaOf(lasso), texts).flatMap((verdict, index) => (verdict ? index : []));
      expect(theirs).toEqual(await acceptedByUs(given, wordOf(lasso)));
    }
  });

  test('makes a never claim of it that accepts our words', async () => {
    for (const [index, formula] of given.entries())
      writeFileSync(join(folder, String(index)), run('spin', ['-f', await printed(formula, 'spin')]).output);
    for (const lasso of LASSOS) {
      const { output } = run('autfilt', ['--stats=%F', '--accept-word', spotWord(lasso), ...Object.keys(given)]);
      expect(output.split('\n').filter(Boolean).map(Number)).toEqual(await acceptedByUs(given, wordOf(lasso)));
    }
  });

  test('reads values and expressions as SMV does', async () => {
    const atoms = [
      ...[
        'n < -1',
        'n < -3',
        'n > -2.5',
        'n >= -1.5',
        'm = 7.0',
        'm < 1e1',
        'on = true',
        'on != FALSE',
        'Up',
        '_off',
        'aU = Up',
        'Xa > 0',
      ],
      ...[
        '{on xor Up}',
        '{on xor _off}',
        '{(on xor _off) = Up}',
        '{(on -> _off) = Up}',
        '{m mod 4 = 3}',
        '{n / 4 = 0}',
        '{m - -1 = 8}',
      ],
      ...[
        '{n < -m}',
        '{m in {1, 7}}',
        '{m in 1..6}',
        '{m * (n + 3) = 7}',
        '{on | on & _off}',
        '{a[n + 3] = 5}',
        '{!(m > 2) <-> _off}',
      ],
    ];
    const values = 'n := -2; m := 7; Xa := 1; on := TRUE; Up := TRUE; aU := TRUE; _off := FALSE; a := [5, 5];';
    const texts = await Promise.all(atoms.map((atom) => printed(`G ${atom}`, 'spin')));
    const ours = [];
    for (const atom of atoms) {
      const input = sourceOf(
        'm.smv',
        `MODULE main VAR s : boolean; DEFINE ${values} LTLSPEC ${await printed(atom, 'smv')}`,
      );
      ours.push([atom, (await checker.checkAll({ input })).results[0].verdict === 'holds']);
    }
    const model = 'int n = -2, m = 7, Xa = 1, a[2] = 5; bool on = 1, Up = 1, aU = 1, _off; init { do :: m = 7 od }';
    expect(verifiedBySpin(model, texts).map((verdict, i) => [atoms[i], verdict])).toEqual(ours);
    for (const text of texts) expect(run('spin', ['-f', text]).output).toMatch(/^never/);
  });
});
