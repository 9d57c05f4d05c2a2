import { sourceOf } from '@tensekit/kernel';
import { readPropertyFile } from '@tensekit/syntax';
import { createToolkit } from '@tensekit/toolkit';

const placeOf = ({ physicalLocation: { artifactLocation, region } }) => `${artifactLocation.uri}:${region.startLine}`;

test('a failure points at its first violating row, or else at the property', async () => {
  const checker = createToolkit();
  const input = sourceOf('logs/my orders.csv', 'event\npaid\nshipped\npaid\n');
  const properties = readPropertyFile({
    name: 'a.tense',
    text: 'starts: paid\nships: G (paid -> F shipped)\nends: F G {shipped}',
  });
  const { version, runs } = JSON.parse(await checker.render('sarif', await checker.checkAll({ input, properties })));
  expect([version, runs[0].tool.driver.rules.map(({ id }) => id)]).toEqual(['2.1.0', ['starts', 'ships', 'ends']]);
  expect(
    runs[0].results.map(({ ruleId, level, locations, relatedLocations = [] }) => [
      ruleId,
      level,
      ...[...locations, ...relatedLocations].map(placeOf),
    ]),
  ).toEqual([
    ['ships', 'error', 'logs/my%20orders.csv:4', 'a.tense:2'],
    ['ends', 'error', 'a.tense:3'],
  ]);
  expect(runs[0].results[1].message.text).toContain('F G {{shipped}}');
});
