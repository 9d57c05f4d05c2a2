import { htlOperators } from '@tensekit/logic-htl';
import { parse, readPropertyFile } from '../src';

const propertiesOf = (text) => readPropertyFile({ name: 'a.tense', text });
const read = (text) => parse(text, htlOperators).formula;
const firstFormula = (text) => read(propertiesOf(text)[0].formula);

test('names, tags, comments and continued lines', () => {
  const properties = propertiesOf('# all\none: p # q\n\n  # aside\n  & "#1"\n"the second" [hs, strict]: q\r\n');
  expect(properties.map(({ name, tags }) => [name, tags])).toEqual([
    ['one', undefined],
    ['the second', ['hs', 'strict']],
  ]);
  expect(properties.map(({ formula }) => read(formula))).toEqual([read('p & "#1"'), read('q')]);
});

test('a named subformula is as if written out in parentheses', () => {
  expect(firstFormula('let either = a | b\nit: either & c')).toBe(read('(a | b) & c'));
  expect(firstFormula('it: G let x. F same\nlet same = id = x.id')).toBe(read('G let x. F (id = x.id)'));
  expect(firstFormula('let x = a\nit: x & let x. x')).toBe(read('a & let x. x'));
  expect(firstFormula('let level = a\nit: level = 3')).toBe(read('level = 3'));
});

test('an error inside a definition points at the definition', () => {
  expect(() => firstFormula('it: G bad\nlet bad = p &')).toThrow('a.tense:2:14');
  expect(() => firstFormula('let a = X b\nlet b = a\nit: a')).toThrow('"a" is defined by itself');
});

test.each([
  ['G p', 'a.tense:1:1: expected "NAME: FORMULA"'],
  ['a: p\na: q', 'a.tense:2:1: the name "a" is taken'],
  ['# nothing\n', 'holds no property'],
])('%j is refused', (text, message) => {
  expect(() => propertiesOf(text)).toThrow(message);
});
