import { FALSE, rebuild, TRUE } from './boolean';
import { failUnbound, readAtom, readName } from './comparisons';
import { descend, type Descent } from './descent';
import { InputError, isInputError, locate, type Location } from './diagnostics';
import { make, type Attributes, type Formula } from './formula';
import { CONSTANTS, grammarOf, type Grammar } from './grammar';
import { isWord, WORD } from './letters';
import type { BinderOperator, CallOperator, InfixOperator, Operator, PrefixOperator, Reader } from './operators';
import { formulaSource, type FormulaSource, type Stretch } from './property-file';
import { IDENTIFIER, NAME, Scanner } from './scanner';
import { CONTINUES_TERM, readTest } from './term-parser';
import { fold } from './traverse';

/** How deep a formula may nest, in operators or in parentheses. */
export const MAX_NESTING = 1000;
/** Calls, custom operators and named definitions nest on the stack, so less deeply. */
const MAX_CALL_NESTING = 200;
const MAX_COUNT = 1_000_000;
const BOUND_NAME = new RegExp(String.raw`${WORD}\s*\.`, 'y');
const NO_OPERAND = /[)\]&|,∧∨→]|->|<->|[+*/]|-\s|$/y;

export interface ParsedFormula {
  readonly formula: Formula;
  /** Where a subformula was first written: its operator, or all of it if it has no operands. */
  locationOf(subformula: Formula): Location | undefined;
}

class Parser implements Reader {
  readonly spans = new Map<Formula, Stretch>();
  private scanner: Scanner;
  private readonly scope: string[] = [];
  private readonly expansions = new Map<string, Formula | 'in progress'>();
  /** The formulas inside aggregates, by their start, as a test in brackets is read once more for each pair. */
  private readonly filters = new WeakMap<Scanner, Map<number, { formula: Formula; end: number }>>();
  private nesting = 0;
  private callNesting = 0;
  /** Directly inside `E[…]`, the operator that binds loosest. */
  private loosest?: string;

  constructor(
    private readonly input: FormulaSource,
    private readonly grammar: Grammar,
    private readonly readsTerms: boolean,
  ) {
    this.scanner = this.scannerFor(input);
  }

  whole(): Formula {
    const formula = this.formula();
    if (!this.scanner.atEnd()) {
      this.scanner.unexpected('an operator', this.sees(')') ? undefined : 'a name with spaces goes in double quotes');
    }
    return formula;
  }

  readonly accept = (text: string): boolean => this.scanner.accept(text);
  readonly expect = (text: string): void => this.scanner.expect(text);
  readonly sees = (text: string): boolean => this.scanner.sees(text);
  readonly identifier: Reader['identifier'] = () => this.scanner.match(IDENTIFIER);
  readonly relation: Reader['relation'] = () => this.scanner.relation();
  readonly duration: Reader['duration'] = () => this.scanner.duration();

  variable(): string | undefined {
    const name = this.scanner.peek(NAME)?.[0];
    return name !== undefined && this.scope.includes(name) ? this.identifier() : undefined;
  }

  expectVariable(): string {
    const start = this.scanner.next();
    const name = this.identifier() ?? this.scanner.unexpected('a variable');
    return this.scope.includes(name) ? name : failUnbound(this.scanner, name, start);
  }

  formula(binding?: string): Formula {
    if (++this.callNesting > MAX_CALL_NESTING) this.failTooDeep(this.scanner.next(), MAX_CALL_NESTING);
    const formula = descend(this.group(binding));
    this.callNesting--;
    return formula;
  }

  private *group(binding?: string, loosest?: string): Descent<Formula> {
    const outer = this.loosest;
    this.loosest = loosest;
    if (binding !== undefined) this.scope.push(binding);
    const formula = yield this.infix(0);
    if (binding !== undefined) this.scope.pop();
    this.loosest = outer;
    return formula;
  }

  private scannerFor({ start, end }: Stretch): Scanner {
    return new Scanner(this.input.source, start, this.input.visible.slice(0, end));
  }

