import { sourceOf, type Options } from '@tensekit/kernel';
import { createToolkit } from '@tensekit/toolkit';
import { SaxesParser } from 'saxes';

const checker = createToolkit();

async function render(kind: string, input: unknown, properties: string[], options: Options = {}): Promise<string> {
  return checker.render(kind, await checker.checkAll({ input, properties, explain: true, ...options }));
}

/** The contents of an SVG's text elements. It throws unless the SVG is well-formed XML. */
function textsOf(svg: string): string[] {
  const texts: string[] = [];
  const parser = new SaxesParser();
  parser.on('text', (text) => void (text.trim() && texts.push(text.replaceAll('\u00a0', ' ').trim())));
  parser.write(svg).close();
  return texts;
}

const ring = (names: string[]) => ({
  kind: 'kripke',
  initial: [names[0]],
  states: Object.fromEntries(
    names.map((name, i) => [
      name,
      { labels: i < names.length - 1 ? ['p'] : [], next: [names[(i + 1) % names.length]] },
    ]),
  ),
});

const AWKWARD = [
  '</script><img src=x>',
  `"a" 'b'`,
  'end\\',
  '\\N \\G \\n',
  '&amp; &lt;',
  ']',
  ']]> -->',
  '{a|b}',
  '😀',
];

test('names stay text in SVG, and so in the DOT that it is made from', async () => {
  const texts = textsOf(await render('svg', ring([...AWKWARD, '\x1b[31m\0', '\ud800\uffff', ' ']), ['G p']));
  expect(texts).toEqual(expect.arrayContaining([...AWKWARD, '\\u001b[31m\\u0000', '\ufffd\ufffd', '␣']));
});

test('names and log text stay text in HTML', async () => {
  const log = sourceOf('<b>.csv', 'case,event,note\n<i>,a,</script>\x1b[0m<u>\n');
  const pages = [await render('html', ring(AWKWARD), ['G p', '[E] p']), await render('html', log, ['G !a | G "<s>"'])];
  for (const page of pages) expect(page).not.toMatch(/<\/?(script|img|i|u|s)\b|<b>\.csv/);
  expect(pages[1]).toContain('&#60;/script&#62;\\u001b[0m');
});

test('a small model is drawn whole, with exactly the counterexample marked', async () => {
  const model = ring(['a', 'b', 'c']);
  const states = { ...model.states, a: { labels: ['p'], next: ['b', 'd'] }, d: { labels: ['p'], next: ['d'] } };
  const dot = await render('dot', { ...model, states }, ['F G p']);
  const marked = dot.split('\n').filter((line) => line.includes('class="marked"'));
  expect(marked.map((line) => line.trim().split(' [')[0])).toEqual([
    ...['p0_0', 'p0_1', 'p0_2'],
    ...['p0_0 -> p0_1', 'p0_1 -> p0_2', 'p0_2 -> p0_0'],
  ]);
  expect(dot).toContain('p0_3 -> p0_3');
});

test('of a large model only the ends of a long counterexample and their neighbours are drawn', async () => {
  const text = 'MODULE main VAR n : 0..5000; b : boolean; ASSIGN init(n) := 0; next(n) := min(n + 1, 5000);';
  const texts = textsOf(await render('svg', sourceOf('count.smv', text), ['G n < 4000'], { semantics: 'reachable' }));
  expect(texts).toEqual(
    expect.arrayContaining(['n = 0', 'n = 4000', 'n = 4001', expect.stringMatching(/^3,\d+ steps/)]),
  );
  expect(texts.filter((line) => line.startsWith('n = ')).length).toBeLessThan(50);
});

test('a long counterexample keeps the step at which it fails', async () => {
  const text = 'MODULE main VAR n : 0..499; ASSIGN init(n) := 0; next(n) := (n + 1) mod 500;';
  const page = await render('html', sourceOf('count.smv', text), ['G n != 250']);
  expect(page).toMatch(/class="loop broken"><th scope="row">250 <b>✕ fails.*>n = 250</s);
});

test('a model with too many initial states to list is still drawn', async () => {
  const text = 'MODULE main VAR on : boolean; noise : word[64]; ASSIGN next(on) := !on;';
  expect(await render('dot', sourceOf('noisy.smv', text), ['F G on'])).toContain('on = FALSE');
});

