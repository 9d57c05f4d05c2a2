import { errorAt, type Span } from '../syntax/tree';
import { and, caseOf, fault, not, or } from '../terms/logic';
import { FALSE, type Term, type Variable } from '../terms/term';
import { commonType, describeType, type Type } from '../terms/types';

/** What an expression means. */
export interface Value {
  readonly kind: 'value';
  /** As the rules of the language give it; folding may have narrowed that of `term`. */
  readonly type: Type;
  readonly term: Term;
  /** True where evaluating the expression is a run-time error. */
  readonly fault: Term;
  /** Present if the expression names a variable, which can then be assigned. */
  readonly variable?: Variable;
}

export function valueOf(type: Type, term: Term, faults: readonly Term[] = []): Value {
  return { kind: 'value', type, term, fault: faults.length ? or(faults) : FALSE };
}

export const variableValue = (variable: Variable): Value => ({ ...valueOf(variable.type, variable.now), variable });

/** A run-time error that a model may have. */
export interface Fault {
  readonly code: string;
  readonly message: string;
  readonly span: Span;
  /** Of an assignment out of range: what is assigned, and to what. */
  readonly assigned?: { readonly term: Term; readonly variable: Variable };
}

export class Faults {
  readonly list: Fault[] = [];

  /** The fault term for an error that occurs where `condition` holds. */
  when(condition: Term, error: Fault): Term {
    return condition === FALSE ? FALSE : fault(this.list.push(error) - 1, condition);
  }
}

export function typeError(span: Span, message: string, hint?: string): Error {
  return errorAt(span, 'type-mismatch', message, hint);
}

const BOOLEAN_HINT = '0 and 1 are not booleans: write FALSE and TRUE, or convert with bool() and toint()';

/** A hint for two types that do not go together. */
export function conversionHint(a: Type, b: Type): string | undefined {
  const kinds = [a.kind, b.kind];
  if (kinds.includes('boolean') && kinds.includes('integer')) return BOOLEAN_HINT;
  if (kinds.includes('word') && kinds.includes('integer'))
    return 'write a word constant such as 0ud8_5, or convert with toint()';
  if (kinds.includes('word') && kinds.includes('boolean')) return 'convert with bool() or word1()';
  return a.kind === 'word' && b.kind === 'word' ? 'convert with resize(), signed() or unsigned()' : undefined;
}

export function commonTypeOf(values: readonly Value[], spanAt: (index: number) => Span): Type {
  return values.reduce((type, value, i) => {
    const common = commonType(type, value.type);
    if (common) return common;
    const message = `this is ${describeType(value.type)}, but what comes before it is ${describeType(type)}`;
    throw typeError(spanAt(i), message, conversionHint(type, value.type));
  }, values[0].type);
}

/** `&` or `|`. An operand that settles the result hides the errors of the others, whatever their order. */
export function junctionOf(operator: '&' | '|', operands: readonly Value[]): Value {
  const terms = operands.map((operand) => operand.term);
  const result = valueOf(
    operands[0].type,
    operator === '&' ? and(terms) : or(terms),
    operands.map((operand) => operand.fault),
  );
  if (result.fault === FALSE) return result;
  const settling = operands.map(({ term, fault: own }) => and([operator === '&' ? not(term) : term, not(own)]));
  return { ...result, fault: and([not(or(settling)), result.fault]) };
}

/** The first option whose condition holds. Where none does, the last stands in; the caller says if that is an error. */
export function firstThatHolds(conditions: readonly Value[], options: readonly Value[], type: Type): Value {
  const term = caseOf([
    ...conditions.flatMap((condition, i) => [condition.term, options[i].term]),
    options[options.length - 1].term,
  ]);
  const faults = conditions.flatMap((condition, i) => [
    condition.fault,
    condition.fault,
    condition.term,
    options[i].fault,
  ]);
  return valueOf(type, term, [caseOf([...faults, FALSE])]);
}