  private noted(formula: Formula, start: number, end: number = this.scanner.at): Formula {
    if (formula.depth > MAX_NESTING) this.failTooDeep(start);
    if (!this.spans.has(formula)) this.spans.set(formula, { start, end });
    return formula;
  }

  private failTooDeep(at: number, limit: number = MAX_NESTING): never {
    this.scanner.fail('too-deep', `the formula nests deeper than the limit of ${limit}`, at, at + 1);
  }

  private enter(): void {
    // A printed formula may spend two levels on a node: its operator, and the parentheses around its operand.
    if (++this.nesting > 2 * MAX_NESTING) this.failTooDeep(this.scanner.next());
  }

  private precedenceOf(operator: InfixOperator): number {
    return operator.op === this.loosest ? 1 : operator.precedence;
  }

  private nextInfix(wanted: (operator: InfixOperator) => boolean): InfixOperator | undefined {
    return this.scanner.attempt(() => {
      const operator = this.grammar.infix.read(this.scanner);
      return operator && wanted(operator) ? operator : undefined;
    });
  }

  private *infix(lowest: number): Descent<Formula> {
    let left = yield this.unary();
    for (;;) {
      const start = this.scanner.next();
      const operator = this.nextInfix((next) => this.precedenceOf(next) >= lowest);
      if (!operator) return left;
      const attributes = this.modifiers(operator);
      const end = this.scanner.at;
      const flat = operator.grouping === 'flat';
      const operands = [left];
      this.enter();
      do operands.push(yield this.infix(this.precedenceOf(operator) + (flat ? 1 : 0)));
      while (flat && this.nextInfix((next) => next.op === operator.op));
      this.nesting--;
      const args = flat
        ? operands.flatMap((operand) => (operand.op === operator.op ? operand.args : operand))
        : operands;
      left = this.noted(make(operator.op, args, attributes), start, end);
    }
  }

  private modifiers(operator: PrefixOperator | InfixOperator): Attributes {
    const { scanner } = this;
    const start = scanner.next();
    const strict = operator.strict && scanner.acceptAdjacent('+');
    const bound = operator.bounded ? scanner.bound() : undefined;
    if (!operator.bounded && isWord(operator.spellings[0]) && scanner.bound()) {
      scanner.fail('syntax', `${operator.spellings[0]} takes no time bound`, start, scanner.at);
    }
    const count = operator.form === 'prefix' && operator.repeats && scanner.accept('^') ? this.count() : 1;
    return { strict, bound, count: count === 1 ? undefined : count };
  }

  private count(): number {
    const start = this.scanner.next();
    const count = Number(this.scanner.match(/\d+/y) ?? this.scanner.unexpected('a whole number'));
    if (count > MAX_COUNT)
      this.scanner.fail('too-large', `a count may be at most ${MAX_COUNT}`, start, this.scanner.at);
    return count;
  }

  /** Whether a word that spells an operator is used as a name here, as in `T > 30` or `X = 1 & …`. */
  private seesComparison(): boolean {
    const { scanner } = this;
    const start = scanner.at;
    const word = scanner.match(NAME);
    const afterWord = scanner.at;
    if (this.readsTerms && word !== undefined && scanner.peek(CONTINUES_TERM)) {
      scanner.at = start;
      return true;
    }
    let compared = word !== undefined && !this.grammar.prefix.read(scanner) && !scanner.peek(/<[A-Za-z]+>/y);
    scanner.at = afterWord;
    compared &&= scanner.relation() !== undefined;
    const last = word && (this.grammar.prefix.get(word) ?? this.grammar.run(word)?.at(-1));
    if (compared && last && last.bounded && scanner.duration()) compared = Boolean(scanner.peek(NO_OPERAND));
    scanner.at = start;
    return compared;
  }

