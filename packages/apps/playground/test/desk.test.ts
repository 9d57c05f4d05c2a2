import { createToolkit } from '@tensekit/toolkit';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Desk } from '../src/desk';
import { GALLERY, setupOf } from '../src/gallery';
import { trailOf } from '../src/trail';

async function check(inquiry) {
  const checker = createToolkit();
  const results = [];
  checker.events.subscribe((event) => event.type === 'result' && results.push(event.result));
  return { ...(await new Desk(checker).check(inquiry)), results };
}

function exampleSetup(example) {
  const read = (path) => [path, readFileSync(join(__dirname, '../../../../examples', path), 'utf8')];
  return setupOf(example, Object.fromEntries(example.files.map(read)));
}

/** The first letter of each verdict. The long search is cut short. */
const VERDICTS = {
  shop: 'fhh',
  service: 'fffhh',
  traces: 'fffh',
  vending: 'fffhhhhhfhhfhff',
  folded: 'hff',
  unwound: 'fff',
  scheduler: 'hff',
  arbiter: 'fhhfh',
  alarm: 'hhf',
  'two-steps': 'fhhh',
  orders: 'hfhhhhhf',
  connections: 'ffhhff',
  tickets: 'ff',
  peterson: 'hhh',
  printer: 'fh',
  jugs: 'f',
  counters: 'fu',
};

test.each(GALLERY.flatMap(({ examples }) => examples))('the example $id gives its verdicts', async (example) => {
  const setup = exampleSetup(example);
  const { errors, results } = await check({ ...setup, options: { ...setup.options, maxStates: '100000' } });
  expect(errors).toEqual([]);
  expect(results.map(({ verdict }) => verdict[0]).join('')).toBe(VERDICTS[example.id]);
});

const log = { name: 'a.csv', input: 'event\np\nq\np\n', properties: 'always: G !p', options: {} };

test('an option that the page does not show has no effect', async () => {
  const { errors, results } = await check({ ...log, options: { maxFormulaSize: '1', input: 'x', properties: 'x' } });
  expect([errors, results[0].verdict]).toEqual([[], 'fails']);
});

test('an error has its place in the text that it is about', async () => {
  const { errors, input } = await check({ ...log, properties: '# a remark\nbroken: G (p &)' });
  expect(input).toBeUndefined();
  expect(errors).toMatchObject([{ location: { file: 'properties', line: 2, column: 15 } }]);
});

test('the trail of a log is its violations', async () => {
  const trail = trailOf((await check(log)).results[0]);
  expect([trail.length, trail.step(1).lines[0], trail.step(1).line]).toEqual([2, 'row 3', 4]);
});

test('a lasso is unrolled by whole rounds as far as its explanation looks', () => {
  const trail = trailOf({
    verdict: 'fails',
    witness: { path: ['a', 'b', 'c'], loop: 1 },
    explanation: { formula: 'p', holds: false, at: { label: '[2,3]', interval: [2, 3] }, because: [] },
  });
  expect(Array.from({ length: trail.length }, (_, index) => trail.step(index).lines).join('')).toBe('abcbc');
  expect(trail.loop).toBe(3);
  expect(trail.spotOf({ label: 'elsewhere', position: 1, states: ['d'] })).toBeUndefined();
});

test('a step is named by what changes, and tells what is chosen next', () => {
  const path = [
    { x: 0, on: false },
    { x: 0, on: true },
  ];
  const trail = trailOf({ verdict: 'fails', witness: { path, inputs: [{ key: 'up' }] } });
  expect(trail.step(1).lines).toEqual(['on = TRUE']);
  expect(trail.step(0).facts.at(-1)).toEqual({ name: 'then key', value: 'up' });
});
