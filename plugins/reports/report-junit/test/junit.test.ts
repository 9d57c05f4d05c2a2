import { createToolkit } from '@tensekit/toolkit';
import { SaxesParser } from 'saxes';

function elementsOf(xml) {
  const elements = [];
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) => elements.push([name, { ...attributes }]));
  parser.write(xml).close();
  return elements;
}

test('each property is a test case, and odd text stays text in well-formed XML', async () => {
  const odd = '</failure>]]>"&\u001b\uffff\ud800';
  const checker = createToolkit();
  const input = { kind: 'kripke', initial: [odd], atoms: ['p'], states: { [odd]: { labels: [], next: [odd] } } };
  const report = await checker.checkAll({
    input,
    properties: [
      { name: 'fine', formula: 'G !p' },
      { name: odd, formula: 'F p' },
    ],
  });
  expect(elementsOf(await checker.render('junit', report)).slice(1)).toEqual([
    ['testsuite', { name: 'input', tests: '2', failures: '1', errors: '0' }],
    ['testcase', { name: 'fine', classname: 'input' }],
    ['testcase', { name: '</failure>]]>"&\\u001b\ufffd\ufffd', classname: 'input' }],
    ['failure', { type: 'fails', message: expect.stringContaining('F p fails') }],
  ]);
});

test('an undecided property is an error, not a pass', async () => {
  const checker = createToolkit();
  const report = await checker.checkAll({
    input: { initial: 0, next: (n) => [n + 1] },
    properties: ['G state >= 0'],
    maxStates: 9,
  });
  expect(elementsOf(await checker.render('junit', report)).at(-1)).toEqual([
    'error',
    { type: 'unknown', message: expect.stringContaining('--max-states') },
  ]);
});
