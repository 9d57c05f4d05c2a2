import type { Role } from '../syntax/tree';
import { BOOLEAN, INTEGER, isWide, type Domain, type Scalar, type Type } from './types';

export type ArithmeticOp =
  | 'add'
  | 'subtract'
  | 'multiply'
  | 'divide'
  | 'remainder'
  | 'min'
  | 'max'
  | 'bitAnd'
  | 'bitOr'
  | 'bitXor'
  | 'shiftLeft'
  | 'shiftRight'
  | 'convert';

export type Op =
  | 'constant'
  | 'read'
  | 'not'
  | 'and'
  | 'or'
  | 'equal'
  | 'atMost'
  | 'isInteger'
  /** Conditions and values in turn, then the value for all other cases. */
  | 'case'
  | 'union'
  | 'range'
  /** The same as its operand. It marks the condition under which the run-time error numbered `value` occurs. */
  | 'fault'
  | ArithmeticOp;

/** The bits of `Term.uses`. */
export const STATE = 1;
export const INPUT = 2;
export const NEXT = 4;
export const FAULT = 8;

/**
 * A flat, typed expression. Terms form a DAG. Every term has a value in every state: where the source has none, as
 * in a division by zero, it has a stand-in, and a second term, its fault, says when that is so.
 */
export interface Term {
  readonly op: Op;
  readonly type: Type;
  readonly args: readonly Term[];
  readonly value: Scalar;
  readonly variable: Variable | undefined;
  readonly uses: number;
  readonly isSet: boolean;
  /** No value lies outside these. They are infinite for a wide word. */
  readonly low: number;
  readonly high: number;
  readonly depth: number;
}

export interface Variable {
  readonly name: string;
  readonly role: Role;
  readonly type: Type;
  readonly domain: Domain;
  readonly now: Read;
  /** Its value after the step. For an input, the same as `now`. */
  readonly next: Read;
}

/** A variable at one moment. There is one such object for each, so it serves as a key. */
export type Read = Term & { readonly variable: Variable };

export const isRead = (term: Term): term is Read => term.op === 'read';
export const isConstant = (term: Term): boolean => term.op === 'constant';

/** A term as given: the builders in the other files simplify first. */
export function node(op: Op, type: Type, args: readonly Term[], low = 0, high = 1, value: Scalar = 0): Term {
  let uses = op === 'fault' ? FAULT : 0;
  let depth = 0;
  let isSet = op === 'union' || op === 'range';
  for (const arg of args) {
    uses |= arg.uses;
    depth = Math.max(depth, arg.depth + 1);
    isSet ||= arg.isSet;
  }
  if (isWide(type)) [low, high] = [-Infinity, Infinity];
  return { op, type, args, value, variable: undefined, uses, isSet, low, high, depth };
}

export const FALSE = node('constant', BOOLEAN, [], 0, 0, 0);
export const TRUE = node('constant', BOOLEAN, [], 1, 1, 1);
export const truth = (holds: boolean): Term => (holds ? TRUE : FALSE);

export function constant(type: Type, value: Scalar): Term {
  if (type.kind === 'boolean') return truth(value === 1);
  return node('constant', type, [], Number(value), Number(value), value);
}

export const integer = (value: number): Term => constant(INTEGER, value);

export function createVariable(name: string, role: Role, type: Type, domain: Domain): Variable {
  const variable = { name, role, type, domain } as { -readonly [K in keyof Variable]: Variable[K] };
  const read = (uses: number): Read => ({
    ...node('read', type, [], Number(domain.low), Number(domain.high)),
    variable,
    uses,
  });
  variable.now = read(role === 'input' ? INPUT : STATE);
  variable.next = role === 'input' ? variable.now : read(NEXT);
  return variable;
}

/** Each term below the roots once, operands first. It leaves out those that are not `wanted`, and all below them. */
export function termsBelow(roots: Iterable<Term>, wanted: (term: Term) => boolean = () => true): Term[] {
  const order: Term[] = [];
  const seen = new Set<Term>();
  const stack: Term[] = [];
  const visited: number[] = [];
  const enter = (term: Term): void => {
    if (!wanted(term) || seen.has(term)) return;
    seen.add(term);
    stack.push(term);
    visited.push(0);
  };
  for (const root of roots) {
    enter(root);
    while (stack.length) {
      const term = stack[stack.length - 1];
      const index = visited[visited.length - 1]++;
      if (index < term.args.length) enter(term.args[index]);
      else {
        order.push(term);
        stack.pop();
        visited.pop();
      }
    }
  }
  return order;
}

export const termsUsing = (roots: Iterable<Term>, uses: number): Term[] =>
  termsBelow(roots, (term) => (term.uses & uses) !== 0);
export const readsOf = (roots: Iterable<Term>, uses = STATE | INPUT | NEXT): Read[] =>
  termsUsing(roots, uses).filter(isRead);

/** Wraps a function on terms so that it runs once for each. */
export function memoised<T>(compute: (term: Term) => T): (term: Term) => T {
  const results = new Map<Term, T>();
  return (term) => {
    if (!results.has(term)) results.set(term, compute(term));
    return results.get(term) as T;
  };
}
