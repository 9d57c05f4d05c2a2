import { spawnSync } from 'node:child_process';
import { truncateSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { scratchFile, tense, TENSE } from '../src/tense';

const ATOMS = Array.from({ length: 10_000 }, (_, index) => `p${index}`);
const ALL = ATOMS.join(' & ');
const LIGHTS = 'examples/json/lights.json';
const ORDERS = 'examples/logs/orders.csv';

const labels = [
  ['p', ...ATOMS],
  ['q', ...ATOMS.slice(0, -1)],
];
const model = scratchFile(
  'model.json',
  JSON.stringify({
    kind: 'kripke',
    initial: ['a'],
    states: { a: { labels: labels[0], next: ['a', 'b'] }, b: { labels: labels[1], next: ['a'] } },
  }),
);
const word = scratchFile(
  'word.json',
  JSON.stringify({ kind: 'word', events: labels.map((each, time) => ({ labels: each, time, data: '7' })) }),
);
const log = scratchFile('log.csv', 'time,event,id\n0,p,7\n1,q,7\n');

const propertyFile = (formulas: readonly string[]) =>
  scratchFile('a.tense', formulas.map((formula, index) => `f${index}: ${formula}\n`).join(''));

/** The verdicts of a check, with the message in place of one that has a message. */
function verdicts(args: readonly string[], formulas?: readonly string[]) {
  const { stdout, stderr } = tense(['check', ...args, ...(formulas ? ['-p', propertyFile(formulas)] : []), '--json']);
  expect(stdout + stderr).not.toMatch(/JavaScript engine/);
  return JSON.parse(stdout).results.map(({ verdict, message }) => message ?? verdict);
}

describe('below the limits', () => {
  test('a conjunction of 10,000 atoms is checked in every logic', () => {
    const onModel = [
      `G (${ALL})`,
      `AG EX (${ALL})`,
      `A F G (${ALL})`,
      `[E] (${ALL})`,
      `G let x. O x & E F (O x & ${ALL})`,
      `forall x. ${ATOMS.join('(x) & ')}(x)`,
    ];
    expect(verdicts([model], onModel)).toEqual(['fails', 'holds', 'fails', 'fails', 'holds', 'fails']);
    const onWord = [`F[0,5] (${ALL})`, `let x. G (x <= 5 -> ${ALL})`, `let x. G (~x -> ${ALL})`, `let x. F @x. ${ALL}`];
    expect(verdicts([word], onWord)).toEqual(['holds', 'fails', 'fails', 'holds']);
  });

  test('a conjunction of 10,000 atoms is satisfied, translated and monitored', () => {
    const file = propertyFile([`G (${ALL})`]);
    expect(tense(['sat', '-p', file]).stdout).toMatch(/^sat/);
    expect(tense(['sat', '-p', propertyFile([`[E] (${ATOMS.slice(0, 1000).join(' & ')})`])]).stdout).toMatch(/^sat/);
    expect(tense(['translate', '-p', file, '--to', 'hs']).stdout).toContain('p9999');
    expect(tense(['monitor', log, '-p', file]).status).toBe(1);
  });

  test('a formula may nest 1,000 deep in every logic', () => {
    const onModel = [
      `${'X '.repeat(999)}p`,
      `${'AG '.repeat(499)}p`,
      `${'A F G '.repeat(333)}p`,
      `${'[A]'.repeat(999)}p`,
      `let x. O x & ${'AX '.repeat(498)}p`,
      `${'forall x. '.repeat(998)}p(x)`,
    ];
    expect(verdicts([model], onModel)).toEqual(onModel.map(() => 'fails'));
    const onWord = [
      `${'G[0,2] '.repeat(999)}p`,
      `let x. ${'G '.repeat(997)}(x <= 1 -> p)`,
      `let x. ${'G '.repeat(997)}(~x & p)`,
      `${'let x. G @x. '.repeat(333)}q`,
    ];
    expect(verdicts([word], onWord)).toEqual(onWord.map(() => 'fails'));
    expect(tense(['monitor', log, '--data', 'id', '-p', propertyFile(onWord)]).stdout).toContain('4 fail');
  });

  test('the largest step bound of SMV is checked and replayed', () => {
    const text = `MODULE main VAR x : 0..1000; ASSIGN init(x) := 0; next(x) := (x + 1) mod 1001;
      SPEC ABG 0..1000 x < 1000
      SPEC !E[x >= 0 BU 0..1000 x = 1000]
      SPEC ABF 0..1000 x = 1000`;
    const { results } = JSON.parse(tense(['check', scratchFile('a.smv', text), '--json']).stdout);
    const fails = { verdict: 'fails', replayed: true };
    expect(results).toMatchObject([fails, fails, { verdict: 'holds' }]);
  });

  // Ten times as long as any stack is deep.
  const states = Array.from({ length: 100_000 }, (_, state) => state);
  const last = states.length - 1;
  const step = (state: number) => ({ labels: [state < last ? 'p' : 'q'], next: [`s${Math.min(state + 1, last)}`] });
  const CHAINS = {
    smv: () => `MODULE main VAR x : 0..${last}; ASSIGN init(x) := 0; next(x) := x < ${last} ? x + 1 : x;
      DEFINE q := x = ${last}; p := !q;`,
    json: () =>
      JSON.stringify({
        kind: 'kripke',
        initial: ['s0'],
        states: Object.fromEntries(states.map((state) => [`s${state}`, step(state)])),
      }),
    dot: () =>
      `digraph { node [labels=p]; s0 [initial=true]; s${states.join(' -> s')} -> s${last}; s${last} [labels=q] }`,
  };

  test.each(Object.entries(CHAINS))('a long chain of states is checked in %s', (ending, text) => {
    const formulas = ['G F p', 'AG AF q', 'E (G F q & X p)', '[E] (q -> [A] q)'];
    const chain = scratchFile(`chain.${ending}`, text());
    expect(verdicts([chain], formulas)).toEqual(['fails', 'holds', 'holds', 'holds']);
  });
});

describe('past a limit', () => {
  const doubling = Array.from({ length: 40 }, (_, i) => `let a${i + 1} = a${i} U X a${i}\n`).join('');
  const withFormula = (formula: string) => [LIGHTS, '-p', propertyFile([formula])];
  const withFile = (name: string, content: string | Uint8Array) => [scratchFile(name, content), '-f', 'G true'];
  const withSize = (name: string, bytes: number) => {
    const args = withFile(name, ' ');
    truncateSync(args[0], bytes);
    return args;
  };
  const nested = (open: string, close: string) => `${open.repeat(20_000)}1${close.repeat(20_000)}`;

  test.each<[string, () => string[], string]>([
    ['operators', () => withFormula(`${'X '.repeat(1000)}go`), 'deeper than the limit of 1000'],
    ['parentheses', () => withFormula(nested('(', ')')), 'deeper than the limit of 1000'],
    ['braces', () => withFormula(nested('{', '}')), 'deeper than the limit of 32'],
    ['a count', () => withFormula('<B>^1000001 go'), 'at most 1000000'],
    ['nodes', () => [LIGHTS, '-p', scratchFile('a.tense', `let a0 = go\n${doubling}f: a40`)], '--max-formula-size'],
    ['digits', () => [ORDERS, '-f', `F[0,${'9'.repeat(401)}] paid`], '400 digits'],
    ['a time format', () => [ORDERS, '-f', 'F paid', '--time-format', '%F '.repeat(9000)], 'at most 100 characters'],
    ['one directive', () => [ORDERS, '-f', 'F paid', '--time-format', '%f'.repeat(40)], 'at most twice'],
    ['a JSON file', () => withSize('a.json', 2 ** 28 + 1), '256 MiB'],
    ['a DOT file', () => withSize('a.dot', 2 ** 26 + 1), '64 MiB'],
    ['an SMV file', () => withSize('a.smv', 2 ** 24 + 1), '16 MiB'],
    ['subgraphs', () => withFile('a.dot', `digraph ${nested('{', '}')}`), 'limit of 1000'],
    ['an SMV expression', () => withFile('a.smv', `MODULE main DEFINE a := ${nested('(', ')')};`), 'limit of 1,000'],
    ['a row', () => withFile('a.csv', `time,event\n1,${'a'.repeat(2 ** 25)}\n`), '--max-row-length'],
    ['a JSON Lines row', () => withFile('a.jsonl', `{"a": ${nested('[', ']')}}\n`), '500'],
    ['a list in a row', () => withFile('a.json', `[{"a": ${nested('[', ']')}}]`), 'nested too deeply'],
    [
      'the unpacked size',
      () => [...withFile('a.csv.gz', gzipSync(`event\n${'a\n'.repeat(2 ** 20)}`)), '--max-unpacked', '1M'],
      '--max-unpacked',
    ],
  ])('too much of %s is an error that names the limit', (_what, args, message) => {
    const { status, stdout, stderr } = tense(['check', ...args()]);
    expect(stdout + stderr).toContain(message);
    expect(status).toBe(2);
  });

  const endless = scratchFile(
    'endless.smv',
    `MODULE main VAR x : 0..999999; y : 0..999999;
     ASSIGN init(x) := 0; init(y) := 0; next(x) := {x, (x + 1) mod 1000000}; next(y) := {y, (y + 1) mod 1000000};`,
  );
  const exploreAll = [endless, '-f', 'AG EF {x + y = 0}', '--procedure', 'ctl-fixpoints'];

  test.each([
    ['--max-states', '1000'],
    ['--max-memory', '100M'],
    ['--timeout', '100ms'],
  ])('a search ends in unknown at %s', (flag, value) => {
    expect(verdicts([...exploreAll, flag, value])).toEqual([expect.stringContaining(`${flag} raises the limit`)]);
  });

  test('a JSON file that would not fit the memory is not parsed', () => {
    const lists = withFile('a.json', `[${'[],'.repeat(5_000_000)}oops]`);
    expect(verdicts([...lists, '--max-memory', '256M'])).toEqual([expect.stringContaining('--max-memory')]);
    const { status, stdout } = tense(['check', ...lists], { env: { NODE_OPTIONS: '--max-old-space-size=128' } });
    expect(stdout).toContain('the JavaScript heap is full');
    expect(status).toBe(3);
  });

  const onLinux = process.platform === 'linux' ? test : test.skip;
  onLinux.each(['-d 262144', '-v 1048576'])('a search ends in unknown under ulimit %s', (cap) => {
    const command = ['-c', `ulimit ${cap} && exec "$@"`, 'sh', process.execPath, TENSE, 'check', ...exploreAll];
    const { status, stdout } = spawnSync('sh', command, { encoding: 'utf8' });
    expect(stdout).toContain('more memory needed than the system allows');
    expect(status).toBe(3);
  });
});

test('a field called toISOString is no date', () => {
  expect(verdicts([scratchFile('a.json', '[{"a": {"toISOString": 1}}]')], ['a.toISOString = 1'])).toEqual(['holds']);
});
