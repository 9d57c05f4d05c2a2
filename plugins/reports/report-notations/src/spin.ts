import type { Notation } from '@tensekit/kernel';
import { subformulas, type Formula, type Term } from '@tensekit/syntax';
import { isComparison, parseBraces, type Expression } from './braces';
import {
  checkReading,
  fractionOf,
  plain,
  spell,
  table,
  withoutSmvConnectives,
  withoutWeak,
  words,
  type Dialect,
} from './plain';
import { loose, operand, tight, unprintable, write, type Piece } from './writer';

/** Promela's keywords, the operators of its LTL, and the names that its preprocessor replaces. */
const RESERVED = words(`active assert atomic bit bool break byte c_code c_decl c_expr c_state c_track chan D_proctype
  d_step do else empty enabled eval false fi for full get_priority goto hidden if in init inline int len local ltl mtype
  nempty never nfull notrace np_ od of pc_value pid printf printm priority proctype provided return run select
  set_priority short show skip timeout trace true typedef unless unsigned xr xs _ U V W X always eventually until
  weakuntil stronguntil release implies equivalent next not linux unix`);
const NAME = /^[A-Za-z_]\w*(?:\.[A-Za-z_]\w*|\[\d+\])*$/;
const FUNCTIONS = /^(len|n?empty|n?full|enabled|pc_value) ?\(/;
const ARITHMETIC = table({ '+': '+', '-': '-', '*': '*', '/': '/', mod: '%', '<<': '<<', '>>': '>>' });

function checkedName(text: string): string {
  if (!NAME.test(text)) throw unprintable(`${JSON.stringify(text)} is no name in SPIN`);
  const keyword = text.split(/[.[]/).find((part) => RESERVED.has(part));
  if (keyword) throw unprintable(`"${keyword}" is a keyword of SPIN, so no model there has that name`, 'rename it');
  return text;
}

const valueNamed = (text: string): string =>
  /^(true|false|TRUE|FALSE)$/.test(text) ? text.toLowerCase() : checkedName(text);

/** SPIN prints a formula without spaces and reads it again, so `x < -1` would begin `<->`. */
function compared(left: string, relation: string, right: string): string {
  return `${left} ${relation === '=' ? '==' : relation} ${relation === '<' && right[0] === '-' ? `(0 - ${right.slice(1)})` : right}`;
}

function scaled(left: string, relation: string, number: string): string {
  const { numerator, denominator } = fractionOf('SPIN', number);
  return compared(denominator ? `${denominator} * ${left}` : left, relation, numerator);
}

function membership(subject: string, { op, args, text }: Expression): string {
  const values = args.map(inner);
  if (op === 'set') return values.map((value) => compared(subject, '=', value)).join(' || ');
  if (op === '..') return `${subject} >= ${values[0]} && ${subject} <= ${values[1]}`;
  throw unprintable(`SPIN has nothing like "in ${text}"`);
}

/** An expression of SMV in Promela, whose operators bind in other ways. */
function promela(expression: Expression): Piece {
  const { op, args, text } = expression;
  const [first, second] = args;
  if (op === 'name') return tight(valueNamed(text));
  if (op === 'number' && /^\d+$/.test(text)) return tight(fractionOf('SPIN', text).numerator);
  if (op === 'call' && FUNCTIONS.test(text) && !second) return tight(`${text.split('(')[0]}(${promela(first).text})`);
  if (op === '.' || op === '@') return tight(`${inner(first)}${op}${checkedName(second.text)}`);
  if (op === '[' && args.length === 2) return tight(`${inner(first)}[${promela(second).text}]`);
  if (op === '!') return loose(`! ${inner(first)}`);
  if (op === '-' && !second) return loose(`0 - ${inner(first)}`);
  if (op === 'in') return loose(membership(inner(first), second));
  if (isComparison(expression)) {
    const isDecimal = /^-?\s*\d+\.\d+$/.test(second.text);
    return loose(
      isDecimal ? scaled(inner(first), op, second.text.replace(/\s/g, '')) : compared(inner(first), op, inner(second)),
    );
  }
  const between = (sign: string, negation = ''): Piece =>
    loose(`${negation}${inner(first)} ${sign} ${negation}${inner(second)}`);
  if (op === '&' || op === '|') return between(op + op);
  if (op === '->') return loose(`! ${inner(first)} || ${inner(second)}`);
  if (op === 'xor' || op === 'xnor' || op === '<->') return between(op === 'xor' ? '!=' : '==', '! ');
  const sign = ARITHMETIC.get(op);
  if (sign) return between(sign);
  throw unprintable(`SPIN has nothing like ${text}`);
}

const inner = (expression: Expression): string => operand(promela(expression));

function leaf({ op, name = '', left, relation = '=', right }: Formula): Piece {
  // SPIN takes only a plain lower-case name without parentheses.
  if (op === 'atom') return tight(/^[a-z]\w*$/.test(checkedName(name)) ? name : `(${name})`);
  if (!left || !right) return tight(`(${promela(parseBraces(name)).text})`);
  const term = ({ kind, text }: Term): string => (kind === 'name' ? valueNamed(text) : checkedName(text));
  const compare = right.kind === 'number' ? scaled : compared;
  return tight(`(${compare(term(left), relation, right.kind === 'number' ? right.text : term(right))})`);
}

const SPIN: Dialect = {
  tool: 'SPIN',
  logics: ['ltl'],
  semantics: ['infinite'],
  symbols: table({
    ...{ true: 'true', false: 'false', not: '! ', and: '&&', or: '||', implies: '->', iff: '<->' },
    ...{ X: 'X ', F: '<> ', G: '[] ', U: 'U', R: 'V' },
  }),
  leaf,
};

/** In an ltl block `[] p U q` is `[] (p U q)`, and for `spin -f` it is `([] p) U q`. */
const guarded = (piece: Piece): Piece => (/^(! |X )*(\[\]|<>)/.test(piece.text) ? loose(piece.text) : piece);

export const spinNotation: Notation = {
  id: 'spin',
  title: 'Future LTL for an ltl block of SPIN, or for spin -f',
  print(given, reading, run) {
    checkReading(SPIN, reading);
    const formula = withoutWeak(withoutSmvConnectives(plain(given)));
    const text = write(formula, (node, operands) =>
      spell(SPIN, node, node.op === 'U' || node.op === 'R' ? operands.map(guarded) : operands),
    );
    if (subformulas(formula).some(({ op }) => op === 'X'))
      run?.warn({
        code: 'spin-next',
        message: 'SPIN reads X only if it was built with -DNXT, which most packages are not',
      });
    return text;
  },
};
