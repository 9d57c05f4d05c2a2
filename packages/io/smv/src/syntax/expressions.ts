import type { SourceText } from '@tensekit/syntax';
import { beyondLimit, MAX_NESTING } from '../limits';
import { Tokens } from './tokens';
import { errorAt, type Expression, type ExpressionKind, type Span, type SpecKind, type StepBound } from './tree';

const words = (text: string): ReadonlySet<string> => new Set(text.split(' '));

export const SECTIONS = words(
  'MODULE VAR IVAR FROZENVAR DEFINE MDEFINE CONSTANTS ASSIGN INIT INVAR TRANS FAIRNESS JUSTICE COMPASSION ISA ' +
    'SPEC CTLSPEC LTLSPEC INVARSPEC PSLSPEC COMPUTE',
);
const RESERVED = words('case esac mod union in xor xnor TRUE FALSE IN process array of boolean');
const CTL_PREFIXES = words('EX AX EF AF EG AG EBF ABF EBG ABG A E');
const LTL_PREFIXES = words('X F G Y Z O H');

/** From the loosest to the tightest. */
const LEVELS = [
  '->',
  '<->',
  '?',
  '| xor xnor',
  '&',
  'U V S T',
  '= != < > <= >=',
  'in',
  'union',
  '..',
  '<< >>',
  '+ -',
  '* / mod',
  '::',
];
const LEVEL_OF = new Map(LEVELS.flatMap((level, i) => level.split(' ').map((operator) => [operator, i] as const)));
const levelOf = (operator: string): number => LEVEL_OF.get(operator) ?? -1;
const [IMPLIES, CONDITIONAL, UNTIL, COMPARISON, SHIFT] = ['->', '?', 'U', '=', '<<'].map(levelOf);

/** Reads expressions by precedence climbing. Outside a specification, the temporal letters are plain names. */
export class ExpressionParser {
  private logic?: SpecKind;
  private depth = 0;

  constructor(readonly tokens: Tokens) {}

  specification(logic: SpecKind): Expression {
    this.logic = logic;
    const body = this.expression();
    this.logic = undefined;
    return body;
  }

  expression(loosest = 0): Expression {
    const first = this.tokens.current;
    this.enter();
    let left = this.operand();
    for (let level = this.nextLevel(); level >= loosest; level = this.nextLevel())
      left = this.infix(first, left, level);
    this.leave();
    return left;
  }

  /** An end of a range. */
  arithmetic(): Expression {
    return this.expression(SHIFT);
  }

  seesName(): boolean {
    const { kind, text } = this.tokens.current;
    return kind === 'name' && !SECTIONS.has(text) && !RESERVED.has(text);
  }

  name(): Expression {
    if (!this.seesName()) throw this.tokens.unexpected('a name');
    return this.leaf('name');
  }

  /** A name with its members and indices. */
  reference(): Expression {
    return this.suffixes(this.tokens.current, this.name());
  }

  /** Items between commas, up to and with `close`. */
  list(close: string, item?: () => Expression): Expression[] {
    const items: Expression[] = [];
    if (close === ')' && this.tokens.accept(close)) return items;
    do items.push(item ? item() : this.expression());
    while (this.tokens.accept(','));
    this.tokens.expect(close);
    return items;
  }

  enter(): void {
    if (++this.depth > MAX_NESTING) throw beyondLimit(this.tokens.current, 'the nesting', MAX_NESTING);
  }

  leave(): void {
    this.depth--;
  }

  private node(
    kind: ExpressionKind,
    first: Span,
    text: string,
    args: Expression[],
    extra?: Partial<Expression>,
  ): Expression {
    const { source, start, end } = this.tokens.spanFrom(first);
    const isTemporal = kind === 'temporal' || args.some((arg) => arg.isTemporal);
    return { kind, text, args, source, start, end, isTemporal, operators: extra?.operators, bound: extra?.bound };
  }

  private leaf(kind: ExpressionKind): Expression {
    const token = this.tokens.take();
    return this.node(kind, token, token.text, []);
  }

  private nextLevel(): number {
    const level = levelOf(this.tokens.current.text);
    return level === UNTIL && this.logic !== 'ltl' ? -1 : level;
  }

  private infix(first: Span, left: Expression, level: number): Expression {
    if (level === CONDITIONAL) return this.conditional(first, left);
    if (level === UNTIL) {
      const { text } = this.tokens.take();
      const bound = this.interval();
      return this.node('temporal', first, text, [left, this.expression(level + 1)], { bound });
    }
    const args = [left];
    const operators: string[] = [];
    while (this.nextLevel() === level) {
      operators.push(this.tokens.take().text);
      args.push(this.expression(level === IMPLIES ? level : level + 1));
    }
    return this.node('chain', first, '', args, { operators });
  }

  private conditional(first: Span, condition: Expression): Expression {
    this.tokens.expect('?');
    const value = this.expression();
    const otherwise = this.node('boolean', this.tokens.current, 'TRUE', []);
    this.tokens.expect(':');
    return this.node('case', first, '', [condition, value, otherwise, this.expression(CONDITIONAL)]);
  }

