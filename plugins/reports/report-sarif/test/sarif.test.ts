import { severalInputs, sourceOf } from '@tensekit/kernel';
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

test('each rule has the texts that GitHub requires, within its limits', async () => {
  const checker = createToolkit();
  const long = Array.from({ length: 300 }, () => '{a}').join(' & ');
  const report = await checker.checkAll({ input: ['a'], properties: ['G !a', `${long} & !a`, `${long} & X a`] });
  const [{ tool, results }] = JSON.parse(await checker.render('sarif', report)).runs;
  expect(results.map(({ ruleId }) => ruleId)).toEqual(tool.driver.rules.map(({ id }) => id));
  for (const { id, shortDescription, fullDescription, help } of tool.driver.rules) {
    expect(id).toMatch(/^.{1,255}$/);
    for (const { text } of [shortDescription, fullDescription]) expect(text).toMatch(/^.{1,1024}$/);
    expect(help.text).toContain('--explain');
  }
  expect(tool.driver.rules[0].fullDescription.text).toBe('The property must hold: G !a');
});

test('of several logs, a violation points into its own', async () => {
  const checker = createToolkit();
  const input = severalInputs([
    sourceOf('a.csv', 'time,event\n1,ok\n'),
    sourceOf('b.csv', 'time,event\n2,ok\n3,bad\n'),
  ]);
  const { runs } = JSON.parse(await checker.render('sarif', await checker.checkAll({ input, properties: ['G !bad'] })));
  expect(placeOf(runs[0].results[0].locations[0])).toBe('b.csv:3');
});
