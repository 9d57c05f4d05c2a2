import type { Node, Tree } from './tree';

const MAX_DEPTH = 200;
const QUANTIFIER = /(?:([*+?])|\{(\d+)(,(\d*))?\})(\??)/y;
const OPENING = /\((?:\?(?::|(<?)([=!])|<([^>]+)>))?/y;
const ANCHOR = /[$^]|\\[bB]/y;
const CLASS = /\[(?:[^\\\]]|\\[^])*\]|\./y;
const NUMBERED = /\\([1-9]\d*)/y;
const NAMED = /\\k<([^>]+)>/y;
const PUNCTUATION = /\\([^\w\x80-\uffff])/y;
const ESCAPE = /\\(?:c[A-Za-z]|x[\dA-Fa-f]{2}|u[\dA-Fa-f]{4}|[0-3][0-7]{0,2}|[4-7][0-7]?|[^c])/y;
const UNICODE_ESCAPE = /\\(?:[pPu]\{[^}]*\}|u[dD][89abAB]\w\w\\u[dD][c-fC-F]\w\w)/y;

/** Reads a pattern that the built-in engine has accepted, so it looks for no faults of syntax. */
class Parser {
  readonly names = new Map<string, number>();
  groupCount = 1;
  private at = 0;
  private depth = 0;

  /** Whether `\2` or `\k` is a reference depends on the groups of the whole pattern, which `empty` has. */
  constructor(
    private readonly source: string,
    private readonly unicode: boolean,
    private readonly empty: RegExpExecArray,
  ) {}

  choice(): Node {
    if (++this.depth > MAX_DEPTH) throw new SyntaxError(`it nests deeper than the limit of ${MAX_DEPTH}`);
    const parts = [this.sequence()];
    while (this.match(/\|/y)) parts.push(this.sequence());
    this.depth--;
    return parts.length > 1 ? { kind: 'choice', parts } : parts[0];
  }

  private match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.source);
    if (found) this.at = pattern.lastIndex;
    return found;
  }

  private sequence(): Node {
    const parts: Node[] = [];
    while (this.at < this.source.length && !'|)'.includes(this.source[this.at])) parts.push(this.repeated());
    return parts.length === 1 ? parts[0] : { kind: 'sequence', parts };
  }

  private repeated(): Node {
    const firstGroup = this.groupCount;
    const body = this.group() ?? this.reference() ?? this.single();
    const found = this.match(QUANTIFIER);
    if (!found) return body;
    const [, symbol, least, comma, most, lazy] = found;
    const min = symbol ? Number(symbol === '+') : Number(least);
    const max = symbol === '?' ? 1 : symbol || most === '' ? Infinity : Number(comma ? most : least);
    return { kind: 'repeat', min, max, lazy: lazy === '?', body, groups: [firstGroup, this.groupCount] };
  }

  private group(): Node | undefined {
    const found = this.match(OPENING);
    if (!found) return undefined;
    const [opening, behind, sign, name] = found;
    if (this.source[this.at] === '?' || this.names.has(name))
      throw new SyntaxError('flags inside a pattern, and two groups of one name, are not read');
    const index = opening === '(' || name ? this.groupCount++ : 0;
    if (name) this.names.set(name, index);
    const body = this.choice();
    this.at++;
    if (sign) return { kind: 'look', behind: behind === '<', negated: sign === '!', body };
    return index ? { kind: 'group', index, body } : body;
  }

  private reference(): Node | undefined {
    const start = this.at;
    const number = Number(this.match(NUMBERED)?.[1]);
    if (number < this.empty.length) return { kind: 'reference', group: number };
    this.at = start;
    const name = this.empty.groups && this.match(NAMED)?.[1];
    return name ? { kind: 'reference', group: name } : undefined;
  }

  private single(): Node {
    const anchor = this.match(ANCHOR);
    if (anchor) return { kind: 'anchor', source: anchor[0] };
    const escaped = this.match(PUNCTUATION);
    if (escaped) return { kind: 'character', source: escaped[0], literal: escaped[1] };
    const set = this.match(CLASS) ?? ((this.unicode && this.match(UNICODE_ESCAPE)) || this.match(ESCAPE));
    if (set) return { kind: 'character', source: set[0] };
    const literal = this.unicode ? String.fromCodePoint(this.source.codePointAt(this.at) ?? 0) : this.source[this.at];
    this.at += literal.length;
    // A backslash before a `c` that starts no control character stands for itself.
    return { kind: 'character', source: literal === '\\' ? '\\\\' : literal, literal };
  }
}

/** Throws a `SyntaxError` for a bad pattern. */
export function parsePattern(source: string, flags: string): Tree {
  RegExp(source, flags);
  const empty = new RegExp(`|${source}`, flags).exec('') as RegExpExecArray;
  const parser = new Parser(source, flags.includes('u'), empty);
  const root = parser.choice();
  return { root, groupCount: parser.groupCount, names: parser.names };
}
