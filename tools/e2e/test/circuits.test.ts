import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFile, scratchFolder, tense } from '../src/tense';

const FIFO = 'examples/circuits/fifo.aag';

test('--certificate writes files with distinct names, keeps them out of the result, and warns where there is none', () => {
  const folder = join(scratchFolder(), 'new', 'proof');
  const formulas = ['G used <= 4', 'G !(used > 4)', 'AG EF empty'].flatMap((formula) => ['-f', formula]);
  const { stdout, stderr } = tense(['check', FIFO, ...formulas, '--certificate', folder, '--json']);
  const results = JSON.parse(stdout).results.map(({ certified, certificate }) => [certified, certificate]);
  expect(results.flat()).toEqual([true, undefined, true, undefined, undefined, undefined]);
  expect(
    readdirSync(folder)
      .filter((name) => name.includes('safety'))
      .sort(),
  ).toEqual(['G_used_4-2.safety.cnf', 'G_used_4.safety.cnf']);
  expect(stderr).toContain('there is no certificate for AG EF empty');
});

test('a folder for certificates that cannot be made is an error before any check', () => {
  expect(tense(['check', FIFO, '--certificate', join(scratchFile('file', ''), 'proof')])).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining('the folder for certificates cannot be made'),
  });
});
