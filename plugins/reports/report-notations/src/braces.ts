// What stands between braces, read as an expression of SMV, so that it can be checked and respelled for other tools.
import { unprintable } from './writer';

/** `op` is an operator, `name`, `number`, `set`, `call`, `case`, or a suffix: `.`, `[` or Promela's `@`. */
export interface Expression {
  readonly op: string;
  readonly args: readonly Expression[];
  /** As it was written, without parentheses around it. */
  readonly text: string;
  readonly isEnclosed?: boolean;
}

const TOKEN = /[A-Za-z_][\w$#-]*(?<!-(?=>))|0[us]?[bodh]\d*_\w+|\d+(?:\.\d+)?|<->|::|\.\.|->|<<|>>|[<>!]=|--|\S/gi;
const MAX_DEPTH = 200;

/** From the loosest to the tightest. */
const LEVELS = [
  '->',
  '<->',
  '?',
  '| xor xnor',
  '&',
  '= != < > <= >=',
  'in',
  'union',
  '..',
  '<< >>',
  '+ -',
  '* / mod',
  '::',
];
const levelOf = (token: string): number => LEVELS.findIndex((level) => level.split(' ').includes(token));

export const isComparison = ({ op }: Expression): boolean => levelOf(op) === levelOf('=');

class ExpressionReader {
  private readonly tokens: RegExpMatchArray[];
  private at = 0;
  private depth = 0;

  constructor(private readonly text: string) {
    this.tokens = [...text.matchAll(TOKEN)];
  }

  whole(): Expression {
    const expression = this.expression(0);
    return this.at < this.tokens.length ? this.fail() : expression;
  }

  private get next(): string {
    return this.tokens[this.at]?.[0] ?? '';
  }

  private fail(): never {
    const found = this.next ? `"${this.next}"` : 'its end';
    throw unprintable(`{${this.text}} is no expression that can be printed: the fault is at ${found}`);
  }

  private accept(token: string): boolean {
    return this.next === token && ++this.at > 0;
  }

  private before(close: string, level = 0): Expression {
    const expression = this.expression(level);
    return this.accept(close) ? expression : this.fail();
  }

  private node(op: string, args: readonly Expression[], first: number): Expression {
    const { 0: last, index = 0 } = this.tokens[this.at - 1];
    return { op, args, text: this.text.slice(this.tokens[first].index, index + last.length) };
  }

  private expression(loosest: number): Expression {
    const [first, outer] = [this.at, this.depth];
    if (++this.depth > MAX_DEPTH) this.fail();
    let left = this.operand();
    for (let op = this.next; levelOf(op) >= loosest; op = this.next) {
      this.at++;
      const middle = op === '?' ? [this.before(':')] : [];
      const right = this.expression(levelOf(op) + (op === '->' || op === '?' ? 0 : 1));
      left = this.node(op, [left, ...middle, right], first);
    }
    this.depth = outer;
    return left;
  }

  private operand(): Expression {
    const [first, sign] = [this.at, this.next];
    if (this.accept('!') || this.accept('-')) return this.node(sign, [this.expression(LEVELS.length)], first);
    let base = this.primary();
    for (let suffix = this.next; ['.', '[', '@'].some((sign) => this.accept(sign)); suffix = this.next) {
      const parts = suffix === '[' ? this.list(':', ']') : [this.primary()];
      base = this.node(suffix, [base, ...parts], first);
    }
    return base;
  }

  private primary(): Expression {
    const [first, token] = [this.at, this.next];
    if (this.accept('(')) return { ...this.before(')'), isEnclosed: true };
    if (this.accept('{')) return this.node('set', this.list(',', '}'), first);
    if (this.accept('case')) {
      const branches: Expression[] = [];
      do branches.push(this.before(':'), this.before(';'));
      while (!this.accept('esac'));
      return this.node('case', branches, first);
    }
    if (!/^\w/.test(token) || levelOf(token) >= 0) this.fail();
    this.at++;
    if (/^\d/.test(token)) return this.node('number', [], first);
    return this.accept('(') ? this.node('call', this.list(',', ')'), first) : this.node('name', [], first);
  }

  private list(separator: string, close: string): Expression[] {
    const items = [this.expression(0)];
    while (this.accept(separator)) items.push(this.expression(0));
    return this.accept(close) ? items : this.fail();
  }
}

const C_SPELLINGS: Record<string, string> = {
  '&&': '&',
  '||': '|',
  '==': '=',
  '%': ' mod ',
  true: 'TRUE',
  false: 'FALSE',
};

/** It also takes the spellings of C, and its texts have those of SMV. */
export function parseBraces(text: string): Expression {
  const respelled = text.replace(/&&|\|\||==|%|(?<![\w.$#-])(?:true|false)(?![\w.$#-])/g, (sign) => C_SPELLINGS[sign]);
  return new ExpressionReader(respelled.replace(/\s+/g, ' ')).whole();
}

/** Each part of an expression, itself first. */
export const partsOf = (expression: Expression): Expression[] => [expression, ...expression.args.flatMap(partsOf)];

/** Whether the text has a spelling that only formulas have, so that it can only be one of them. */
export const isFormula = (text: string): boolean =>
  /=>|[=!]~|["'`]|[^\s -~]|(?<![\w.$#-])(?:not|and|or|defined)(?![\w.$#-])/.test(text);

/** SMV and the other inputs read `!x = 1` and `a -> b <-> c` in different ways, and no input is at hand to tell. */
export function refuseAmbiguity(expression: Expression): void {
  const isBare = (part: Expression, op: string): boolean => part.op === op && !part.isEnclosed;
  const doubtful = partsOf(expression).find(
    (part) =>
      (isComparison(part) && isBare(part.args[0], '!')) ||
      (part.op === '->' && part.args.some((arg) => isBare(arg, '<->'))),
  );
  if (doubtful) throw unprintable(`the meaning of {${doubtful.text}} depends on the input`, 'add parentheses');
}
