import type { Bound } from './duration';

export type Relation = '=' | '!=' | '<' | '<=' | '>' | '>=';

/** One side of a plain comparison. */
export type Term =
  /** A variable or column; on the right, if the input has none so named, a constant or text. */
  | { readonly kind: 'name'; readonly text: string }
  | { readonly kind: 'text'; readonly text: string }
  /** A number as it was written; `parseRational` reads it. */
  | { readonly kind: 'number'; readonly text: string }
  /** `x.user`: the column `text` at the position that `variable` names. */
  | { readonly kind: 'field'; readonly text: string; readonly variable: string };

export interface Operation {
  readonly kind: 'operation';
  /** `negate` and `abs` have one operand, `min` and `max` two or more, and the rest two. */
  readonly operator: '+' | '-' | '*' | '/' | 'negate' | 'abs' | 'min' | 'max';
  readonly operands: readonly Expression[];
}

/** `count[0,1m](φ)`, `sum<child>(duration where φ)` and their kin. */
export interface Aggregate {
  readonly kind: 'aggregate';
  readonly fn: 'count' | 'sum' | 'min' | 'max' | 'avg' | 'distinct';
  /** The operator that says what it ranges over, such as `window`. */
  readonly op: string;
  /** Which of that operator's ranges, such as `<child>`. Empty for a window. */
  readonly range: string;
  readonly bound?: Bound;
  /** Absent for `count`. */
  readonly value?: Expression;
  /** The index of `φ` among the operands of the formula that holds the test. Without `where` that is `true`. */
  readonly filter: number;
}

export type Expression = Term | Operation | Aggregate;

/** What a formula asks of some values. */
export type Test =
  | { readonly kind: 'compare'; readonly left: Expression; readonly relation: Relation; readonly right: Expression }
  | {
      readonly kind: 'matches';
      readonly left: Term;
      readonly pattern: string;
      readonly flags: string;
      readonly negated: boolean;
    }
  | { readonly kind: 'contains'; readonly left: Term; readonly right: Term }
  /** It holds if `left = member` does for some member. */
  | { readonly kind: 'in'; readonly left: Expression; readonly members: readonly Term[] };

export const isTerm = (expression: Expression): expression is Term =>
  expression.kind !== 'operation' && expression.kind !== 'aggregate';

/** What stands to the right of a test's operator. */
export const rightSidesOf = (test: Test): readonly Expression[] =>
  test.kind === 'in' ? test.members : test.kind === 'matches' ? [] : [test.right];

/** An expression and all that is inside it, from left to right. */
export function partsOfExpression(expression: Expression): Expression[] {
  if (isTerm(expression)) return [expression];
  const inner = expression.kind === 'operation' ? expression.operands : expression.value ? [expression.value] : [];
  return [expression, ...inner.flatMap(partsOfExpression)];
}

/** Every expression in a test, the inner ones too. */
export const expressionsOf = (test: Test): Expression[] =>
  [test.left, ...rightSidesOf(test)].flatMap(partsOfExpression);

export const aggregatesOf = (test: Test | undefined): Aggregate[] =>
  test ? expressionsOf(test).filter((part) => part.kind === 'aggregate') : [];