  private operand(): Expression {
    const first = this.tokens.current;
    if (CTL_PREFIXES.has(first.text) || LTL_PREFIXES.has(first.text)) {
      const own = CTL_PREFIXES.has(first.text) ? 'ctl' : 'ltl';
      if (this.logic === own) return own === 'ctl' ? this.ctlOperator() : this.ltlOperator();
      this.refuseMisplacedOperator(own);
    }
    if (first.text !== '!' && first.text !== '-' && first.text !== '+') return this.suffixes(first, this.primary());
    this.tokens.take();
    return this.node('unary', first, first.text, [this.expression(LEVELS.length)]);
  }

  private refuseMisplacedOperator(logic: 'ctl' | 'ltl'): void {
    const { kind, text } = this.tokens.following();
    const startsOperand = text === '(' || text === '!' || (kind === 'name' && levelOf(text) < 0 && !SECTIONS.has(text));
    if (!startsOperand) return;
    const name = logic.toUpperCase();
    const message = `${this.tokens.current.text} is an operator of ${name}, which cannot be used here`;
    throw errorAt(this.tokens.current, 'syntax', message, `it belongs in ${logic === 'ctl' ? 'a' : 'an'} ${name}SPEC`);
  }

  private ltlOperator(): Expression {
    const first = this.tokens.take();
    const bound = 'FGOH'.includes(first.text) ? this.interval() : undefined;
    return this.node('temporal', first, first.text, [this.expression(COMPARISON)], { bound });
  }

  private ctlOperator(): Expression {
    const first = this.tokens.take();
    if (first.text.length > 1) {
      const bound = first.text.includes('B') ? this.stepRange() : undefined;
      return this.node('temporal', first, first.text.replace('B', ''), [this.expression(COMPARISON)], { bound });
    }
    this.tokens.expect('[');
    const left = this.expression();
    const bound = this.tokens.accept('BU') ? this.stepRange() : undefined;
    if (!bound) this.tokens.expect('U');
    const right = this.expression();
    this.tokens.expect(']');
    return this.node('temporal', first, `${first.text}U`, [left, right], { bound });
  }

  private stepRange(): StepBound {
    const end = (): Expression => (this.tokens.current.kind === 'number' ? this.leaf('number') : this.name());
    const from = end();
    this.tokens.expect('..');
    return { from, to: end() };
  }

  private interval(): StepBound | undefined {
    if (!this.tokens.accept('[')) return undefined;
    const from = this.expression();
    this.tokens.expect(',');
    const to = this.tokens.accept('+oo') ? undefined : this.expression();
    this.tokens.expect(to ? ']' : ')');
    return { from, to };
  }

  private primary(): Expression {
    const { tokens } = this;
    const first = tokens.current;
    if (first.kind === 'number' || first.kind === 'word') return this.leaf(first.kind);
    if (first.text === 'TRUE' || first.text === 'FALSE') return this.leaf('boolean');
    if (tokens.accept('(')) {
      const inner = this.expression();
      tokens.expect(')');
      return inner;
    }
    if (tokens.accept('{')) return this.node('set', first, '', this.list('}'));
    if (tokens.accept('[')) return this.node('array', first, '', this.list(']'));
    if (tokens.accept('case')) return this.node('case', first, '', this.branches());
    if (!this.seesName()) throw tokens.unexpected('an expression');
    const name = this.name();
    return tokens.accept('(') ? this.node('call', first, name.text, this.list(')')) : name;
  }

  private branches(): Expression[] {
    const args: Expression[] = [];
    do {
      if (SECTIONS.has(this.tokens.current.text)) throw this.tokens.unexpected('"esac"');
      args.push(this.expression());
      this.tokens.expect(':');
      args.push(this.expression());
      this.tokens.expect(';');
    } while (!this.tokens.accept('esac'));
    return args;
  }

  private suffixes(first: Span, base: Expression): Expression {
    const { tokens } = this;
    const outer = this.depth;
    let result = base;
    for (; tokens.sees('.') || tokens.sees('['); this.enter()) {
      if (tokens.take().text === '.') {
        if (result.kind === 'number') throw errorAt(result, 'syntax', 'SMV has whole numbers only');
        const member = tokens.current.kind === 'number' ? this.leaf('number') : this.name();
        result = this.node('member', first, member.text, [result]);
        continue;
      }
      const args = [result, this.expression()];
      if (tokens.accept(':')) args.push(this.expression());
      tokens.expect(']');
      result = this.node(args.length === 2 ? 'index' : 'bits', first, '', args);
    }
    this.depth = outer;
    return result;
  }
}

/** A text that is one expression and nothing else. */
export function parseExpression(source: SourceText): Expression {
  const tokens = new Tokens(source);
  const expression = new ExpressionParser(tokens).expression();
  if (tokens.current.kind !== 'end') throw tokens.unexpected('an operator');
  return expression;
}
