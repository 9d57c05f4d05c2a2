// What the notations of model checkers share: formulas without the operators that those lack, and whole numbers.
import type { Reading } from '@tensekit/kernel';
import {
  fold,
  isInputError,
  make,
  not,
  or,
  parseRational,
  propositionOf,
  withArgs,
  type Formula,
} from '@tensekit/syntax';
import { isFormula, parseBraces, refuseAmbiguity, type Expression } from './braces';
import { infix, prefix, tight, unprintable, type Piece } from './writer';

/** How a tool spells the operators that it has. A unary one includes its space. */
export interface Dialect {
  readonly tool: string;
  readonly logics: readonly string[];
  readonly semantics: readonly string[];
  readonly symbols: ReadonlyMap<string, string>;
  /** Spells an `atom`, a `compare` or a `native`. */
  leaf(node: Formula): Piece;
}

export const table = (symbols: Record<string, string>): ReadonlyMap<string, string> => new Map(Object.entries(symbols));

export const words = (text: string): ReadonlySet<string> => new Set(text.split(/\s+/));

const PAST = words('Y Z O H S T');
const LEAVES = words('atom compare native');
const CONNECTIVES = table({
  '!': 'not',
  '&': 'and',
  '|': 'or',
  '->': 'implies',
  '<->': 'iff',
  xnor: 'iff',
  xor: 'iff',
});

export function checkReading({ tool, logics, semantics }: Dialect, reading: Reading): void {
  if (!logics.includes(reading.logic))
    throw unprintable(`${tool} has no syntax for ${reading.logic}`, 'translate it with --to ltl');
  if (!semantics.includes(reading.semantics))
    throw unprintable(`${tool} reads formulas on infinite paths, and this one is ${reading.semantics}`);
}

function formulaInBraces(native: Formula): Formula {
  try {
    return propositionOf(native);
  } catch (error) {
    if (!isInputError(error)) throw error;
    throw unprintable(`{${native.name}} is neither a formula nor an expression of SMV`);
  }
}

/** The same formula without strict operators, and with the formulas that stand in braces taken out of them. */
export function plain(formula: Formula): Formula {
  return fold<Formula>(formula, (node, operands) => {
    if (node.op === 'native' && isFormula(node.name ?? '')) return formulaInBraces(node);
    if (!node.strict || node.bound) return withArgs(node, operands);
    const weak = ['G', 'R', 'W', 'H', 'T'].includes(node.op);
    return make(PAST.has(node.op) ? (weak ? 'Z' : 'Y') : weak ? 'WX' : 'X', [make(node.op, operands)]);
  });
}

/** On infinite paths, the same without `WX` and `W`. */
export function withoutWeak(formula: Formula): Formula {
  return fold<Formula>(formula, (node, operands) => {
    const [a, b] = operands;
    if (node.op === 'WX') return make('X', operands, node);
    return node.op === 'W' && !node.bound ? make('R', [b, or(a, b)]) : withArgs(node, operands);
  });
}

function skeletonOf({ op, args, text }: Expression): Formula {
  if (text === 'TRUE' || text === 'FALSE') return make(text.toLowerCase());
  const connective = CONNECTIVES.get(op);
  if (!connective) return make(op === 'name' ? 'atom' : 'native', [], { name: text });
  const joined = make(connective, args.map(skeletonOf));
  return op === 'xor' ? not(joined) : joined;
}

/** The same with the Boolean operators of SMV taken out of braces too. */
export function withoutSmvConnectives(formula: Formula): Formula {
  return fold<Formula>(formula, (node, operands) => {
    if (node.op !== 'native') return withArgs(node, operands);
    const expression = parseBraces(node.name ?? '');
    refuseAmbiguity(expression);
    return skeletonOf(expression);
  });
}

/** A number as a fraction of whole ones: `x > 2.5` can be said as `2 * x > 5`, on integers and on reals. */
export function fractionOf(tool: string, text: string): { numerator: string; denominator?: string } {
  const { n, d } = parseRational(text) ?? {};
  const fits = (value: bigint): boolean => value < 2n ** 31n && -value < 2n ** 31n;
  if (n === undefined || d === undefined || !fits(n) || !fits(d))
    throw unprintable(`${tool} has only whole numbers of 32 bits, which cannot say ${text}`);
  return { numerator: String(n), ...(d !== 1n && { denominator: String(d) }) };
}

export function spell({ tool, symbols, leaf }: Dialect, node: Formula, operands: readonly Piece[]): Piece {
  if (LEAVES.has(node.op)) return leaf(node);
  if (node.op === 'defined') throw unprintable(`${tool} has nothing like defined(${node.name})`);
  if (node.bound) throw unprintable(`${tool} has no time bounds`);
  const symbol = symbols.get(node.op);
  if (symbol === undefined)
    throw unprintable(
      `${tool} has no operator ${node.op}`,
      PAST.has(node.op) ? '--to ltl removes the past' : undefined,
    );
  if (operands.length === 0) return tight(symbol);
  return operands.length === 1 ? prefix(symbol, operands[0]) : infix(symbol, operands);
}
