import { formatBound } from './duration';
import type { Formula, Term } from './formula';
import { CONSTANTS, grammarOf, type Grammar } from './grammar';
import { isWord } from './letters';
import type { InfixOperator, Operator, PrefixOperator } from './operators';
import { NAME } from './scanner';
import { printTest } from './term-printer';
import { subformulas } from './traverse';

/** How tightly a printed formula holds together. Infix operators lie between `BINDER` and `PREFIX`. */
const BINDER = 0;
const PREFIX = 100;
const COMPARISON = 101;
const TIGHT = 102;

/** Names that some logic reads as operators. They are always quoted, so the text means the same under every table. */
const OPERATOR_LIKE = /^(?:[AEFGX]+|[URWSTYZOH]|WX)(?:\[|$)/;

const DURATION = /^-?(?:\d+(?:\.\d+)?(?:[num]?s|[mhd]))+$/;

interface Printed {
  readonly text: string;
  readonly level: number;
}

const quote = (text: string, mark: string): string =>
  mark + text.replaceAll('\\', '\\\\').replaceAll(mark, `\\${mark}`) + mark;

const atLeast = ({ text, level }: Printed, wanted: number): string => (level >= wanted ? text : `(${text})`);

function spell(operator: PrefixOperator | InfixOperator, { strict, bound, count }: Formula): string {
  const repeats = count === undefined ? '' : `^${count}`;
  return operator.spellings[0] + (strict ? '+' : '') + (bound ? formatBound(bound) : '') + repeats;
}

class Printer {
  private readonly printed = new Map<Formula, Printed>();
  private readonly variables: ReadonlySet<string | undefined>;
  private readonly nodes: readonly Formula[];

  constructor(
    private readonly root: Formula,
    private readonly grammar: Grammar,
  ) {
    this.nodes = subformulas(root);
    this.variables = new Set([...root.free, ...this.nodes.map((node) => node.binds)]);
  }

  text(): string {
    for (const node of this.nodes) this.printed.set(node, this.leaf(node) ?? this.application(node));
    return this.of(this.root).text;
  }

  private of(formula: Formula): Printed {
    return this.printed.get(formula) as Printed;
  }

  private name(name: string, mark: string): string {
    NAME.lastIndex = 0;
    const plain = NAME.exec(name)?.[0] === name && !this.variables.has(name.split('.')[0]);
    const reserved = CONSTANTS.has(name) || OPERATOR_LIKE.test(name) || this.grammar.reserves(name.split('[')[0]);
    return plain && !reserved ? name : quote(name, mark);
  }

  private term(term: Term | undefined, onRight: boolean): string {
    if (!term || term.kind === 'number') return term?.text ?? '';
    if (term.kind === 'text') return quote(term.text, '"');
    if (term.kind === 'field') return `${term.variable}.${this.name(term.text, '`')}`;
    return onRight && (CONSTANTS.has(term.text) || DURATION.test(term.text)) ? term.text : this.name(term.text, '`');
  }

  private leaf({ op, name = '', left, relation, right, test, args }: Formula): Printed | undefined {
    if (test) {
      const text = printTest(test, {
        term: (term) => this.term(term, true),
        filter: (index) => this.of(args[index]).text,
      });
      return { text, level: COMPARISON };
    }
    if (op === 'true' || op === 'false') return { text: op, level: TIGHT };
    if (op === 'atom') return { text: this.name(name, '"'), level: TIGHT };
    if (op === 'native') return { text: `{${name}}`, level: TIGHT };
    if (op !== 'compare') return undefined;
    return { text: `${this.term(left, false)} ${relation} ${this.term(right, true)}`, level: COMPARISON };
  }

  private application(node: Formula): Printed {
    const operator = this.grammar.byOp.get(node.op);
    const operands = node.args.map((arg) => this.of(arg));
    switch (operator?.form) {
      case 'prefix':
        return this.prefix(operator, node);
      case 'infix':
        return this.infix(operator, node);
      case 'binder': {
        const [spelling] = operator.spellings;
        const gap = isWord(spelling) ? ' ' : '';
        return { text: `${spelling}${gap}${node.binds ?? node.variables?.[0]}. ${operands[0].text}`, level: BINDER };
      }
      case 'call': {
        const inside = node.name === undefined ? node.count : this.name(node.name, '`');
        return {
          text: `${operator.spellings[0]}(${inside ?? operands.map(({ text }) => text).join(', ')})`,
          level: TIGHT,
        };
      }
      case 'custom': {
        const text = operator.print?.(node, { tight: (operand) => atLeast(this.of(operand), TIGHT) }) ?? '';
        return { text, level: node.args.length || !text.includes(' ') ? TIGHT : COMPARISON };
      }
      default:
        throw new Error(`no installed logic can print the operator ${node.op}`);
    }
  }

  private prefix(operator: PrefixOperator, node: Formula): Printed {
    const spelling = spell(operator, node);
    const operand = this.of(node.args[0]);
    const gap = isWord(spelling) || node.count !== undefined ? ' ' : '';
    // `!x = 1` parses as meant, but reads badly.
    const text = operand.level === COMPARISON ? `(${operand.text})` : atLeast(operand, PREFIX);
    return { text: spelling + gap + text, level: PREFIX };
  }

  private infix(operator: InfixOperator, node: Formula): Printed {
    const { precedence } = operator;
    const chains = node.op === 'implies';
    const parts = node.args.map((arg, i) => atLeast(this.of(arg), chains && i > 0 ? precedence : precedence + 1));
    // Concatenation keeps shared text shared until the end, where `join` would copy it at each level.
    const separator = ` ${spell(operator, node)} `;
    return { text: parts.reduce((text, part) => text + separator + part), level: precedence };
  }
}

/** A formula's text, which `parse` reads back as the same formula. Shared subformulas are written out each time. */
export function print(formula: Formula, operators: readonly Operator[] = []): string {
  return new Printer(formula, grammarOf(operators)).text();
}
