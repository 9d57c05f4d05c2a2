import { InputError, locate, type Location, type SourceText } from '@tensekit/syntax';

/** Where something was written. */
export interface Span {
  readonly source: SourceText;
  readonly start: number;
  readonly end: number;
}

export const locationOf = ({ source, start, end }: Span): Location => locate(source, start, end);
export const textOf = ({ source, start, end }: Span): string => source.text.slice(start, end);

export function errorAt(span: Span, code: string, message: string, hint?: string): InputError {
  return new InputError({ code, message, location: locationOf(span), ...(hint && { hint }) });
}

export type ExpressionKind =
  /** Leaves, spelled by `text`. */
  | 'number'
  | 'word'
  | 'boolean'
  | 'name'
  /** `args[0].text` */
  | 'member'
  /** `args[0][args[1]]` */
  | 'index'
  /** `args[0][args[1] : args[2]]` */
  | 'bits'
  /** `text(args)` */
  | 'call'
  /** `text args[0]` */
  | 'unary'
  /** `args[0] operators[0] args[1] operators[1] …`, grouped to the left. */
  | 'chain'
  /** Conditions and values in turn; `c ? a : b` is one too. */
  | 'case'
  | 'set'
  | 'array'
  /** The operator `text`, such as `G`, `AG` or `EU`, on `args`. */
  | 'temporal';

/** How many steps a bounded operator looks ahead or back. Without `to` there is no end. */
export interface StepBound {
  readonly from: Expression;
  readonly to?: Expression;
}

export interface Expression extends Span {
  readonly kind: ExpressionKind;
  readonly text: string;
  readonly args: readonly Expression[];
  readonly operators?: readonly string[];
  readonly bound?: StepBound;
  /** Whether a temporal operator occurs in it. */
  readonly isTemporal: boolean;
}

export type TypeSyntax = Span &
  (
    | { readonly kind: 'boolean' }
    | { readonly kind: 'word'; readonly signed: boolean; readonly width: Expression }
    | { readonly kind: 'range'; readonly low: Expression; readonly high: Expression }
    | { readonly kind: 'enum'; readonly values: readonly Expression[] }
    | { readonly kind: 'array'; readonly indices: TypeSyntax; readonly element: TypeSyntax }
    | {
        readonly kind: 'module';
        readonly name: Expression;
        readonly args: readonly Expression[];
        readonly isProcess: boolean;
      }
  );

export type Role = 'state' | 'frozen' | 'input';
export type Moment = 'init' | 'next' | 'always';
export type SpecKind = 'ctl' | 'ltl' | 'invar';

export type Declaration =
  | { readonly kind: 'variable'; readonly role: Role; readonly target: Expression; readonly type: TypeSyntax }
  | { readonly kind: 'define'; readonly target: Expression; readonly body: Expression }
  | { readonly kind: 'constants'; readonly names: readonly Expression[] }
  | { readonly kind: 'assign'; readonly moment: Moment; readonly target: Expression; readonly body: Expression }
  | { readonly kind: 'INIT' | 'INVAR' | 'TRANS' | 'FAIRNESS'; readonly body: Expression }
  | { readonly kind: 'COMPASSION'; readonly request: Expression; readonly response: Expression }
  | { readonly kind: 'ISA'; readonly name: Expression }
  | {
      readonly kind: 'spec';
      readonly logic: SpecKind;
      readonly body: Expression;
      readonly name?: Expression;
      readonly context?: Expression;
    }
  /** A spec that is read only when the model is whole, as a fault in it must not keep the others from being checked. */
  | {
      readonly kind: 'deferred';
      readonly logic: 'psl' | 'compute';
      readonly keyword: Span;
      readonly body: Span;
      readonly name?: Expression;
      readonly context?: Expression;
    };

export type DeclarationOf<K extends Declaration['kind']> = Declaration & { readonly kind: K };

export interface Module {
  readonly name: Expression;
  readonly parameters: readonly Expression[];
  readonly declarations: readonly Declaration[];
}

/** A name as it is looked up: without the blanks that may stand around its dots. */
export const plainName = (name: Span): string => textOf(name).replace(/\s+/g, '');
