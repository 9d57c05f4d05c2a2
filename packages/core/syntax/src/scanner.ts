import { InputError, locate, type SourceText } from './diagnostics';
import { SECONDS_PER_UNIT, type Bound, type Duration, type TimeUnit } from './duration';
import type { Relation } from './formula';
import { WORD, WORD_PART } from './letters';
import { compareRationals, MAX_DIGITS, multiply, ONE, parseRational, ZERO, type Rational } from './rational';

/** What is between braces is read once more for each pair around it. */
const MAX_BRACES = 32;

const NUMBER_SOURCE = String.raw`-?(?:\d+(?:\.\d+)?|\.\d+)(?:[eE][+-]?\d+)?(?:/\d+)?`;

export const IDENTIFIER = new RegExp(WORD, 'y');
/** Dots, hyphens and indices may follow, as in `p[0].is-busy`. */
export const NAME = new RegExp(String.raw`${WORD}(?:[.-]${WORD_PART}+|\[-?\d+\])*`, 'y');
export const NUMBER = new RegExp(String.raw`${NUMBER_SOURCE}(?!${WORD_PART}|[.:-]\d)`, 'y');
/** A value that starts with a digit but is no number, such as `0ud4_9`, `10.0.0.1` or `2024-01-31`. */
export const DIGIT_WORD = new RegExp(String.raw`-?\d${WORD_PART}*(?:[.:-]${WORD_PART}+)*`, 'y');
/** `/pattern/flags`. As in JavaScript, a slash in a class or after a backslash does not end it. */
export const REGEX_LITERAL = /\/((?:[^\\/[\n]|\\.|\[(?:[^\\\]\n]|\\.)*\])+)\/([a-z]*)/y;
const DURATION = new RegExp(`(${NUMBER_SOURCE})(${WORD_PART}*)`, 'y');
const RELATION = /<=(?!>)|>=|==|!=|≤|≥|≠|<(?!->|=>)|>|=(?!>)/y;
const RELATION_SPELLINGS = new Map(Object.entries<Relation>({ '==': '=', '≤': '<=', '≥': '>=', '≠': '!=' }));
const BOUND_START = /[[(]\s*-?[\d.][^,()[\]&|{"'=<>]*,|\[\s*-?[\d.]/y;
const INFINITY = /inf(?:inity|ty)?|∞/y;
const SPACE = /\s*/y;

const seconds = ({ value, unit }: Duration): Rational => multiply(value, unit ? SECONDS_PER_UNIT[unit] : ONE);

/** A cursor over a stretch of source text that reads the words, numbers and bounds of formulas. */
export class Scanner {
  at: number;
  private readonly text: string;

  /** `visible` is the source's text up to the formula's end, with comments blanked. */
  constructor(
    readonly source: SourceText,
    start: number,
    visible: string,
  ) {
    this.at = start;
    this.text = visible;
  }

  /** Skips spaces, and returns the position of what follows. */
  next(): number {
    SPACE.lastIndex = this.at;
    SPACE.test(this.text);
    return SPACE.lastIndex;
  }

  atEnd(): boolean {
    return this.next() >= this.text.length;
  }

  sees(text: string): boolean {
    return this.text.startsWith(text, this.next());
  }

  accept(text: string): boolean {
    if (!this.sees(text)) return false;
    this.at = this.next() + text.length;
    return true;
  }

  /** Like `accept`, with no space before the text. */
  acceptAdjacent(text: string): boolean {
    return this.next() === this.at && this.accept(text);
  }

  expect(text: string): void {
    if (!this.accept(text)) this.unexpected(`"${text}"`);
  }

  peek(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.next();
    return pattern.exec(this.text);
  }

  match(pattern: RegExp): string | undefined {
    const found = this.peek(pattern);
    if (found) this.at = found.index + found[0].length;
    return found?.[0];
  }

  /** Runs `read`, and takes back what it consumed if it finds nothing. */
  attempt<T>(read: () => T | undefined): T | undefined {
    const start = this.at;
    const value = read();
    if (value === undefined) this.at = start;
    return value;
  }

  relation(): Relation | undefined {
    const spelling = this.match(RELATION);
    return spelling === undefined ? undefined : (RELATION_SPELLINGS.get(spelling) ?? (spelling as Relation));
  }

  /** Text between two of `quote`. A backslash escapes the quote or itself. */
  quoted(quote: string): string | undefined {
    const start = this.next();
    if (!this.accept(quote)) return undefined;
    let value = '';
    for (; this.text[this.at] !== quote; this.at++) {
      if (this.at >= this.text.length) this.fail('syntax', `this ${quote} is never closed`, start, start + 1);
      if (this.text[this.at] === '\\' && [quote, '\\'].includes(this.text[this.at + 1])) this.at++;
      value += this.text[this.at];
    }
    this.at++;
    return value;
  }

  /** The text between matching braces. */
  braced(): string | undefined {
    const start = this.next();
    if (!this.accept('{')) return undefined;
    for (let depth = 1; depth > 0;) {
      if (this.atEnd()) this.fail('syntax', 'this { is never closed', start, start + 1);
      if (this.quoted('"') !== undefined) continue;
      const character = this.text[this.next()];
      this.at = this.next() + 1;
      depth += character === '{' ? 1 : character === '}' ? -1 : 0;
      if (depth > MAX_BRACES)
        this.fail('too-deep', `braces nest deeper than the limit of ${MAX_BRACES}`, this.at - 1, this.at);
    }
    return this.text.slice(start + 1, this.at - 1).trim();
  }

  number(text: string, start: number): Rational {
    const reason = `a number needs a denominator above 0, and at most ${MAX_DIGITS} digits`;
    return parseRational(text) ?? this.fail('bad-number', reason, start, start + text.length);
  }

  duration(): Duration | undefined {
    const found = this.peek(DURATION);
    if (!found) return undefined;
    const [whole, digits, unit] = found;
    this.at = found.index + whole.length;
    const value = this.number(digits, found.index);
    if (!unit) return { value };
    if (Object.hasOwn(SECONDS_PER_UNIT, unit)) return { value, unit: unit as TimeUnit };
    const hint = `the units are ${Object.keys(SECONDS_PER_UNIT).join(' ')}`;
    return this.fail('bad-unit', `"${unit}" is no unit of time`, this.at - unit.length, this.at, hint);
  }

  /** `[0,5]`, `(1/2,inf)`, `<=5` and their kin. */
  bound(): Bound | undefined {
    const start = this.next();
    const bound = this.peek(BOUND_START) ? this.interval() : this.attempt(() => this.shortBound());
    if (!bound) return undefined;
    const { lower, upper } = bound;
    if (lower.value.n < 0n || (upper && upper.value.n < 0n)) {
      this.fail('bad-bound', 'a time bound is a distance, so it cannot be negative', start, this.at);
    }
    const comparable = upper && (lower.value.n === 0n || !lower.unit === !upper.unit);
    if (comparable && compareRationals(seconds(lower), seconds(upper)) > 0) {
      this.fail('bad-bound', 'this time bound ends before it starts', start, this.at);
    }
    return bound;
  }

  fail(code: string, message: string, start: number, end: number, hint?: string): never {
    throw new InputError({ code, message, hint, location: locate(this.source, start, end) });
  }

  unexpected(expected: string, hint?: string): never {
    if (this.atEnd()) this.fail('syntax', `expected ${expected}, but the formula ends`, this.at, this.at + 1, hint);
    const start = this.next();
    const found = this.peek(NAME)?.[0] ?? this.peek(DIGIT_WORD)?.[0] ?? [...this.text.slice(start, start + 2)][0];
    this.fail('syntax', `expected ${expected}, but found "${found}"`, start, start + found.length, hint);
  }

  private interval(): Bound {
    const lowerOpen = !this.accept('[') && this.accept('(');
    const lower = this.duration() ?? this.unexpected('a number');
    this.expect(',');
    const upper = this.match(INFINITY) ? undefined : (this.duration() ?? this.unexpected('a number or "inf"'));
    const upperOpen = !this.accept(']') && (this.accept(')') || this.unexpected('"]" or ")"'));
    return { lower, lowerOpen, upper, upperOpen: upperOpen || !upper };
  }

  private shortBound(): Bound | undefined {
    const relation = this.relation();
    const limit = relation && relation !== '!=' ? this.duration() : undefined;
    if (!relation || !limit) return undefined;
    if (relation === '=') return { lower: limit, lowerOpen: false, upper: limit, upperOpen: false };
    if (relation[0] === '>') return { lower: limit, lowerOpen: relation === '>', upperOpen: true };
    return { lower: { value: ZERO }, lowerOpen: false, upper: limit, upperOpen: relation === '<' };
  }
}