test('a log shows the rows around each violation, within its case', async () => {
  const rows = Array.from({ length: 60 }, (_, i) => `${i % 2 ? 'odd' : 'even'},${i === 20 || i === 41 ? 'bad' : 'ok'}`);
  const page = await render('html', sourceOf('log.csv', `case,event\n${rows.join('\n')}\n`), ['G !bad']);
  const shown = [...page.matchAll(/<tr class="(broken|cited|context)"><th scope="row">(\d+)/g)];
  expect(shown.map(([, role, row]) => (role === 'broken' ? `${row}!` : row)).join(' ')).toBe(
    '15 17 19 21! 23 25 27 36 38 40 42! 44 46 48',
  );
  expect(page).not.toContain('<svg');
});

test('an interval is a bar that spans its points', async () => {
  const page = await render('html', ring(['a', 'b', 'c', 'd']), ['length(4) -> [E](length(2) -> p)']);
  expect(page).toMatch(/<code>p<\/code><\/th><td><\/td><td><\/td><td colspan="2" class="fails">/);
});

test('a signal is drawn as its segments', async () => {
  const segments = [
    { interval: '[0,2)', labels: ['p'] },
    { interval: '[2,3]', labels: [] },
  ];
  const texts = textsOf(await render('svg', { kind: 'signal', segments }, ['G[0,3] p']));
  expect(texts).toEqual(expect.arrayContaining(['[0, 2)', 'p', '[2, 3]']));
  expect(await render('dot', { kind: 'signal', segments }, ['G[0,3] p'])).toMatch(/p0_1 \[.*marked/);
});

test('a report on properties that hold draws the model, and is the same each time', async () => {
  const page = await render('html', ring(['a', 'b']), ['G F p']);
  expect(page).toContain('2 reachable states.');
  expect(await render('html', ring(['a', 'b']), ['G F p'])).toBe(page);
});

const headingsOf = (page: string): string[] => [...page.matchAll(/<h3>(.*?)</g)].map(([, title]) => title);
const markedSteps = (page: string): string[] => [...page.matchAll(/broken"><th scope="row">(\d+)/g)].map(([, n]) => n);

test('the table comes first, and it and the graph lead with the checked variables, though they never change', async () => {
  const noise = [...'abcdefgh'].map((name) => `VAR ${name} : boolean; ASSIGN ${name} := n mod 2 = 0;`).join(' ');
  const text = `MODULE main ${noise} VAR n : 0..32; limit : 5..5; ASSIGN init(n) := 0; next(n) := min(n + 1, 32);`;
  const page = await render('html', sourceOf('count.smv', text), ['G n < limit']);
  expect(headingsOf(page)).toEqual(['Counterexample', 'Why', 'Timeline', 'State graph']);
  expect(page).toMatch(/>step<\/th>(<th[^>]*checked">(n|limit)<\/th>){2}<th scope="col">a</);
  expect(markedSteps(page)).toEqual(['5']);
  expect(page).toContain('33 reachable states');
  expect(page.match(/>limit = 5<\/text>/g)).toHaveLength(33);
});

test.each([
  ['G p', ['2']],
  ['G !p', ['0']],
  ['AG (p -> AX p)', ['1']],
  ['[G] p', ['2']],
  ['F (p & X X X !p)', []],
])('the failing step of %s is %j', async (formula, steps) => {
  expect(markedSteps(await render('html', ring(['a', 'b', 'c']), [formula]))).toEqual(steps);
});

test.each(['G !bad', 'G (bad -> F[0,1] fixed)', 'G let x. (bad -> F (fixed & note = x.note))'])(
  'a log report on %s has whole rows, and its reasons start at the first violation',
  async (formula) => {
    const note = `${'word '.repeat(70)}end`;
    const log = sourceOf('log.csv', `time,event,note\n0,fixed,-\n1,ok,-\n2,bad,${note}\n3,bad,-\n`);
    const page = await render('html', log, [formula]);
    expect(page).toContain(`class="text">2,bad,${note}<`);
    expect(/class="why".*?class="quiet">at (row \d+)/s.exec(page)?.[1]).toBe('row 3');
  },
);
