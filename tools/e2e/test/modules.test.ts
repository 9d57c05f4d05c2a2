import { existsSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { scratchFile, tense } from '../src/tense';
import { jobsFile, resultsIn } from './fixtures/jobs';

const MODEL = `import { action, defineModel } from '@tensekit/format-program';
import { SIZE } from './size';
export const clock = defineModel<{ hour: number }>({ initial: { hour: 0 }, next: ({ hour }) => [action('tick', { hour: (hour + 1) % SIZE })] });
`;

test('a TypeScript model loads with its own imports, in a folder where nothing is installed', () => {
  const model = scratchFile('clock.ts', MODEL);
  writeFileSync(join(dirname(model), 'size.ts'), 'export const SIZE: number = 12;');
  const { status, stdout } = tense(['check', model, '-f', 'G F hour = 11', '-f', 'G hour < 2', '--stats']);
  expect(status).toBe(1);
  expect(stdout).toMatch(/holds[^]*hour = 1 {2}then tick[^]*12 states/);
});

test.each([
  ['export default {\n  initial: 0,,\n};', 'bad.ts:2:14'],
  ["import './absent';", 'Could not resolve'],
  ["throw new Error('broken');", 'running the module failed: broken'],
  ['export const answer = 42;', 'exports no model'],
  ['export default { answer: 42 };', 'the value that this file exports'],
])('the module %j is refused', (text, cause) => {
  const { status, stderr } = tense(['check', scratchFile('bad.ts', text), '-f', 'true']);
  expect([status, stderr]).toEqual([2, expect.stringContaining(cause)]);
  expect(stderr).not.toMatch(/\n\s+at /);
});

test('a job does not run a module', () => {
  const model = scratchFile('model.cjs', "require('node:fs').writeFileSync(`${__filename}.ran`, '');");
  const [result] = resultsIn(tense(['batch', jobsFile([{ formula: 'true', input: model }])]).stdout);
  expect([result.verdict, existsSync(`${model}.ran`)]).toEqual(['error', false]);
});

test.each([
  [
    "export default {\n  initial: 0,\n  next(n: number): number[] {\n    throw new Error('stuck');\n  },\n};",
    'bad.ts:4:11',
  ],
  ['type Unused = 1;\n\nconst n = (null as any).field;', 'bad.ts:3:'],
  ['export default {\n  initial: 0,\n  next: () => [0],\n  labels: { p: async () => true },\n};', 'bad.ts:4:16'],
])('a fault in %j has its place in the source', (text, place) => {
  const { status, stderr } = tense([
    'check',
    scratchFile('bad.ts', text),
    '-f',
    text.includes('labels') ? 'G p' : 'G state = 0',
  ]);
  expect([status, stderr]).toEqual([2, expect.stringContaining(place)]);
});

test.each([
  ['next', 'export default { initial: 0, next() { for (;;); }, labels: { p: () => true } };'],
  ['label', 'export default { initial: 0, next: () => [0], labels: { p() { for (;;); } } };'],
  ['module', 'for (;;);'],
])('--timeout ends an endless %s', (_part, text) => {
  const { status, stdout } = tense([
    'check',
    scratchFile('endless.ts', text),
    '-f',
    'G p',
    '-f',
    'F p',
    '--timeout',
    '10ms',
  ]);
  expect([status, stdout]).toEqual([3, expect.stringContaining('--timeout raises')]);
});
