// The part of PSL that is LTL or CTL under other names. It is respelled in SMV's own grammar, with every operand in
// brackets: PSL binds differently, so that `G a -> b` is `G (a -> b)` and `X a & b` is `X (a & b)`.
import { beyondLimit, MAX_NESTING, MAX_STEP_BOUND } from '../limits';
import type { Token, Tokens } from './tokens';
import { errorAt } from './tree';

type Infix = (a: string, b: string) => string;

const MAX_LENGTH = 1_000_000;

const strongUntil: Infix = (a, b) => `(${a} U ${b})`;
const weakUntil: Infix = (a, b) => `(${b} V (${a} | ${b}))`;

/** `until` and `before`: `!` makes them strong, and `_` lets both operands hold at the last point. */
const waiting = (
  name: string,
  operands: (a: string, b: string, overlaps: boolean) => [string, string],
): Record<string, Infix> =>
  Object.fromEntries(
    ['', '!', '_', '!_'].map((mark) => [
      name + mark,
      (a: string, b: string) => (mark.includes('!') ? strongUntil : weakUntil)(...operands(a, b, mark.includes('_'))),
    ]),
  );

const SPELLINGS: Readonly<Record<string, string>> = { '==': '=', '&&': '&', '||': '|', '^': 'xor', '%': 'mod' };
const plain = (signs: string): Record<string, Infix> =>
  Object.fromEntries(signs.split(' ').map((sign) => [sign, (a, b) => `(${a} ${SPELLINGS[sign] ?? sign} ${b})`]));

/** From the loosest to the tightest, as NuSMV has them. A prefix takes all that binds tighter than itself. */
const LEVELS: readonly { readonly prefix?: Record<string, string>; readonly infix?: Record<string, Infix> }[] = [
  { prefix: { always: 'G', never: 'G !', G: 'G' } },
  { infix: plain('-> <->') },
  { prefix: { 'eventually!': 'F', next: 'X', 'next!': 'X' } },
  { infix: waiting('before', (a, b, overlaps) => [`!${b}`, overlaps ? a : `(${a} & !${b})`]) },
  { infix: waiting('until', (a, b, overlaps) => [a, overlaps ? `(${a} & ${b})` : b]) },
  { prefix: { 'X!': 'X', ...Object.fromEntries('X F AX AG AF EX EG EF'.split(' ').map((op) => [op, op])) } },
  ...['in union', '?', '||', '&&', '|', '^ xor xnor', '&', '= == !=', '< <= > >=', '<< >>', '+ -', '* / % mod ::'].map(
    (signs) => ({ infix: plain(signs) }),
  ),
];

const levelOf = (form: 'prefix' | 'infix', text: string): number =>
  LEVELS.findIndex((level) => Object.hasOwn(level[form] ?? {}, text));
const CONDITIONAL = levelOf('infix', '?');
const JOINED = /^(?:(?:X|next(?:_event)?(?:_[ae])?|eventually|until|before)!|(?:until|before)!_|==|&&|\|\|)$/;
const NEXT = /^(?:X|next)(_event)?(?:_([ae]))?(!)?$/;
const SEQUENTIAL = /^(?:abort|within_?|whilenot_?|sequence|rose|fell|prev)$/;

class Respeller {
  isBranching = false;
  private depth = 0;
  private at = 0;
  private readonly bindings = new Map<string, string>();

  constructor(private readonly tokens: readonly Token[]) {}

  whole(): string {
    const text = this.expression();
    if (this.at < this.tokens.length - 1) throw this.unexpected('an operator');
    return text;
  }

  private get current(): Token {
    return this.tokens[Math.min(this.at, this.tokens.length - 1)];
  }

  private take(): string {
    const { text } = this.current;
    this.at++;
    return text;
  }

  private accept(text: string): boolean {
    return this.current.text === text && this.take() === text;
  }

