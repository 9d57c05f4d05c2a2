import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { codeBlocks } from '../src/markdown';
import { ROOT, scratchFile, scratchFolder, tense } from '../src/tense';

const [SATISFIABLE, UNSATISFIABLE] = [10, 20];
/** ABC takes each output for a property, even beside bad states. */
const FOR_ABC = 'delete -output; write_aiger -symbols';
const PATH = join(ROOT, 'node_modules/.bin') + delimiter + process.env.PATH;

function run(program: string, args: string[], cwd = ROOT) {
  const { error, status, stdout, stderr } = spawnSync(program, args, {
    cwd,
    encoding: 'utf8',
    env: { ...process.env, PATH },
  });
  if (error) throw error;
  return { status, output: stdout + stderr };
}

function compiled(verilog: string, writing: string) {
  const file = join(scratchFolder(), 'design.aig');
  const script = `read_verilog -formal ${verilog}; script examples/circuits/gates.ys; ${writing} ${file}`;
  expect(run('yosys', ['-q', '-p', script])).toEqual({ status: 0, output: '' });
  return file;
}

const resultsOf = (args: string[]) => JSON.parse(tense(['check', ...args, '--json']).stdout).results;
const cadical = (file: string) => run('cadical', ['-q', '-n', file]).status;

test('the commands in the manual lead from Verilog to a witness that breaks the assertion in Yosys', () => {
  const folder = scratchFolder();
  symlinkSync(join(ROOT, 'examples'), join(folder, 'examples'));
  const { text } = codeBlocks('docs/inputs/aiger.md').find(({ language }) => language === 'sh');
  const { output } = run('bash', ['-c', text], folder);
  expect(output).toMatch(/holds {2}b0[^]*fails {2}b1[^]*Assert fifo\.consistent .* failed/);
  expect(output).not.toMatch(/fifo\.bounded|Assumption/);
});

test('the design without its fault holds, as ABC agrees', () => {
  const file = compiled('examples/circuits/fifo.v', FOR_ABC);
  expect(resultsOf([file]).map(({ verdict }) => verdict)).toEqual(['holds', 'holds']);
  expect(run('berkeley-abc', ['-c', `read ${file}; fold; pdr`]).output).toContain('Property proved');
});

test('reads what ABC writes, and finds a way to the bad state as short as ABC does', () => {
  const file = join(scratchFolder(), 'folded.aig');
  const script = `read ${compiled('-DFAULTY examples/circuits/fifo.v', FOR_ABC)}; fold; write_aiger -s ${file}; bmc3 -F 9`;
  const frame = Number(/asserted in frame (\d+)/.exec(run('berkeley-abc', ['-c', script]).output)[1]);
  const results = resultsOf([file, '--procedure', 'bmc', '--bound', '9']);
  expect(results.map(({ witness }) => witness?.path.length)).toEqual([undefined, frame + 1]);
});

test.each(['-symbols', '-symbols -zinit'])(
  'the names that Yosys writes with %s mean the signals of the design',
  (flags) => {
    const design = `module top (input clk, output reg [1:0] n = 2);
    wire [1:0] same = n;
    reg flag = 1;
    always @(posedge clk) begin n <= n + 1; flag <= !flag; end
    always @* assert (flag != n[0]);
  endmodule`;
    const file = compiled(scratchFile('top.v', design), `write_aiger ${flags}`);
    const formulas = ['n = 2 & flag & X (n = 3 & !flag)', 'G same = n', 'G n != 1'];
    const results = resultsOf([file, ...formulas.flatMap((formula) => ['-f', formula])]);
    expect(results.map(({ verdict }) => verdict)).toEqual(['holds', 'holds', 'fails']);
  },
);

describe.each([
  ['ic3', ['examples/circuits/fifo.aag']],
  ['k-induction', ['examples/circuits/fifo.aag']],
  ['bdd', ['examples/circuits/fifo.aag']],
  ['ic3', ['examples/smv/jugs.smv', '-f', 'G !(small = 1 & large = 1)']],
])('the certificate of %s for %s', (procedure, args) => {
  const folder = join(scratchFolder(), 'proof');
  const files = () => readdirSync(folder).map((name) => join(folder, name));

  test('is refuted by CaDiCaL', () => {
    expect(resultsOf([...args, '--procedure', procedure, '--certificate', folder])[0]).toMatchObject({
      certified: true,
    });
    expect(files().map(cadical)).toEqual([UNSATISFIABLE, UNSATISFIABLE, UNSATISFIABLE]);
  });

  test('is satisfiable once its last clause is tampered with', () => {
    const consecution = files().find((file) => file.endsWith('.consecution.cnf'));
    const lines = readFileSync(consecution, 'utf8').trimEnd().split('\n');
    // The clause now says that some part of the invariant holds after the step, not that one fails.
    lines.push(
      lines
        .pop()
        .split(' ')
        .map((literal) => 0 - Number(literal))
        .join(' '),
    );
    writeFileSync(consecution, `${lines.join('\n')}\n`);
    expect(cadical(consecution)).toBe(SATISFIABLE);
  });
});
