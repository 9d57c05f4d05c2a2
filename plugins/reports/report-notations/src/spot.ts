import type { Notation } from '@tensekit/kernel';
import { print, type Formula } from '@tensekit/syntax';
import { checkReading, plain, spell, table, withoutSmvConnectives, type Dialect } from './plain';
import { tight, unprintable, write, type Piece } from './writer';

/** Spot has no values: a comparison is a proposition, named by its text. */
function leaf(node: Formula): Piece {
  const name = node.op === 'compare' ? print(node) : (node.name ?? '');
  if (!name || /[\r\n]/.test(name)) throw unprintable(`${JSON.stringify(name)} is no name in Spot`);
  // A bare name may be a keyword or, if it starts with a capital, operators and a shorter name.
  const isBare = /^[a-z]\w*$/.test(name) && !/^(true|false|xor|first_match)$/i.test(name);
  return tight(isBare ? name : `"${name.replace(/["\\]/g, '\\$&')}"`);
}

const dialectFor = (semantics: string): Dialect => ({
  tool: 'Spot',
  logics: ['ltl'],
  semantics: ['infinite', 'finite'],
  symbols: table({
    ...{ true: '1', false: '0', not: '!', and: '&', or: '|', implies: '->', iff: '<->' },
    ...{ X: semantics === 'finite' ? 'X[!] ' : 'X ', WX: 'X ', F: 'F ', G: 'G ', U: 'U', R: 'R', W: 'W' },
  }),
  leaf,
});

export const spotNotation: Notation = {
  id: 'spot',
  title: "Future LTL, infinite or finite, for Spot's tools",
  print(formula, reading) {
    const dialect = dialectFor(reading.semantics);
    checkReading(dialect, reading);
    return write(withoutSmvConnectives(plain(formula)), (node, operands) => spell(dialect, node, operands));
  },
};