  private unexpected(wanted: string): Error {
    const { text } = this.current;
    if (text === '{') return errorAt(this.current, 'syntax', 'sequences in braces are not supported');
    if (SEQUENTIAL.test(text)) return errorAt(this.current, 'syntax', `"${text}" is not supported`);
    return errorAt(this.current, 'syntax', `expected ${wanted}, but found ${text ? JSON.stringify(text) : 'the end'}`);
  }

  private expect(text: string): void {
    if (!this.accept(text)) throw this.unexpected(`"${text}"`);
  }

  private enclosed<T>(open: string, close: string, read: () => T): T {
    this.expect(open);
    const inner = read();
    this.expect(close);
    return inner;
  }

  private separated<T>(read: () => T): T[] {
    const items = [read()];
    while (this.accept(',')) items.push(read());
    return items;
  }

  private bounded(text: string): string {
    if (text.length > MAX_LENGTH) throw beyondLimit(this.current, 'the length of this property in LTL', MAX_LENGTH);
    return text;
  }

  private expression(loosest = 0): string {
    if (++this.depth > MAX_NESTING / 4) throw beyondLimit(this.current, 'the nesting', MAX_NESTING / 4);
    let left = this.operand();
    for (let level; (level = levelOf('infix', this.current.text)) >= loosest;) {
      const sign = this.take();
      if (sign === '?') {
        const then = this.expression();
        this.expect(':');
        left = `(${left} ? ${then} : ${this.expression(level)})`;
      } else left = this.bounded(LEVELS[level].infix?.[sign](left, this.rightOperand(sign, level)) ?? '');
    }
    this.depth--;
    return left;
  }

  private rightOperand(sign: string, level: number): string {
    if ((sign !== 'in' && sign !== 'union') || this.current.text !== '{') return this.expression(level + 1);
    return `{${this.enclosed('{', '}', () => this.separated(() => this.expression())).join(', ')}}`;
  }

  private operand(): string {
    const { text } = this.current;
    const following = this.tokens[this.at + 1]?.text;
    const level = levelOf('prefix', text);
    if (NEXT.test(text) && (level < 0 || this.seesCount())) return this.later();
    if (level >= 0) {
      if (/^[AE]/.test(this.take())) this.isBranching = true;
      return `(${LEVELS[level].prefix?.[text]} ${this.expression(level + 1)})`;
    }
    if ((text === 'A' || text === 'E') && following === '[') {
      this.isBranching = true;
      return this.take() + this.until((a, b) => `[${a} U ${b}]`);
    }
    if (text === '[') return this.until(strongUntil, weakUntil);
    if (text === 'forall' || text === 'forany') return this.replicated();
    if (text === '!' || text === '-' || text === '+') return `(${this.take()}${this.operand()})`;
    return this.primary();
  }

  /** `X[2](p)`, and not `X [p U q]`. */
  private seesCount(): boolean {
    return this.tokens[this.at + 1]?.text === '[' && this.tokens[this.at + 3]?.text === ']';
  }

  private until(strong: Infix, weak?: Infix): string {
    return this.enclosed('[', ']', () => {
      const left = this.expression();
      const join = this.accept('U') ? strong : this.accept('W') && weak;
      if (!join) throw this.unexpected('"U"');
      return join(left, this.expression());
    });
  }

  private number(): number {
    const sign = this.accept('-') ? -1 : 1;
    const value = Number(this.bindings.get(this.current.text) ?? this.current.text);
    if (!this.current.text || !Number.isInteger(value)) throw this.unexpected('a number');
    if (Math.abs(value) > MAX_STEP_BOUND) throw beyondLimit(this.current, 'this number', MAX_STEP_BOUND);
    this.take();
    return sign * value;
  }

  private range(): number[] {
    const first = this.current;
    const low = this.number();
    const high = this.accept(':') ? this.number() : low;
    if (high < low) throw errorAt(first, 'syntax', 'this range is empty');
    return Array.from({ length: high - low + 1 }, (_, i) => low + i);
  }

