import { createToolkit } from '@tensekit/toolkit';

const checker = createToolkit();
const render = async (reporter, spans, formula) =>
  checker.render(
    reporter,
    await checker.checkAll({ input: { kind: 'spans', spans }, properties: [formula], explain: true }),
  );
const marksIn = (page) =>
  [...page.matchAll(/<g class="(\w*)"><title>span (\d+)/g)].map(([, role, span]) => span + role);

test.each(['html', 'svg'])('%s has a waterfall of each failing trace, in which names stay text', async (reporter) => {
  const trace = (id, end) => [
    { trace: id, id: 'c', parent: 'r', name: '<script>&', start: 5, end },
    { trace: id, id: 'r', name: 'root', service: '</text>', start: 0, end: 10 },
  ];
  const page = await render(
    reporter,
    [...trace('<a>', 20), ...trace('fine', 6), ...trace('b', 11)],
    'let x. [parent] x.end <= end',
  );
  expect(marksIn(page)).toEqual(['2blamed', '1broken', '6blamed', '5broken']);
  expect(page).not.toMatch(/<script>|<a>/);
  const bars = [...page.matchAll(/class="bar" x="([\d.]+)" y="6" width="([\d.]+)"/g)].map(([, x, width]) => [
    Number(x),
    Number(width),
  ]);
  const [[origin, rootWidth], [left, width]] = bars;
  expect([(left - origin) / rootWidth, width / rootWidth]).toEqual([0.5, 1.5]);
});

test('of a long trace, the spans around the marked ones are shown', async () => {
  const spans = Array.from({ length: 500 }, (_, id) => ({
    id,
    parent: id ? 0 : undefined,
    name: id === 300 ? 'bad' : 'ok',
    start: id,
    end: id + 1,
  }));
  const page = await render('html', spans, '!bad');
  expect(marksIn(page)).toHaveLength(40);
  expect(marksIn(page)).toEqual(expect.arrayContaining(['1', '300', '301broken', '302']));
  expect(page).toMatch(/… \d+ spans/);
});
