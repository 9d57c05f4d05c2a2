import type { Notation } from '@tensekit/kernel';
import { fold, isConnective, make, not, subformulas, withArgs, type Formula, type Term } from '@tensekit/syntax';
import { parseBraces, partsOf } from './braces';
import { checkReading, fractionOf, plain, spell, table, withoutWeak, words, type Dialect } from './plain';
import { loose, tight, unprintable, write, type Piece } from './writer';

const RESERVED = words(`MODULE DEFINE MDEFINE CONSTANTS VAR IVAR FROZENVAR INIT TRANS INVAR SPEC CTLSPEC LTLSPEC PSLSPEC
  COMPUTE NAME INVARSPEC FAIRNESS JUSTICE COMPASSION ISA ASSIGN CONSTRAINT SIMPWFF CTLWFF LTLWFF PSLWFF COMPWFF IN MIN
  MAX MIRROR PRED PREDICATES EX AX EF AF EG AG E F O G H X Y Z A U S V T BU EBF ABF EBG ABG TRUE FALSE process array of
  boolean integer real word word1 bool toint signed unsigned extend resize sizeof uwconst swconst case esac mod next
  init union in xor xnor count abs max min floor`);
const NAME = /^(?!.*--)[A-Za-z_][\w$#-]*(?:\.[A-Za-z_][\w$#-]*|\[-?\d+\])*$/;
const WORD_CONSTANT = /^0[us]?[bodh]\d*_\w+$/i;

function checkedName(text: string): string {
  if (!NAME.test(text)) throw unprintable(`${JSON.stringify(text)} is no name in SMV`);
  const keyword = text.split(/[.[]/).find((part) => RESERVED.has(part));
  if (keyword) throw unprintable(`"${keyword}" is a keyword of SMV, so no model there has that name`, 'rename it');
  return text;
}

function termText({ kind, text }: Term): string {
  if (kind === 'name' && /^(true|false|TRUE|FALSE)$/.test(text)) return text.toUpperCase();
  return kind === 'name' && WORD_CONSTANT.test(text) ? text : checkedName(text);
}

function checkedExpression(text: string): string {
  const expression = parseBraces(text);
  for (const part of partsOf(expression)) {
    if (part.op === '@') throw unprintable(`SMV has nothing like ${part.text}`);
    if (part.op === 'name' && part.text !== 'TRUE' && part.text !== 'FALSE') checkedName(part.text);
    if (part.op === 'number' && part.text.includes('.'))
      throw unprintable(`SMV has only whole numbers, and {${text}} has ${part.text}`, 'compare it outside braces');
  }
  return expression.text;
}

function leaf({ op, name = '', left, relation, right }: Formula): Piece {
  if (!left || !right) return tight(op === 'atom' ? checkedName(name) : `(${checkedExpression(name)})`);
  if (right.kind !== 'number') return tight(`(${termText(left)} ${relation} ${termText(right)})`);
  const { numerator, denominator } = fractionOf('SMV', right.text);
  return tight(`(${denominator ? `${denominator} * ` : ''}${termText(left)} ${relation} ${numerator})`);
}

const SMV: Dialect = {
  tool: 'SMV',
  logics: ['ltl', 'ctl', 'ctl-star'],
  semantics: ['infinite'],
  symbols: table({
    ...{ true: 'TRUE', false: 'FALSE', not: '!', and: '&', or: '|', implies: '->', iff: '<->' },
    ...{ X: 'X ', F: 'F ', G: 'G ', U: 'U', R: 'V', Y: 'Y ', Z: 'Z ', O: 'O ', H: 'H ', S: 'S', T: 'T' },
  }),
  leaf,
};

const isQuantifier = ({ op }: Formula): boolean => op === 'A' || op === 'E';
const isTemporal = (node: Formula): boolean => node.args.length > 0 && !isConnective(node) && !isQuantifier(node);

/** Whether each temporal operator comes right after a quantifier, and each quantifier right before one. */
const isCtl = (formula: Formula): boolean =>
  !isTemporal(formula) &&
  subformulas(formula).every((node) => node.args.every((part) => isTemporal(part) === isQuantifier(node)));

function ctlForSmv(formula: Formula): string {
  const withoutRelease = fold<Formula>(formula, (node, operands) => {
    if (!isQuantifier(node) || operands[0].op !== 'R') return withArgs(node, operands);
    return not(make(node.op === 'A' ? 'E' : 'A', [make('U', operands[0].args.map(not))]));
  });
  return write(withoutRelease, (node, operands) => {
    if (!isQuantifier(node)) return spell(SMV, node, operands);
    const [path] = operands;
    // In SMV a unary CTL operator reaches further right than it does here.
    return node.args[0].op === 'U' ? tight(`${node.op} [${path.text}]`) : loose(node.op + path.text);
  });
}

export const smvNotation: Notation = {
  id: 'smv',
  title: 'The body of an LTLSPEC or a CTLSPEC, for NuSMV and nuXmv',
  print(given, reading) {
    checkReading(SMV, reading);
    const formula = withoutWeak(plain(given));
    if (reading.logic !== 'ltl' && isCtl(formula)) return ctlForSmv(formula);
    const path = formula.op === 'A' ? formula.args[0] : formula;
    if (subformulas(path).some(isQuantifier))
      throw unprintable('SMV has CTL and LTL, and this formula of CTL* is in neither');
    return write(path, (node, operands) => spell(SMV, node, operands));
  },
};
