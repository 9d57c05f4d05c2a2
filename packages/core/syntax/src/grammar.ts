import { isWord } from './letters';
import {
  coreOperators,
  type CustomOperator,
  type InfixOperator,
  type Operator,
  type PrefixOperator,
} from './operators';
import { NAME, type Scanner } from './scanner';

/** The operators of one form, by spelling. */
export class Lexicon<T extends Operator> {
  private readonly bySpelling = new Map<string, T>();
  private readonly symbols: string[];

  constructor(operators: readonly T[]) {
    for (const operator of operators) {
      for (const spelling of operator.spellings) {
        // Two logics may spell one operator alike, and allow different modifiers: the grammar takes all of them.
        const earlier = this.bySpelling.get(spelling);
        this.bySpelling.set(spelling, !earlier || earlier.op === operator.op ? { ...earlier, ...operator } : earlier);
      }
    }
    this.symbols = [...this.bySpelling.keys()].filter((key) => !isWord(key)).sort((a, b) => b.length - a.length);
  }

  get(spelling: string): T | undefined {
    return this.bySpelling.get(spelling);
  }

  /** Consumes an operator, if one comes next. */
  read(scanner: Scanner): T | undefined {
    const word = scanner.peek(NAME)?.[0].replace(/\[.*/, '');
    const spelling = word ?? this.symbols.find((symbol) => scanner.sees(symbol));
    const operator = spelling === undefined ? undefined : this.get(spelling);
    if (operator) scanner.accept(spelling as string);
    return operator;
  }
}

type OfForm<F extends Operator['form']> = Extract<Operator, { form: F }>;

/** An operator table, indexed for the parser and the printer. */
export class Grammar {
  readonly prefix: Lexicon<PrefixOperator>;
  readonly infix: Lexicon<InfixOperator>;
  readonly binder: Lexicon<OfForm<'binder'>>;
  readonly call: Lexicon<OfForm<'call'>>;
  readonly custom: readonly CustomOperator[];
  /** Those that give aggregates their ranges. */
  readonly ranged: readonly CustomOperator[];
  readonly byOp = new Map<string, Operator>();

  constructor(operators: readonly Operator[]) {
    const all = [...new Set([...coreOperators, ...operators])];
    const of = <F extends Operator['form']>(form: F): OfForm<F>[] =>
      all.filter((operator): operator is OfForm<F> => operator.form === form);
    this.prefix = new Lexicon(of('prefix'));
    this.infix = new Lexicon(of('infix'));
    this.binder = new Lexicon(of('binder'));
    this.call = new Lexicon(of('call'));
    this.custom = of('custom');
    this.ranged = this.custom.filter(({ ranges }) => ranges);
    for (const operator of all) {
      if (!this.byOp.has(operator.op) && (operator.form !== 'custom' || operator.print)) {
        this.byOp.set(operator.op, operator);
      }
    }
  }

  /** The operators that a word such as `AG` runs together, if it is such a word. */
  run(word: string): PrefixOperator[] | undefined {
    const operators = [...word].map((letter) => this.prefix.get(letter));
    return operators.every((operator): operator is PrefixOperator => operator?.joins === true) ? operators : undefined;
  }

  /** Whether a bare word would be read as an operator. */
  reserves(word: string): boolean {
    return Boolean(this.prefix.get(word) ?? this.infix.get(word) ?? this.run(word));
  }
}

const grammars = new WeakMap<readonly Operator[], Grammar>();

export function grammarOf(operators: readonly Operator[]): Grammar {
  const grammar = grammars.get(operators) ?? new Grammar(operators);
  grammars.set(operators, grammar);
  return grammar;
}

export const CONSTANTS = new Map(
  Object.entries({ true: true, TRUE: true, '⊤': true, false: false, FALSE: false, '⊥': false }),
);
