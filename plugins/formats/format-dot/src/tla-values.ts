// The values that TLC prints: numbers, strings, Booleans, model values, sets, sequences, records and functions.

export interface TlaValue {
  /** The same for equal values, in whatever order TLC lists their parts. A string has its quotes. */
  readonly text: string;
  readonly kind: 'simple' | 'set' | 'sequence' | 'function';
  /** By their keys without quotes: a function's or a record's values, a sequence's from 1, or a set's members. */
  readonly parts?: ReadonlyMap<string, TlaValue>;
}

const TOKEN = /"(?:\\.|[^"\\])*"|<<|>>|\|->|:>|@@|\.\.|-?\w+|\S/g;
const MAX_DEPTH = 200;
const MAX_INTERVAL = 100_000;

export const simple = (text: string): TlaValue => ({ text, kind: 'simple' });

/** A value as a formula spells it. */
export const bare = ({ text }: TlaValue): string =>
  /^".*"$/s.test(text) ? text.slice(1, -1).replace(/\\(["\\])/g, '$1') : text;

const byText = (a: string, b: string): number => Number(a) - Number(b) || Number(a > b) - Number(a < b);

function setOf(members: readonly TlaValue[]): TlaValue {
  const texts = members.map(({ text }) => text).sort(byText);
  return { kind: 'set', text: `{${texts.join(', ')}}`, parts: new Map(members.map((one) => [bare(one), one])) };
}

function functionOf(pairs: [key: TlaValue, value: TlaValue][]): TlaValue {
  pairs.sort(([a], [b]) => byText(a.text, b.text));
  const parts = new Map(pairs.map(([key, value]) => [bare(key), value]));
  if (pairs.every(([key], i) => key.text === String(i + 1)))
    return { kind: 'sequence', parts, text: `<<${pairs.map(([, value]) => value.text).join(', ')}>>` };
  const text = pairs.every(([key]) => /^"\w+"$/.test(key.text))
    ? `[${pairs.map(([key, value]) => `${bare(key)} |-> ${value.text}`).join(', ')}]`
    : `(${pairs.map(([key, value]) => `${key.text} :> ${value.text}`).join(' @@ ')})`;
  return { kind: 'function', parts, text };
}

class ValueReader {
  private at = 0;
  private depth = 0;

  constructor(private readonly tokens: readonly string[]) {}

  whole(): TlaValue {
    const value = this.value();
    if (this.at < this.tokens.length) throw new SyntaxError();
    return value;
  }

  private value(): TlaValue {
    if (++this.depth > MAX_DEPTH) throw new SyntaxError();
    const value = this.compound() ?? this.simpleOrInterval();
    this.depth--;
    return value;
  }

  private compound(): TlaValue | undefined {
    if (this.accept('{')) return setOf(this.list(',', '}', () => this.value()));
    if (this.accept('<<')) return functionOf(this.list(',', '>>', (i) => [simple(String(i + 1)), this.value()]));
    if (this.accept('[')) return functionOf(this.list(',', ']', () => [simple(`"${this.word()}"`), this.after('|->')]));
    if (this.accept('(')) return functionOf(this.list('@@', ')', () => [this.value(), this.after(':>')]));
    return undefined;
  }

  private simpleOrInterval(): TlaValue {
    const first = this.word();
    if (!this.accept('..')) return simple(first);
    const length = Number(this.word()) - Number(first) + 1;
    if (!(length <= MAX_INTERVAL)) throw new SyntaxError();
    return setOf(Array.from({ length }, (_, i) => simple(String(Number(first) + i))));
  }

  private list<T>(separator: string, close: string, item: (index: number) => T): T[] {
    const items: T[] = [];
    while (!this.accept(close)) {
      if (items.length && !this.accept(separator)) throw new SyntaxError();
      items.push(item(items.length));
    }
    return items;
  }

  private after(sign: string): TlaValue {
    if (!this.accept(sign)) throw new SyntaxError();
    return this.value();
  }

  private word(): string {
    const token = this.tokens[this.at++] ?? '';
    if (!/^(".|-?\w)/s.test(token)) throw new SyntaxError();
    return token;
  }

  private accept(sign: string): boolean {
    return this.tokens[this.at] === sign && ++this.at > 0;
  }
}

/** Nothing for a text that is no such value, as a set that TLC has not enumerated is not. */
export function parseTlaValue(text: string): TlaValue | undefined {
  try {
    return new ValueReader(text.match(TOKEN) ?? []).whole();
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}

/** The part that a key names. A set has `size` and a Boolean for each possible member; a sequence has `length`. */
export function partOf({ kind, parts }: TlaValue, key: string): TlaValue | undefined {
  if (!parts) return undefined;
  if (!parts.has(key) && key === (kind === 'set' ? 'size' : 'length')) return simple(String(parts.size));
  return kind === 'set' ? simple(parts.has(key) ? 'TRUE' : 'FALSE') : parts.get(key);
}
