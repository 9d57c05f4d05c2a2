import { sourceOf } from '@tensekit/kernel';
import { createToolkit } from '@tensekit/toolkit';

test('a job of the library takes several inputs, of files and of rows', async () => {
  const inputs = [sourceOf('a.csv', 'time,event\n1,sent\n5,sent\n'), [{ time: 2, event: 'got' }]];
  const result = await createToolkit().check({ inputs, formula: 'G (sent -> F[0,1] got)' });
  expect(result.violations).toMatchObject({ rows: [2], samples: [{ file: 'a.csv', line: 3 }] });
});
