import type { InputError, SourceText } from '@tensekit/syntax';
import { errorAt, type Span } from './tree';

export interface Token extends Span {
  readonly kind: 'name' | 'word' | 'number' | 'symbol' | 'end';
  readonly text: string;
}

const BLANK = /\s+|--.*/y;
// A name may hold `-`, but `a->b` is surely an implication. Any stray character is a symbol that no rule takes.
const TOKEN =
  /([A-Za-z_][\w$#-]*(?<!-(?=>))|"[^"\n]*")|(0[us]?[bBoOdDhH]\d*_\w*)|(\d+)|<->|:=|::|\.\.|->|<<|>>|<=|>=|!=|\+oo\b|[^]/uy;

const HINTS = new Map([
  ['#', 'a comment starts with --; run a file that uses #define or #include through cpp -P first'],
  ['%', 'the remainder is written mod'],
  ['&', 'a conjunction is written with one &'],
  ['|', 'a disjunction is written with one |'],
  ['=', 'equality is written =, and an assignment :='],
  ['/', 'a comment starts with --'],
]);

function skipBlanks(source: SourceText, from: number): number {
  for (let at = from; ;) {
    BLANK.lastIndex = at;
    if (BLANK.test(source.text)) at = BLANK.lastIndex;
    else if (source.text.startsWith('/--', at)) {
      const close = source.text.indexOf('--/', at + 3);
      if (close < 0)
        throw errorAt({ source, start: at, end: at + 3 }, 'syntax', 'this comment is never closed', 'end it with --/');
      at = close + 3;
    } else return at;
  }
}

function tokenAt(source: SourceText, from: number): Token {
  const start = skipBlanks(source, from);
  TOKEN.lastIndex = start;
  const match = TOKEN.exec(source.text);
  if (!match) return { kind: 'end', text: '', source, start: from, end: from };
  const kind = match[1] ? 'name' : match[2] ? 'word' : match[3] ? 'number' : 'symbol';
  return { kind, text: match[0], source, start, end: TOKEN.lastIndex };
}

/** The tokens of a text, read one at a time. */
export class Tokens {
  current: Token;
  private lastEnd: number;

  constructor(source: SourceText, from = 0) {
    this.current = tokenAt(source, from);
    this.lastEnd = from;
  }

  following(): Token {
    return tokenAt(this.current.source, this.current.end);
  }

  take(): Token {
    const taken = this.current;
    this.lastEnd = taken.end;
    this.current = this.following();
    return taken;
  }

  sees(text: string): boolean {
    return this.current.text === text;
  }

  accept(text: string): boolean {
    if (!this.sees(text)) return false;
    this.take();
    return true;
  }

  expect(text: string): void {
    if (!this.accept(text)) throw this.unexpected(`"${text}"`);
  }

  /** From the start of `first` to the end of the last token taken. */
  spanFrom({ source, start }: Span): Span {
    return { source, start, end: this.lastEnd };
  }

  unexpected(wanted: string, hint = HINTS.get(this.current.text)): InputError {
    const { kind, text, source, start } = this.current;
    const found = kind === 'end' ? 'the end of the text' : JSON.stringify(text);
    // A missing semicolon is missed at the end of its own line, not at the start of the next.
    const isLate = wanted === '";"' && source.text.slice(this.lastEnd, start).includes('\n');
    const span = isLate ? { source, start: this.lastEnd, end: this.lastEnd } : this.current;
    return errorAt(span, 'syntax', `expected ${wanted}, but found ${found}`, hint);
  }
}

/** The text of a span on one line and without comments. `respell` may replace a token. */
export function tidyText(span: Span, respell: (token: Token) => string | undefined = () => undefined): string {
  const tokens = new Tokens(span.source, span.start);
  let text = '';
  for (let last = span.start; tokens.current.kind !== 'end' && tokens.current.start < span.end;) {
    const token = tokens.take();
    text += (token.start > last ? ' ' : '') + (respell(token) ?? token.text);
    last = token.end;
  }
  return text;
}