  /** `next[2](p)`, `next_a[1:3](p)`, `next_event(b)(p)` and their kin. */
  private later(): string {
    const first = this.current;
    const [, onEvent, quantifier, isStrong] = NEXT.exec(this.take()) ?? [];
    const parenthesised = (): string => this.enclosed('(', ')', () => this.expression());
    const event = onEvent && parenthesised();
    const counts = event && this.current.text !== '[' ? [1] : this.enclosed('[', ']', () => this.range());
    const body = parenthesised();
    if (!event) return `(${quantifier === 'e' ? 'F' : 'G'}[${counts[0]},${counts.at(-1)}] ${body})`;
    if (counts[0] < 1) throw errorAt(first, 'syntax', 'events are counted from 1');
    const atEvent = (then: string): string =>
      this.bounded((isStrong ? strongUntil : weakUntil)(`!${event}`, `(${event} & ${then})`));
    const atNth = (count: number): string => atEvent(count === 1 ? body : `(X ${atNth(count - 1)})`);
    return `(${counts.map(atNth).join(quantifier === 'e' ? ' | ' : ' & ')})`;
  }

  private replicated(): string {
    const sign = this.take() === 'forall' ? ' & ' : ' | ';
    const name = this.take();
    this.expect('in');
    const value = (): (string | number)[] =>
      this.current.kind === 'name' && !this.bindings.has(this.current.text) ? [this.take()] : this.range();
    const values = this.accept('boolean')
      ? ['FALSE', 'TRUE']
      : this.enclosed('{', '}', () => this.separated(value)).flat();
    this.expect(':');
    const [start, outer] = [this.at, this.bindings.get(name)];
    let text = '';
    for (const one of values) {
      this.at = start;
      this.bindings.set(name, String(one));
      text = this.bounded(text + (text && sign) + this.expression(CONDITIONAL));
    }
    if (outer === undefined) this.bindings.delete(name);
    else this.bindings.set(name, outer);
    return `(${text})`;
  }

  private primary(): string {
    const { kind, text } = this.current;
    if (text === '(') return this.enclosed('(', ')', () => this.expression());
    if (this.accept('case')) return this.branches();
    if (kind === 'symbol' || kind === 'end' || SEQUENTIAL.test(text)) throw this.unexpected('an expression');
    let name = this.bindings.get(text) ?? text;
    this.take();
    if (kind === 'name' && this.current.text === '(')
      return `${name}(${this.enclosed('(', ')', () => this.separated(() => this.expression())).join(', ')})`;
    while (kind === 'name' && (this.current.text === '.' || this.current.text === '[')) {
      name += this.accept('.') ? `.${this.take()}` : `[${this.enclosed('[', ']', () => this.expression())}]`;
    }
    return name;
  }

  private branches(): string {
    let text = 'case ';
    while (!this.accept('esac')) {
      for (const end of [':', ';']) {
        text += `${this.expression()} ${end} `;
        this.expect(end);
      }
    }
    return `${text}esac`;
  }
}

/** PSL has tokens that are several of SMV's, such as `until!` and `&&`. */
function joinedTokens(tokens: Tokens, end: number): Token[] {
  const list: Token[] = [];
  while (tokens.current.kind !== 'end' && tokens.current.start < end) {
    const token = tokens.take();
    const last = list.at(-1);
    if (last?.end === token.start && JOINED.test(last.text + token.text)) {
      list[list.length - 1] = { ...last, text: last.text + token.text, end: token.end };
    } else list.push(token);
  }
  const after = list.at(-1)?.end ?? end;
  return [...list, { ...tokens.current, kind: 'end', text: '', start: after, end: after }];
}

/** The property from the present token up to the offset `end`, as the text of an `LTLSPEC` or a `CTLSPEC`. */
export function respellPsl(tokens: Tokens, end: number): { readonly logic: 'ltl' | 'ctl'; readonly text: string } {
  const respeller = new Respeller(joinedTokens(tokens, end));
  const text = respeller.whole();
  return { logic: respeller.isBranching ? 'ctl' : 'ltl', text };
}
