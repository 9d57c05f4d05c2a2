import {
  ARITHMETIC_HELPERS,
  arithmeticCode,
  conditionsOfCase,
  FALSE,
  INPUT,
  isRead,
  isWide,
  NEXT,
  subjectOfTable,
  termsBelow,
  TRUE,
  type Scalar,
  type Term,
} from '@tensekit/smv';
import { Access, literal, type Pattern } from './access';
import type { Registers } from './layout';

/** What the code of a set hands its values to. */
export interface Collector {
  add(value: Scalar): void;
  addRange(low: Scalar, high: Scalar): void;
}

/** A term that is used twice and has longer code than this is computed once, and remembered. */
const SHARED_LENGTH = 160;
/** Longer code gets a function of its own: engines do not optimise huge functions, nor parse deep nests. */
const INLINE_LENGTH = 2500;
const INLINE_BRANCHES = 8;

/**
 * Turns terms into JavaScript over the registers. The code is made of fixed fragments and numbers alone: no name or
 * other text from the model is ever part of it.
 *
 * The code may count up `clock[0]` when the state changes and `clock[1]` when a choice does; it must, for the values
 * that it remembers to be forgotten.
 */
export class Program {
  readonly access: Access;
  private readonly shared: unknown[] = [];
  private readonly functions: string[] = [];
  private readonly code = new Map<Term, string>();
  private remembered = 0;

  constructor(
    roots: readonly Term[],
    private readonly registers: Registers,
  ) {
    this.access = new Access(registers, (value) => this.share(value));
    const terms = termsBelow(roots);
    const uses = new Map<Term, number>();
    const count = (term: Term): unknown => uses.set(term, (uses.get(term) ?? 0) + 1);
    roots.forEach(count);
    for (const term of terms) term.args.forEach(count);
    for (const term of terms) {
      const code = term.isSet ? this.setCode(term) : this.valueCode(term);
      const isShared = (uses.get(term) ?? 0) > 1 && code.length > SHARED_LENGTH;
      this.code.set(term, isShared || code.length > INLINE_LENGTH ? this.outlined(term, code, isShared) : code);
    }
  }

  /** Whether any value is remembered, so that the clocks matter. */
  get remembers(): boolean {
    return this.remembered > 0;
  }

  /** An expression for a term that is no set. A boolean may come as 0 or 1. */
  readonly expression = (term: Term): string => this.code.get(term) ?? '';

  /** Statements that hand each value of the term to the `Collector` called `set`. */
  readonly members = (term: Term): string => {
    const code = this.expression(term);
    if (term.isSet) return code;
    return `set.add(${term.type.kind === 'boolean' ? `${code}?1:0` : code});`;
  };

  /** A name under which the code can use a value. */
  share(value: unknown): string {
    return `k${this.shared.push(value) - 1}`;
  }

  /** Defines a function, and gives the code that calls it. */
  define(body: string, parameter = ''): string {
    const call = `f${this.functions.length}(${parameter})`;
    this.functions.push(`function ${call}{${body}}`);
    return call;
  }

  /** A function with this body. Its parameter is `set`. */
  build<T>(body: string): (set?: Collector) => T {
    const { now, next, input } = this.registers;
    const memory = this.remembers && {
      clock: new Float64Array(2),
      stamps: new Float64Array(this.remembered).fill(-1),
      values: new Float64Array(this.remembered),
      wideValues: [],
    };
    const names = { ...ARITHMETIC_HELPERS, now, next, input, ...memory };
    const constants = this.shared.map((_, i) => `const k${i}=shared[${i}];`).join('');
    const source = `"use strict";const {${Object.keys(names).join()}}=names;${constants}\n${this.functions.join('\n')}
return function(set){${this.remembers ? 'clock[0]++;clock[1]++;' : ''}${body}}`;
    return new Function('names', 'shared', source)(names, this.shared) as (set?: Collector) => T;
  }

  private outlined(term: Term, code: string, isShared: boolean): string {
    if (term.isSet) return `${this.define(code, 'set')};`;
    if (!isShared) return this.define(`return ${code}`);
    const slot = this.remembered++;
    const [value, stamp] = [`${isWide(term.type) ? 'wideValues' : 'values'}[${slot}]`, `stamps[${slot}]`];
    const clock = `clock[${term.uses & (INPUT | NEXT) ? 1 : 0}]`;
    const fresh = term.type.kind === 'boolean' ? `${code}?1:0` : code;
    return this.define(`if(${stamp}!==${clock}){${stamp}=${clock};${value}=${fresh}}return ${value}`);
  }

