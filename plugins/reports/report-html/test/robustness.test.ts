import { createToolkit } from '@tensekit/toolkit';

const checker = createToolkit();

async function pageOf(input, formula: string) {
  return checker.render(
    'html',
    await checker.checkAll({ input, properties: [formula], explain: true, robustness: true }),
  );
}

test('the margin is drawn over time, with its least point', async () => {
  const page = await pageOf(
    [3, 9, 4].map((v, index) => ({ time: index * index, v })),
    'G v <= 7',
  );
  expect(page).toContain('Robustness: -2');
  expect([...page.matchAll(/<circle cx="(\d+)"[^>]*><title>(.*?)</g)].map((found) => found.slice(1))).toEqual([
    ['72', 'row 1, time 0: 4'],
    ['320', 'row 2, time 1: -2'],
    ['1064', 'row 3, time 4: 3'],
  ]);
});

test('a long log is thinned, and keeps its one dip', async () => {
  const page = await pageOf(
    Array.from({ length: 5000 }, (_, time) => ({ time, v: time === 3333 ? 9 : time % 5 })),
    'G v <= 7',
  );
  expect(page).toContain('It is least at row 3334, time 3333.');
  expect(/<polyline points="([^"]*)"/.exec(page)?.[1].split(' ').length).toBeLessThanOrEqual(600);
});
