import { familyText } from '../../bench/src/inputs/families';
import { scratchFile, tense } from '../src/tense';

const ring = scratchFile('ring.smv', familyText('ring', 47, 'smv', 'safe'));

function check(args, env = {}) {
  const { status, stdout, stderr } = tense(['check', ...args, '--json'], { env });
  return { status, stderr, ...(stdout && JSON.parse(stdout)) };
}

describe.each([
  ['on threads', { TENSE_THREADS: '3' }],
  ['in turns', { TENSE_THREADS: '1' }],
])('%s', (_, env) => {
  test('a model too large to list is decided and counted with no flag', () => {
    const { input, results } = check(
      [ring, '--stats', '-f', 'G !(p0 = 2 & p1 = 2)', '-f', 'G p0 != 2', '-f', '[G] !{p0 = 2 & p1 = 2}'],
      env,
    );
    expect(input.states).toBe(String(3n * 47n * 2n ** 46n));
    expect(results).toMatchObject([
      { verdict: 'holds' },
      { verdict: 'fails', replayed: true },
      { verdict: 'holds', procedure: 'hs-symbolic' },
    ]);
  });

  test('an error that only an engine can reach reads as any other', () => {
    const text =
      'MODULE main\nIVAR key : unsigned word[40]; VAR n : 0..2;\nASSIGN init(n) := 0; next(n) := key = 0ud40_987654321 ? n + 1 : n;\nINVARSPEC n <= 2';
    const { status, stderr } = check([scratchFile('lock.smv', text)], env);
    expect([status, stderr]).toEqual([
      2,
      expect.stringMatching(/next\(n\) would be 3, which is outside 0\.\.2[^]*lock\.smv:3[^]*key = 987654321/),
    ]);
  });
});

test('COMPUTE gives values, and leaves the exit status alone', () => {
  const text = `MODULE main VAR n : 0..5; ASSIGN init(n) := 0; next(n) := n = 5 ? 5 : n = 0 ? {1, 3} : n + 1;
    COMPUTE MIN [n = 0, n = 5] COMPUTE NAME worst := MAX [n = 0, n = 5]; COMPUTE MAX [n = 0, n = 1]`;
  const file = scratchFile('delay.smv', text);
  expect(check([file])).toMatchObject({
    status: 0,
    results: [{ kind: 'compute', verdict: 'computed', value: 3 }, { name: 'worst', value: 5 }, { value: 'infinity' }],
  });
  expect(tense(['check', file]).stdout).toMatch(/computed {2}worst: MAX \[n = 0, n = 5\][^]*value: 5[^]*3 computed/);
});