  private setCode(term: Term): string {
    const { op, args } = term;
    if (op === 'range') return `set.addRange(${args.map(this.expression).join()});`;
    if (op === 'union') return args.map(this.members).join('');
    return `${this.define(
      this.cascade(args, (value) => `{${this.members(value)}return}`),
      'set',
    )};`;
  }

  private valueCode(term: Term): string {
    const { op, type, args } = term;
    const [a, b] = args.slice(0, 2).map(this.expression);
    switch (op) {
      case 'constant':
        return type.kind === 'boolean' ? String(term === TRUE) : literal(term.value);
      case 'read':
        return isRead(term) ? this.access.value(term) : '';
      case 'not':
        return `(!${a})`;
      case 'and':
        return this.conjunction(args);
      case 'or':
        return `(${args.map(this.expression).join('||')})`;
      case 'equal':
        return this.patternOf(term)
          ? this.conjunction([term])
          : args[0].type.kind === 'boolean'
            ? `(!${a}===!${b})`
            : `(${a}===${b})`;
      case 'atMost':
        return `(${a}<=${b})`;
      case 'isInteger':
        return `Number.isInteger(${a})`;
      case 'fault':
        return a;
      case 'case':
      case 'union':
      case 'range':
        return this.caseCode(args);
      default:
        return arithmeticCode(op, type, args[0].type, args.map(this.expression));
    }
  }

  private patternOf(condition: Term): Pattern | undefined {
    const { op, args } = condition;
    if (op === 'equal') return this.access.patternOf(args[0], args[1]);
    return op === 'not' ? this.access.patternOf(args[0], FALSE) : this.access.patternOf(condition, TRUE);
  }

  /** Tests for constant values of variables in one word become one comparison. */
  private conjunction(conditions: readonly Term[]): string {
    const merged = new Map<string, Pattern>();
    const others: string[] = [];
    for (const condition of conditions) {
      const pattern = this.patternOf(condition);
      const earlier = (pattern && merged.get(pattern.cell)) ?? { mask: 0, bits: 0 };
      if (!pattern || earlier.mask & pattern.mask) others.push(this.expression(condition));
      else
        merged.set(pattern.cell, {
          cell: pattern.cell,
          mask: earlier.mask | pattern.mask,
          bits: earlier.bits | pattern.bits,
        });
    }
    const tests = [...merged.values()].map(({ cell, mask, bits }) => `(${cell}&${mask})===${bits}`);
    return `(${[...tests, ...others].join('&&')})`;
  }

  private caseCode(args: readonly Term[]): string {
    if (args.length > 2 * INLINE_BRANCHES)
      return this.define(this.cascade(args, (value) => `return ${this.expression(value)};`));
    return `(${args.map((arg, i) => this.expression(arg) + (i === args.length - 1 ? '' : i % 2 ? ':' : '?')).join('')})`;
  }

  /** Statements for a `case`. A lookup, as `a[i]` makes, becomes a `switch`. */
  private cascade(args: readonly Term[], finish: (value: Term) => string): string {
    const conditions = conditionsOfCase(args);
    const subject = subjectOfTable(conditions);
    const usesSwitch = subject?.type.kind === 'integer' && conditions.length > INLINE_BRANCHES;
    const branches = conditions.map(
      (test, i) =>
        (usesSwitch ? `case ${String(test.args[1].value)}:` : `if(${this.expression(test)})`) + finish(args[2 * i + 1]),
    );
    return (
      (usesSwitch ? `switch(${this.expression(subject)}){${branches.join('')}}` : branches.join('')) +
      finish(args[args.length - 1])
    );
  }
}

/** A function that tells whether the condition holds of what is in the registers. */
export function compileCondition(condition: Term, registers: Registers): () => boolean {
  const program = new Program([condition], registers);
  return program.build(`return !!${program.expression(condition)}`);
}

/** Hands the values of a term, given what is in the registers, to the collector. */
export function collectValues(term: Term, registers: Registers, collector: Collector): void {
  const program = new Program([term], registers);
  program.build(program.members(term))(collector);
}