  private prefixes(): PrefixOperator[] | undefined {
    const word = this.scanner.peek(NAME)?.[0].replace(/\[.*/, '');
    if (word !== undefined && (!this.grammar.reserves(word) || this.scope.includes(word) || this.seesComparison())) {
      return undefined;
    }
    const single = this.grammar.prefix.read(this.scanner);
    if (single || word === undefined) return single && [single];
    const run = this.grammar.run(word) ?? this.scanner.unexpected('a formula', 'an atom of that name goes in quotes');
    this.scanner.accept(word);
    return run;
  }

  private *unary(): Descent<Formula> {
    this.enter();
    const start = this.scanner.next();
    const operators = this.prefixes();
    let formula: Formula;
    if (operators) {
      const last = operators[operators.length - 1];
      const attributes = this.modifiers(last);
      const end = this.scanner.at;
      const operand = yield last.brackets && this.seesBracket() ? this.enclosed('[', ']', last.brackets) : this.unary();
      formula = attributes.count === 0 ? operand : this.noted(make(last.op, [operand], attributes), start, end);
      for (const { op } of operators.slice(0, -1).reverse()) formula = this.noted(make(op, [formula]), start, end);
    } else {
      const binder = this.binderOperator();
      formula = binder
        ? yield this.binder(binder, start)
        : this.suffixed(this.test() ?? (this.sees('(') ? yield this.enclosed('(', ')') : this.primary()), start);
    }
    this.nesting--;
    return formula;
  }

  private test(): Formula | undefined {
    if (!this.readsTerms) return undefined;
    const { scanner, scope } = this;
    const start = scanner.next();
    const test = scanner.attempt(() => readTest({ scanner, scope, grammar: this.grammar, filter: this.filter }));
    return test && this.noted(test, start);
  }

  private readonly filter = (): Formula => {
    const { scanner } = this;
    const start = scanner.next();
    const known = this.filters.get(scanner) ?? new Map<number, { formula: Formula; end: number }>();
    const read = known.get(start) ?? { formula: this.formula(), end: scanner.at };
    this.filters.set(scanner, known.set(start, read));
    scanner.at = read.end;
    return read.formula;
  };

  private seesBracket(): boolean {
    return this.sees('[') && !this.scanner.peek(/\[[A-Z]i?\]/y);
  }

  private *enclosed(open: string, close: string, loosest?: string): Descent<Formula> {
    const start = this.scanner.next();
    this.expect(open);
    const formula = yield this.group(undefined, loosest);
    if (this.scanner.atEnd()) {
      this.scanner.fail('syntax', `this ${open} is never closed`, start, start + 1, `add the missing ${close}`);
    }
    if (!this.accept(close))
      this.scanner.unexpected(`an operator or "${close}"`, 'a name with spaces goes in double quotes');
    return formula;
  }

  private binderOperator(): BinderOperator | undefined {
    const { scanner } = this;
    return scanner.attempt(() => {
      const found = this.grammar.binder.read(scanner);
      return found && scanner.peek(BOUND_NAME) ? found : undefined;
    });
  }

  private *binder(operator: BinderOperator, start: number): Descent<Formula> {
    const binds = operator.variable === 'binds' ? this.identifier() : undefined;
    const variables = binds === undefined ? [this.expectVariable()] : undefined;
    this.expect('.');
    const end = this.scanner.at;
    return this.noted(make(operator.op, [yield this.group(binds, this.loosest)], { binds, variables }), start, end);
  }

  private primary(): Formula {
    const { scanner } = this;
    const start = scanner.next();
    for (const operator of this.grammar.custom) {
      const formula = scanner.attempt(() => operator.parse?.(this));
      if (formula) return this.noted(formula, start);
    }
    const braced = scanner.braced();
    if (braced === '') scanner.fail('syntax', 'there is nothing between these braces', start, scanner.at);
    const formula =
      (braced === undefined ? undefined : make('native', [], { name: braced })) ??
      scanner.attempt(() => this.call()) ??
      scanner.attempt(() => this.named()) ??
      readAtom(scanner, this.scope) ??
      scanner.unexpected('a formula');
    return this.noted(formula, start);
  }

  private suffixed(operand: Formula, start: number): Formula {
    for (const operator of this.grammar.custom) {
      const formula = this.scanner.attempt(() => operator.parseSuffix?.(this, operand));
      if (formula) return this.noted(formula, start);
    }
    return operand;
  }

  private call(): Formula | undefined {
    const operator = this.grammar.call.read(this.scanner);
    if (!operator || !this.accept('(')) return undefined;
    // In first-order logic, `length(x)` is an atom called "length".
    if (typeof operator.takes !== 'number' && this.variable()) return undefined;
    const formula = this.callOperands(operator);
    this.expect(')');
    return formula;
  }

  private callOperands({ op, takes }: CallOperator): Formula {
    if (takes === 'count') return make(op, [], { count: this.count() });
    if (takes === 'name') return make(op, [], { name: readName(this.scanner) ?? this.scanner.unexpected('a column') });
    const operands = Array.from({ length: takes }, (_, index) => {
      if (index > 0) this.expect(',');
      return this.formula();
    });
    return make(op, operands);
  }

  /** A constant, or a name that a property file defines. */
  private named(): Formula | undefined {
    const { scanner } = this;
    const start = scanner.next();
    const name = scanner.match(NAME) ?? scanner.match(/[⊤⊥]/y);
    if (name === undefined || this.scope.includes(name) || scanner.relation()) return undefined;
    if (CONSTANTS.has(name)) return CONSTANTS.get(name) ? TRUE : FALSE;
    const definition = this.input.definitions?.get(name);
    if (!definition) return undefined;

    // A definition is read where it is used, so that it sees the variables bound there, as if it were written out.
    const key = [name, ...new Set(this.scope)].join(' ');
    let formula = this.expansions.get(key);
    if (formula === 'in progress')
      return scanner.fail('circular-name', `"${name}" is defined by itself`, start, scanner.at);
    if (!formula) {
      this.expansions.set(key, 'in progress');
      this.scanner = this.scannerFor(definition);
      formula = this.whole();
      this.scanner = scanner;
      this.expansions.set(key, formula);
    }
    return formula;
  }
}

/** Terms are tried only where the text is no formula without them, so they take no spelling from any logic. */
function readWhole(
  input: FormulaSource,
  grammar: Grammar,
  readsTerms = false,
): Pick<Parser, 'spans'> & { formula: Formula } {
  const parser = new Parser(input, grammar, readsTerms);
  try {
    return { formula: parser.whole(), spans: parser.spans };
  } catch (error) {
    if (readsTerms || !isInputError(error)) throw error;
    return readWhole(input, grammar, true);
  }
}

/** Reads a formula over the core operators and those given. It throws an `InputError` that points into the text. */
export function parse(text: string | FormulaSource, operators: readonly Operator[] = NO_OPERATORS): ParsedFormula {
  const input = typeof text === 'string' ? formulaSource(text) : text;
  const { formula, spans } = readWhole(input, grammarOf(operators));
  return {
    formula,
    locationOf(subformula) {
      const span = spans.get(subformula);
      return span && locate(input.source, span.start, span.end);
    },
  };
}

const NO_OPERATORS: readonly Operator[] = [];

/**
 * The text between braces as a Boolean formula, for inputs that have no expression language of their own. Arithmetic
 * and text tests are an error in it, unless the caller takes `terms`.
 */
export function propositionOf(native: Formula, options: { readonly terms?: boolean } = {}): Formula {
  try {
    return fold<Formula>(parse(native.name ?? '').formula, (node, args) => {
      if (node.test && !options.terms)
        throw new InputError({ code: 'syntax', message: 'arithmetic and text tests are read only on logs and spans' });
      return node.op === 'native' ? propositionOf(node, options) : rebuild(node, args);
    });
  } catch (error) {
    if (!isInputError(error)) throw error;
    const hint = 'on this input, braces may hold atoms, comparisons and Boolean operators';
    throw new InputError({ ...error.diagnostics[0], location: undefined, about: native, hint });
  }
}
