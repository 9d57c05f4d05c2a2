import type { Duration } from './duration';
import type { Formula, Relation } from './formula';

interface Spelled {
  readonly op: string;
  /** Words or symbols. The printer uses the first. */
  readonly spellings: readonly string[];
}

interface Modifiers {
  /** Takes `+`, as in `F+ p`. */
  readonly strict?: boolean;
  /** Takes a time bound, as in `F[0,5] p`. */
  readonly bounded?: boolean;
}

export interface PrefixOperator extends Spelled, Modifiers {
  readonly form: 'prefix';
  /** Takes `^n`, as in `<B>^5 p`. */
  readonly repeats?: boolean;
  /** A one-letter spelling that may be run together with others, as in `AG p`. */
  readonly joins?: boolean;
  /** Takes its operand in square brackets too, where the infix operator named here binds loosest. */
  readonly brackets?: string;
}

export interface InfixOperator extends Spelled, Modifiers {
  readonly form: 'infix';
  /** Higher binds tighter: `<->` 10, `->` 20, `|` 30, `&` 40, `U` 50. */
  readonly precedence: number;
  /** `flat` gathers a chain into one node. */
  readonly grouping: 'right' | 'flat';
}

/** `let x. φ` and its kin, which reach as far right as they can. */
export interface BinderOperator extends Spelled {
  readonly form: 'binder';
  /** Whether the variable is introduced (`let x.`) or must be bound already (`@x.`). */
  readonly variable: 'binds' | 'reads';
}

/** `response(a, b)`, `length(3)` or `defined(user)`. */
export interface CallOperator extends Spelled {
  readonly form: 'call';
  /** So many formulas (`args`), a whole number (`count`) or a name (`name`). */
  readonly takes: number | 'count' | 'name';
}

/** What a custom operator reads with. Each method skips spaces, and consumes nothing where it finds nothing. */
export interface Reader {
  /** Consumes exactly this text. */
  accept(text: string): boolean;
  /** Consumes exactly this text, or reports an error. */
  expect(text: string): void;
  /** Whether this text comes next. */
  sees(text: string): boolean;
  identifier(): string | undefined;
  /** A name that is bound here. */
  variable(): string | undefined;
  /** A name that is bound here, or an error. */
  expectVariable(): string;
  relation(): Relation | undefined;
  duration(): Duration | undefined;
  /** A whole formula, with `binding` bound in it if given. */
  formula(binding?: string): Formula;
}

export interface Writer {
  /** An operand's text, in parentheses unless it is a single name or call. */
  tight(formula: Formula): string;
}

/** Syntax that the other forms cannot describe. Where `parse` returns nothing, the parser takes back what it read. */
export interface CustomOperator {
  readonly form: 'custom';
  readonly op: string;
  /** How messages name it, such as `~x`. */
  readonly spellings: readonly string[];
  /** Tried wherever an operand may start. */
  parse?(reader: Reader): Formula | undefined;
  /** Tried after each name or parenthesis, as for `p(x)`. */
  parseSuffix?(reader: Reader, operand: Formula): Formula | undefined;
  /** Absent where this is only another spelling of `op`. */
  print?(formula: Formula, writer: Writer): string;
  /** What aggregates may range over, as in `count<child>(φ)`. One with an empty spelling is a time bound alone. */
  readonly ranges?: readonly { readonly spelling: string; readonly bounded?: boolean }[];
}

export type Operator = PrefixOperator | InfixOperator | BinderOperator | CallOperator | CustomOperator;

/** `let x. φ` names the present. The logics with variables share it. */
export const letOperator: Operator = { form: 'binder', op: 'let', spellings: ['let', '↓'], variable: 'binds' };

/** A logic lists this to allow comparisons that reach a bound position, as in `user = x.user`. */
export const fieldOperator: Operator = { form: 'custom', op: 'field', spellings: ['x.COLUMN'] };

/** The operators of every logic. The parser and the printer add them to the table they are given. */
export const coreOperators: readonly Operator[] = [
  { form: 'prefix', op: 'not', spellings: ['!', 'not', '¬'] },
  { form: 'infix', op: 'and', spellings: ['&', '&&', 'and', '∧'], precedence: 40, grouping: 'flat' },
  { form: 'infix', op: 'or', spellings: ['|', '||', 'or', '∨'], precedence: 30, grouping: 'flat' },
  { form: 'infix', op: 'implies', spellings: ['->', '=>', '→', '⇒'], precedence: 20, grouping: 'right' },
  { form: 'infix', op: 'iff', spellings: ['<->', '<=>', '↔', '⇔'], precedence: 10, grouping: 'right' },
  { form: 'call', op: 'defined', spellings: ['defined'], takes: 'name' },
];
