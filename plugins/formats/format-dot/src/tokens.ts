import { InputError, locate, type SourceText } from '@tensekit/syntax';

export interface Token {
  /** `word` is an unquoted name or a number, which may be a keyword. */
  readonly kind: 'word' | 'quoted' | 'html' | 'symbol' | 'end';
  /** Without its quotes or angle brackets. */
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

const BLANK = /\s+|\/\/.*|#.*/y;
const PLAIN = /([A-Za-z_\u0080-\uffff][\w\u00a1-\uffff]*|-?(?:\.\d+|\d+(?:\.\d*)?))|->|--|[^]/y;

/** The tokens of a DOT file, read one at a time. */
export class Tokens {
  current: Token;

  constructor(private readonly source: SourceText) {
    this.current = this.tokenAt(0);
  }

  take(): Token {
    const taken = this.current;
    this.current = this.tokenAt(taken.end);
    return taken;
  }

  /** Keywords are read in any letter case. */
  sees(text: string): boolean {
    const { kind, text: own } = this.current;
    return kind === 'symbol'
      ? own === text
      : kind === 'word' && own.length === text.length && own.toLowerCase() === text;
  }

  accept(text: string): boolean {
    if (!this.sees(text)) return false;
    this.take();
    return true;
  }

  expect(text: string): void {
    if (!this.accept(text)) throw this.unexpected(`"${text}"`);
  }

  unexpected(wanted: string, hint?: string): InputError {
    const { kind, text } = this.current;
    const found = kind === 'end' ? 'the end of the file' : JSON.stringify(text.slice(0, 40));
    return this.error(this.current, 'syntax', `expected ${wanted}, but found ${found}`, hint);
  }

  error({ start, end }: Pick<Token, 'start' | 'end'>, code: string, message: string, hint?: string): InputError {
    return new InputError({ code, message, hint, location: locate(this.source, start, end) });
  }

  private skipBlanks(from: number): number {
    const { text } = this.source;
    for (let at = from; ;) {
      BLANK.lastIndex = at;
      if (BLANK.test(text)) at = BLANK.lastIndex;
      else if (text.startsWith('/*', at)) {
        const close = text.indexOf('*/', at + 2);
        if (close < 0) throw this.error({ start: at, end: at + 2 }, 'syntax', 'this comment is never closed');
        at = close + 2;
      } else return at;
    }
  }

  private tokenAt(from: number): Token {
    const { text } = this.source;
    const start = this.skipBlanks(from);
    if (text[start] === '"') return this.quoted(start);
    if (text[start] === '<') return this.html(start);
    PLAIN.lastIndex = start;
    const match = PLAIN.exec(text);
    if (!match) return { kind: 'end', text: '', start: from, end: from };
    const token: Token = { kind: match[1] ? 'word' : 'symbol', text: match[0], start, end: PLAIN.lastIndex };
    // Graphviz would read `1a` or `1.2.3` as two names, which nobody means.
    if (match[1] && (/^[-.\d]/.test(match[1]) ? /[A-Za-z_.\u00a1-\uffff]/ : /\./).test(text[token.end] ?? '')) {
      throw this.error(
        token,
        'syntax',
        'a bare name cannot start with a digit, or hold a dot',
        'put it in double quotes',
      );
    }
    return token;
  }

  private quoted(start: number): Token {
    const { text } = this.source;
    let at = start + 1;
    while (at < text.length && text[at] !== '"') at += text[at] === '\\' ? 2 : 1;
    if (at >= text.length) throw this.error({ start, end: start + 1 }, 'syntax', 'this quote is never closed');
    const unescaped = (escape: string): string => (escape === '\\"' ? '"' : escape.endsWith('\n') ? '' : escape);
    return { kind: 'quoted', text: text.slice(start + 1, at).replace(/\\\r\n|\\[^]/g, unescaped), start, end: at + 1 };
  }

  private html(start: number): Token {
    const { text } = this.source;
    for (let at = start, depth = 0; at < text.length; at++) {
      if (text[at] === '<') depth++;
      if (text[at] === '>' && --depth === 0)
        return { kind: 'html', text: text.slice(start + 1, at), start, end: at + 1 };
    }
    throw this.error({ start, end: start + 1 }, 'syntax', 'this "<" is never closed');
  }
}
