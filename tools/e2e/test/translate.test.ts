import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { builtIns } from '@tensekit/toolkit';
import { ROOT, scratchFile, tense } from '../src/tense';

const translate = (formula: string, ...flags: string[]) => tense(['translate', '-f', formula, ...flags]);

const light = scratchFile(
  'light.json',
  JSON.stringify({
    kind: 'kripke',
    initial: ['off'],
    states: { off: { labels: [], next: ['off', 'on'] }, on: { labels: ['lit'], next: ['off'] } },
  }),
);

test('the formula goes to standard output, and the route to standard error', () => {
  const { status, stdout, stderr } = translate('<Bi><E>lit', '--semantics', 'computation-tree', '--to', 'ctl-star');
  expect([status, stdout]).toEqual([0, 'A G E X F lit\n']);
  expect(stderr).toMatch(/hs-to-hybrid.*hybrid-to-ctl-star/);
});

test.each([
  ['G (lit -> Y !lit)', ['--to', 'hs'], 0],
  ['G F lit', ['--to', 'hs'], 1],
  ['AG EF lit', ['--semantics', 'finite', '--to', 'hs'], 0],
  ['[E]!lit', ['--strict', '--to', 'ltl'], 0],
  ['[E]!lit', ['--to', 'ltl'], 1],
])('%s, translated with %j, is checked with status %i', (formula, flags, status) => {
  const result = JSON.parse(translate(formula, ...flags, '--json').stdout);
  const reading = ['--logic', result.logic, '--semantics', result.semantics];
  expect(tense(['check', light, '-f', result.formula, ...reading]).status).toBe(status);
});

test('a spent budget is status 3, and a proven gap status 2', () => {
  const large = translate('(p U q) U (r U s)', '--semantics', 'finite', '--to', 'hs', '--max-formula-size', '50');
  expect([large.status, large.stdout]).toEqual([3, expect.stringMatching(/reached [\d,]+ nodes/)]);
  const gap = translate('<Ai>p', '--semantics', 'state-based', '--to', 'ltl');
  expect([gap.status, gap.stderr]).toEqual([2, expect.stringContaining('Proposition 5')]);
});

test.each([
  ['mtl', 'let x. F (b & F (c & x <= 2))', 'no MTL formula without past equals'],
  ['freeze-ltl', 'let x. F let y. F (~x & F ~y & @x. F y)', 'more expressive than freeze LTL'],
])('the proven gap to %s is cited', (target, formula, reason) => {
  const { status, stderr } = translate(formula, '--to', target);
  expect([status, stderr]).toEqual([2, expect.stringContaining(reason)]);
});

test('the page of translations lists each that is installed', () => {
  const page = readFileSync(join(ROOT, 'docs/properties/translations.md'), 'utf8');
  const ids = builtIns().flatMap(({ outline }) => outline.translations?.map(({ id }) => id) ?? []);
  expect(ids.length).toBeGreaterThan(0);
  const firstCells = page.match(/^\|[^|]*/gm).join();
  expect(ids.filter((id) => !firstCells.includes(`\`${id}\``))).toEqual([]);
});

const hasSpin = spawnSync('spin', ['-V']).status === 0;

(hasSpin ? test : test.skip).each(['G (grant -> O request)', 'G (level > 2 -> F p0.Busy) <-> (a R {n = 1 | !b})'])(
  'SPIN reads %s',
  (formula) => {
    const { stdout } = translate(formula, '--to', 'ltl', '--syntax', 'spin');
    expect(spawnSync('spin', ['-f', stdout.trim()], { encoding: 'utf8' }).stdout).toMatch(/^never/);
  },
);
