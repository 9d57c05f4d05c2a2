import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { familyText } from '../../bench/src/inputs/families';
import { ROOT, scratchFile, tense } from '../src/tense';

function check(file: string, ...flags: string[]) {
  const { status, stdout, stderr } = tense(['check', file, '--json', ...flags]);
  const { input, results } = JSON.parse(stdout);
  return {
    status,
    stderr,
    input,
    results,
    verdicts: results.map(({ kind, verdict }: Record<string, string>) => `${kind} ${verdict}`),
  };
}

describe('SMV', () => {
  it("counts the states of Peterson's lock, and checks each kind of specification", () => {
    expect(check('examples/smv/peterson.smv', '--stats')).toMatchObject({
      status: 0,
      input: { states: 20 },
      verdicts: ['invar holds', 'ltl holds', 'ctl holds'],
    });
  });

  it('lets a process starve once fairness is taken away', () => {
    const unfair = readFileSync(join(ROOT, 'examples/smv/peterson.smv'), 'utf8').replace('FAIRNESS running', '');
    const { status, verdicts, results } = check(scratchFile('unfair.smv', unfair));
    expect([status, verdicts]).toEqual([1, ['invar holds', 'ltl fails', 'ctl holds']]);
    expect(results[1]).toMatchObject({ replayed: true, witness: { loop: expect.any(Number) } });
  });

  it('solves the jugs in six moves', () => {
    const { witness } = check('examples/smv/jugs.smv').results[0];
    expect([witness.path.length, witness.path[6], witness.inputs[0]]).toEqual([
      7,
      { small: 3, large: 4 },
      { move: 'fill_large' },
    ]);
  });

  it('has n · 3 · 2^(n-1) states in the token ring', () => {
    const { input, verdicts } = check(scratchFile('ring.smv', familyText('ring', 8, 'smv')), '--stats');
    expect([input.states, verdicts]).toEqual([8 * 3 * 2 ** 7, ['ltl holds', 'ltl holds']]);
  });

  it('slices away what a property does not read, and shows a counterexample of the whole model', () => {
    const model = `MODULE main VAR on : boolean; n : 0..2; noise : word[64];
      ASSIGN init(on) := FALSE; next(on) := !on; init(n) := 0; next(n) := (n + 1) mod 3;
      LTLSPEC G F on LTLSPEC F G on`;
    const { verdicts, results } = check(scratchFile('noise.smv', model));
    expect(verdicts).toEqual(['ltl holds', 'ltl fails']);
    const { path, loop } = results[1].witness;
    expect([path[1], path.length - loop]).toEqual([{ on: true, n: 1, noise: 0 }, 6]);
  });

  it('warns of a dead end', () => {
    const model = 'MODULE main VAR x : 0..1; INIT x = 0 TRANS next(x) = x + 1 INVARSPEC x = 0 SPEC AG x = 0';
    const { stderr, verdicts } = check(scratchFile('stuck.smv', model));
    expect(verdicts).toEqual(['invar fails', 'ctl holds']);
    expect(stderr).toContain('dead end');
  });

  it('never exits with 0 while a spec is unchecked', () => {
    const model = 'MODULE main VAR p : boolean; PSLSPEC always {p; p} |=> p; INVARSPEC p | !p';
    const { status, stdout, stderr } = tense(['check', scratchFile('psl.smv', model)]);
    expect([status, stdout]).toEqual([3, expect.stringContaining('1 holds, 1 unknown')]);
    expect(stderr).toContain('this PSLSPEC is not checked');
  });

  it('exits with 2 at an error, and points at it', () => {
    const typo = tense(['check', scratchFile('typo.smv', 'MODULE main\nVAR ready : boolean;\nSPEC AG redy\n')]);
    expect(typo.status).toBe(2);
    expect(typo.stderr).toMatch(/typo\.smv:3:9\n +SPEC AG redy\n +\^{4} did you mean "ready"\?/);
    expect(tense(['check', 'examples/smv/overflow.smv'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('2: guests = 2'),
    });
  });

  it.each([
    ['UTF-16 and CRLF', (text: string) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le')],
    ['a Latin-1 comment', (text: string) => Buffer.from(`-- déjà vu\n${text}`, 'latin1')],
  ])('reads a file with %s', (_, encode) => {
    const file = scratchFile('saved.smv', encode(readFileSync(join(ROOT, 'examples/smv/gray-code.smv'), 'utf8')));
    expect(check(file).verdicts).toEqual(['invar holds', 'ctl holds']);
  });
});

describe('DOT', () => {
  it('checks a drawing under its fairness', () => {
    const { results } = check('examples/dot/oven.dot', '-f', 'G (heat -> F bell)', '-f', 'G F cooking');
    expect(results).toMatchObject([
      { verdict: 'holds' },
      { verdict: 'fails', witness: { path: ['shut', 'ajar'], loop: 0 } },
    ]);
  });
});
