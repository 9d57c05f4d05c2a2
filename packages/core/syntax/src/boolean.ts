import { make, withArgs, type Formula } from './formula';

export const TRUE = make('true');
export const FALSE = make('false');

export const atom = (name: string): Formula => make('atom', [], { name });

const ATOMS = new Set(['atom', 'compare', 'defined', 'native', 'test']);
const CONNECTIVES = new Set(['true', 'false', 'not', 'and', 'or', 'implies', 'iff']);

/** Whether the input alone gives this node its truth at a position. `user = x.user` is no atom: it reads `x`. */
export const isAtom = (formula: Formula): boolean => ATOMS.has(formula.op) && formula.free.length === 0;

/** Whether the top operator is a Boolean connective or constant. */
export const isConnective = (formula: Formula): boolean => CONNECTIVES.has(formula.op);

/** The truth of a connective, given a way to judge its operands. Operands that cannot matter are not judged. */
export function evaluateConnective({ op, args }: Formula, holds: (operand: Formula) => boolean): boolean {
  switch (op) {
    case 'not':
      return !holds(args[0]);
    case 'and':
      return args.every((arg) => holds(arg));
    case 'or':
      return args.some((arg) => holds(arg));
    case 'implies':
      return !holds(args[0]) || holds(args[1]);
    case 'iff':
      return holds(args[0]) === holds(args[1]);
    default:
      return op === 'true';
  }
}

// The builders below fold constants, repeats and double negations, which is sound in every logic.

export function not(formula: Formula): Formula {
  if (formula === TRUE) return FALSE;
  if (formula === FALSE) return TRUE;
  return formula.op === 'not' ? formula.args[0] : make('not', [formula]);
}

function junction(op: string, unit: Formula, zero: Formula, operands: readonly Formula[]): Formula {
  const parts = new Set(operands.flatMap((operand) => (operand.op === op ? operand.args : operand)));
  parts.delete(unit);
  if (parts.has(zero)) return zero;
  for (const part of parts) if (part.op === 'not' && parts.has(part.args[0])) return zero;
  const kept = [...parts];
  return kept.length > 1 ? make(op, kept) : (kept[0] ?? unit);
}

export const allOf = (operands: readonly Formula[]): Formula => junction('and', TRUE, FALSE, operands);
export const anyOf = (operands: readonly Formula[]): Formula => junction('or', FALSE, TRUE, operands);
export const and = (...operands: Formula[]): Formula => allOf(operands);
export const or = (...operands: Formula[]): Formula => anyOf(operands);

export function implies(premise: Formula, conclusion: Formula): Formula {
  if (premise === conclusion) return TRUE;
  const constant = [premise, conclusion].some((side) => side === TRUE || side === FALSE);
  return constant ? or(not(premise), conclusion) : make('implies', [premise, conclusion]);
}

export function iff(left: Formula, right: Formula): Formula {
  if (left === right) return TRUE;
  if (left === TRUE || left === FALSE) return left === TRUE ? right : not(right);
  return right === TRUE || right === FALSE ? iff(right, left) : make('iff', [left, right]);
}

/** Like `withArgs`, but a connective is folded as the builders fold it. */
export function rebuild(formula: Formula, args: readonly Formula[]): Formula {
  switch (formula.op) {
    case 'not':
      return not(args[0]);
    case 'and':
      return allOf(args);
    case 'or':
      return anyOf(args);
    case 'implies':
      return implies(args[0], args[1]);
    case 'iff':
      return iff(args[0], args[1]);
    default:
      return withArgs(formula, args);
  }
}
