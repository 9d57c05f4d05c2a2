/**
 * Reads arithmetic, text tests and aggregates. None of their words is reserved: the parser tries a test wherever an
 * operand may start, and takes it back unless it meets something that only a test can hold.
 */
import { TRUE } from './boolean';
import { comparison, readTerm } from './comparisons';
import { isInputError } from './diagnostics';
import type { Formula } from './formula';
import type { Grammar } from './grammar';
import { NAME, REGEX_LITERAL, type Scanner } from './scanner';
import { isTerm, type Aggregate, type Expression, type Operation, type Term, type Test } from './term-tree';
import { makeTest } from './terms';

const MAX_DEPTH = 100;
const AGGREGATES = /(?:count|sum|min|max|avg|distinct)(?=\s*[[(<⟨])/y;
const FUNCTIONS = /(?:abs|min|max)(?=\s*\()/y;
/** `max(0,5)` is a call, and `max(0,5)(v)` a window. */
const BOUND_BEFORE_BRACKET = /[[(]\s*-?[\d.][^,()[\]]*,[^,()[\]]*[\])]\s*\(|\[\s*-?[\d.][^,()[\]]*,/y;
const SUM = /\+|-(?!>)/y;
const PRODUCT = /[*/]/y;
const MATCHES = /=~|!~(?=\s*\/)/y;
const IN = /in(?=\s*\{)/y;

/** After a word that spells an operator, what shows it to be a column, as in `T - x.T > 3`. */
export const CONTINUES_TERM = /(?<=\s)[+-]\s|[*/]|=~|!~\s*\/|in\s*\{|contains\s*["']/y;

/** What the parser of formulas lends to that of terms. */
export interface TermHost {
  readonly scanner: Scanner;
  readonly scope: readonly string[];
  readonly grammar: Grammar;
  /** The formula that starts here. */
  filter(): Formula;
}

const operation = (operator: Operation['operator'], ...operands: Expression[]): Operation => ({
  kind: 'operation',
  operator,
  operands,
});

class TermParser {
  /** Whether what was read can be nothing but a term, so that a fault in it is reported. */
  committed = false;
  private bracketed = false;
  private depth = 0;
  private readonly filters: Formula[] = [];
  private readonly scanner: Scanner;

  constructor(private readonly host: TermHost) {
    this.scanner = host.scanner;
  }

  formula(): Formula | undefined {
    const { scanner } = this;
    const start = scanner.next();
    const left = this.sum();
    const test = left && (this.textTest(left, start) ?? this.compared(left));
    if (!test) {
      if (!left || !this.committed) return undefined;
      return scanner.fail('syntax', 'a value must be compared with something', start, scanner.at);
    }
    if (test.kind !== 'compare' || !isTerm(test.left) || !isTerm(test.right)) return makeTest(test, this.filters);
    return this.bracketed ? comparison(test.left, test.relation, test.right, scanner, start) : undefined;
  }

  private compared(left: Expression): Test | undefined {
    const relation = this.scanner.relation();
    const right = relation && (this.committed ? this.required(this.sum()) : this.sum());
    return right && { kind: 'compare', left, relation, right };
  }

  private textTest(left: Expression, start: number): Test | undefined {
    const { scanner } = this;
    const end = scanner.at;
    const column = (): Term => {
      this.committed = true;
      if (left.kind === 'name' || left.kind === 'field') return left;
      const hint = 'write it bare, or in back quotes';
      return scanner.fail('syntax', 'a text test needs a column on its left', start, end, hint);
    };
    const matches = scanner.match(MATCHES);
    if (matches) return { kind: 'matches', left: column(), ...this.regex(), negated: matches === '!~' };
    if (this.acceptWord('contains')) return { kind: 'contains', left: column(), right: this.required(this.term()) };
    if (!scanner.match(IN)) return undefined;
    const subject = isTerm(left) ? column() : left;
    this.committed = true;
    scanner.expect('{');
    const members: Term[] = [];
    do members.push(this.required(this.term()));
    while (scanner.accept(','));
    if (!scanner.accept('}')) scanner.unexpected('"," or "}"', 'a value with spaces goes in double quotes');
    return { kind: 'in', left: subject, members };
  }

  private regex(): { pattern: string; flags: string } {
    const { scanner } = this;
    const start = scanner.next();
    const found = scanner.peek(REGEX_LITERAL);
    if (!found && scanner.sees('/')) scanner.fail('syntax', 'this / is never closed', start, start + 1);
    const [whole, pattern, flags] = found ?? scanner.unexpected('a regular expression, such as /timed out/i');
    scanner.at = start + whole.length;
    const fail = (cause?: string): never =>
      scanner.fail('bad-regex', `this regular expression is bad: ${cause}`, start, scanner.at);
    if (/[^imsu]/.test(flags)) fail('its flags may be i, m, s and u');
    try {
      RegExp(pattern, flags);
    } catch (error) {
      fail((error as Error).message.split(': ').pop()?.toLowerCase());
    }
    return { pattern, flags };
  }

  private acceptWord(word: string): boolean {
    return this.scanner.peek(NAME)?.[0] === word && this.scanner.accept(word);
  }

  private required<T>(value: T | undefined): T {
    return value ?? this.scanner.unexpected('a value');
  }

  private term(): Term | undefined {
    return readTerm(this.scanner, this.host.scope);
  }

  private deeper(): void {
    const at = this.scanner.next();
    if (++this.depth > MAX_DEPTH)
      this.scanner.fail('too-deep', `the term nests deeper than the limit of ${MAX_DEPTH}`, at, at + 1);
  }

  private sum(): Expression | undefined {
    return this.chain(SUM, () => this.chain(PRODUCT, () => this.signed()));
  }

  private chain(operators: RegExp, operand: () => Expression | undefined): Expression | undefined {
    const { scanner, depth } = this;
    let left = operand();
    for (let symbol; left && (symbol = scanner.match(operators));) {
      this.committed = true;
      this.deeper();
      if (symbol === '/' && scanner.next() === scanner.at && scanner.peek(/[\d.]+\/\d/y))
        scanner.fail(
          'syntax',
          'this may be a fraction or two divisions',
          scanner.at - 1,
          scanner.at,
          'put spaces around /',
        );
      left = operation(symbol as Operation['operator'], left, this.required(operand()));
    }
    this.depth = depth;
    return left;
  }

  private signed(): Expression | undefined {
    const { scanner } = this;
    this.deeper();
    let value: Expression | undefined;
    if (scanner.match(/-(?![\d.>])/y)) {
      this.committed = true;
      value = operation('negate', this.required(this.signed()));
    } else if (scanner.accept('(')) {
      this.bracketed = true;
      value = !this.committed && this.seesOperator() ? undefined : this.sum();
      if (value && !scanner.accept(')')) value = undefined;
    } else {
      value = scanner.attempt(() => this.aggregate()) ?? (scanner.peek(FUNCTIONS) ? this.call() : this.term());
    }
    this.depth--;
    return value;
  }

  /** Whether a formula starts here that could pass for a term, as `F+ a` could. */
  private seesOperator(): boolean {
    const { scanner } = this;
    const start = scanner.at;
    const word = scanner.match(NAME)?.replace(/\[.*/, '');
    const isOperator = word !== undefined && this.host.grammar.reserves(word) && !scanner.peek(CONTINUES_TERM);
    scanner.at = start;
    return isOperator;
  }

  private call(): Expression {
    const { scanner } = this;
    const start = scanner.next();
    const name = scanner.match(FUNCTIONS) as Operation['operator'];
    scanner.expect('(');
    // In first-order logic `abs(x)` is an atom at `x`. That fails here, before anything is committed.
    const operands = [this.required(this.sum())];
    this.committed = true;
    while (name !== 'abs' && scanner.accept(',')) operands.push(this.required(this.sum()));
    if (name !== 'abs' && operands.length < 2) {
      const hint = `write ${name}(a, b), or give it a window, as in ${name}[0,1m](a)`;
      scanner.fail('syntax', `${name} needs two values or a range`, start, scanner.at, hint);
    }
    scanner.expect(')');
    return operation(name, ...operands);
  }

  private range(): Pick<Aggregate, 'op' | 'range' | 'bound'> | undefined {
    const { scanner } = this;
    for (const { op, ranges = [] } of this.host.grammar.ranged) {
      for (const { spelling, bounded } of ranges) {
        if (!(spelling ? scanner.accept(spelling) : scanner.peek(BOUND_BEFORE_BRACKET))) continue;
        this.committed = true;
        return {
          op,
          range: spelling,
          bound: bounded && scanner.peek(BOUND_BEFORE_BRACKET) ? scanner.bound() : undefined,
        };
      }
    }
    return undefined;
  }

  private aggregate(): Aggregate | undefined {
    const { scanner, filters, host } = this;
    const start = scanner.next();
    const fn = scanner.match(AGGREGATES) as Aggregate['fn'] | undefined;
    const range = fn && this.range();
    if (!range) return fn && this.refuseWithoutRange(fn, start);
    scanner.expect('(');
    const value = fn === 'count' ? undefined : this.required(this.sum());
    const filter = filters.push(!value || this.acceptWord('where') ? host.filter() : TRUE) - 1;
    if (!scanner.accept(')')) scanner.unexpected(filters[filter] === TRUE && value ? '"where" or ")"' : '")"');
    return { kind: 'aggregate', fn, ...range, value, filter };
  }

  private refuseWithoutRange(fn: Aggregate['fn'], start: number): undefined {
    const { scanner } = this;
    const [, first] = scanner.peek(/\(\s*([^\s()]*)/y) ?? [];
    if (first === undefined || fn === 'min' || fn === 'max' || this.host.scope.includes(first)) return undefined;
    this.committed = true;
    const hint = `write ${fn}[0,1m](…) for the last minute, or ${fn}[0,inf)(…) for all rows so far`;
    return scanner.fail('syntax', `${fn} needs a range`, start, scanner.at, hint);
  }
}

/** The test that starts here, if it is more than a name or a plain comparison. It may consume text in vain. */
export function readTest(host: TermHost): Formula | undefined {
  const parser = new TermParser(host);
  try {
    return parser.formula();
  } catch (error) {
    if (parser.committed || !isInputError(error)) throw error;
    return undefined;
  }
}
