import { PROPERTIES, rulesFor, tokenAt } from '../src/tokens';

function coloured(rules, line) {
  const tokens = [];
  for (let start = 0; start < line.length;) {
    const { kind, end } = tokenAt(rules, line, start);
    if (kind) tokens.push(`${kind} ${line.slice(start, end)}`);
    start = end;
  }
  return tokens;
}

test('operators are told from atoms that start like them', () => {
  expect(coloured(PROPERTIES, 'safe [hs]: AG !<Bi> Go U+ "F" # X')).toEqual([
    'labelName safe',
    'keyword AG',
    'operator !',
    'keyword <Bi>',
    'keyword U+',
    'string "F"',
    'comment # X',
  ]);
});

test('the words of terms are keywords only inside terms', () => {
  expect(coloured(PROPERTIES, 'sum[0,1m](count where m =~ /#["/]/i) - in in {contains}')).toEqual([
    ...['keyword sum', 'number 0', 'number 1m', 'keyword where', 'operator =', 'operator ~'],
    ...['string /#["/]/i', 'operator -', 'keyword in'],
  ]);
});

test("a file's ending picks its colours", () => {
  expect(coloured(rulesFor('a.SMV'), 'VAR -- x')).toEqual(['labelName VAR', 'comment -- x']);
  expect(coloured(rulesFor('a.jsonl'), '{"a": "b"}')).toEqual(['labelName "a"', 'string "b"']);
});
