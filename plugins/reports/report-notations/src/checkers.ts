import type { Notation, Reading } from '@tensekit/kernel';
import {
  fold,
  isAtom,
  isConnective,
  make,
  not,
  or,
  subformulas,
  withArgs,
  type Formula,
  type Term,
} from '@tensekit/syntax';
import { infix, loose, operand, prefix, tight, unprintable, write, type Piece } from './writer';

/** How a model checker spells the operators that it has. A unary one includes its space. */
interface Dialect {
  readonly tool: string;
  readonly logics: readonly string[];
  readonly symbols: ReadonlyMap<string, string>;
  readonly name: RegExp;
  readonly equals: string;
  atom(name: string): Piece;
  native(text: string): string;
}

const table = (symbols: Record<string, string>): ReadonlyMap<string, string> => new Map(Object.entries(symbols));

const PAST = new Set(['Y', 'Z', 'O', 'H', 'S', 'T']);

/** The same formula without what neither tool has: `WX`, `W` and strict operators. */
function plain(formula: Formula): Formula {
  return fold<Formula>(formula, (node, operands) => {
    const [a, b] = operands;
    if (node.op === 'WX' && !node.bound) return make('X', operands);
    if (node.op === 'W' && !node.strict) return make('R', [b, or(a, b)]);
    if (!node.strict || node.bound) return withArgs(node, operands);
    const weak = node.op === 'H' || node.op === 'T';
    return make(PAST.has(node.op) ? (weak ? 'Z' : 'Y') : 'X', [plain(make(node.op, operands))]);
  });
}

function checkReading({ tool, logics }: Dialect, { logic, semantics }: Reading): void {
  if (!logics.includes(logic)) throw unprintable(`${tool} has no syntax for ${logic}`, 'translate it with --to ltl');
  if (semantics !== 'infinite')
    throw unprintable(`${tool} reads formulas on infinite paths, and this one is ${semantics}`);
}

function checkedName({ tool, name }: Dialect, text: string): string {
  if (name.test(text)) return text;
  throw unprintable(`${JSON.stringify(text)} is no name in ${tool}`);
}

function leaf(dialect: Dialect, { op, name = '', left, relation, right }: Formula): Piece {
  const term = (side?: Term): string => (side?.kind === 'number' ? side.text : checkedName(dialect, side?.text ?? ''));
  if (op === 'atom') return dialect.atom(checkedName(dialect, name));
  if (op === 'native') return tight(`(${dialect.native(name)})`);
  if (op === 'compare') return tight(`(${term(left)} ${relation === '=' ? dialect.equals : relation} ${term(right)})`);
  throw unprintable(`${dialect.tool} has nothing like ${op}(${name})`);
}

function spell(dialect: Dialect, node: Formula, operands: readonly Piece[]): Piece {
  if (isAtom(node)) return leaf(dialect, node);
  const symbol = dialect.symbols.get(node.op);
  if (node.bound) throw unprintable(`${dialect.tool} has no time bounds`);
  if (symbol === undefined) {
    throw unprintable(
      `${dialect.tool} has no operator ${node.op}`,
      PAST.has(node.op) ? '--to ltl removes the past' : undefined,
    );
  }
  if (operands.length === 0) return tight(symbol);
  return operands.length === 1 ? prefix(symbol, operands[0]) : infix(symbol, operands);
}

const SMV: Dialect = {
  tool: 'SMV',
  logics: ['ltl', 'ctl', 'ctl-star'],
  symbols: table({
    ...{ true: 'TRUE', false: 'FALSE', not: '!', and: '&', or: '|', implies: '->', iff: '<->' },
    ...{ X: 'X ', F: 'F ', G: 'G ', U: 'U', R: 'V', Y: 'Y ', Z: 'Z ', O: 'O ', H: 'H ', S: 'S', T: 'T' },
  }),
  name: /^(?![AE]?[FGX]$|[AEUVYZOHST]$)[A-Za-z_][\w$#-]*(?:\.[A-Za-z_][\w$#-]*|\[-?\d+\])*$/,
  equals: '=',
  atom: tight,
  native: (text) => text,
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
    const formula = plain(given);
    if (reading.logic !== 'ltl' && isCtl(formula)) return ctlForSmv(formula);
    const path = formula.op === 'A' ? formula.args[0] : formula;
    if (subformulas(path).some(isQuantifier))
      throw unprintable('SMV has CTL and LTL, and this formula of CTL* is in neither');
    return write(path, (node, operands) => spell(SMV, node, operands));
  },
};

const PROMELA_WORDS = table({ '=': '==', '&': '&&', '|': '||', TRUE: 'true', FALSE: 'false', mod: '%' });

const SPIN: Dialect = {
  tool: 'SPIN',
  logics: ['ltl'],
  symbols: table({
    ...{ true: 'true', false: 'false', not: '! ', and: '&&', or: '||', implies: '->', iff: '<->' },
    ...{ X: 'X ', F: '<> ', G: '[] ', U: 'U', R: 'V' },
  }),
  name: /^(?![UVWX]$)[A-Za-z_]\w*(?:\.[A-Za-z_]\w*|\[\d+\])*$/,
  equals: '==',
  // SPIN takes only a plain lower-case name without parentheses.
  atom: (name) => tight(/^[a-z]\w*$/.test(name) ? name : operand(loose(name))),
  native: (text) => text.replace(/[<>!=]=|&&|\|\||[=&|]|\w+/g, (token) => PROMELA_WORDS.get(token) ?? token),
};

export const spinNotation: Notation = {
  id: 'spin',
  title: 'Future LTL for an ltl block of SPIN, or for spin -f',
  print(formula, reading) {
    checkReading(SPIN, reading);
    return write(plain(formula), (node, operands) => spell(SPIN, node, operands));
  },
};
