import {
  fold,
  InputError,
  isAtom,
  isConnective,
  isInputError,
  make,
  type Formula,
  type Term as Side,
} from '@tensekit/syntax';
import { parseExpression } from '../syntax/expressions';
import { tidyText } from '../syntax/tokens';
import type { Expression } from '../syntax/tree';
import { FALSE, TRUE } from '../terms/term';
import { BOOLEAN } from '../terms/types';
import type { Elaborator } from './elaborate';
import type { Group, Member } from './entities';
import { binary, negation } from './operators';
import { junctionOf, valueOf, type Value } from './values';

const PLAIN_NAME = /^[A-Za-z_]\w*(\.[A-Za-z_]\w*)*$/;
const NOWHERE = { source: { name: 'formula', text: '' }, start: 0, end: 0 };
const CONNECTIVES = new Map(
  Object.entries({ '&': 'and', '|': 'or', '->': 'implies', '<->': 'iff', xnor: 'iff', xor: 'iff' }),
);

const atomNamed = (text: string): Formula => make(PLAIN_NAME.test(text) ? 'atom' : 'native', [], { name: text });

/** A condition's Boolean structure, with nothing simplified. */
function skeletonOf(expression: Expression): Formula {
  const { kind, text, args, operators = [] } = expression;
  if (kind === 'boolean') return make(text.toLowerCase());
  if (kind === 'unary' && text === '!') return make('not', [skeletonOf(args[0])]);
  if (kind !== 'chain' || !operators.every((operator) => CONNECTIVES.has(operator)))
    return atomNamed(tidyText(expression));
  return args.map(skeletonOf).reduce((left, right, i) => {
    const joined = make(CONNECTIVES.get(operators[i - 1]) ?? '', [left, right]);
    return operators[i - 1] === 'xor' ? make('not', [joined]) : joined;
  });
}

/** A definition that nothing uses may be faulty. */
function readable(test: () => boolean): boolean {
  try {
    return test();
  } catch (error) {
    if (!isInputError(error)) throw error;
    return false;
  }
}

/** Gives the atoms of formulas their meaning: each is an SMV expression in `main`. */
export class Atoms {
  private readonly byText = new Map<string, Value>();

  constructor(
    private readonly elaborator: Elaborator,
    private readonly main: Group,
  ) {}

  /** The atom for an expression in the file's own specifications. */
  declare(text: string, value: Value): Formula {
    if (!this.byText.has(text)) this.byText.set(text, value);
    return atomNamed(text);
  }

  /** The atom as a Boolean formula of smaller ones; itself if those mean nothing in `main`. */
  split(atom: Formula): Formula {
    try {
      const skeleton = skeletonOf(parseExpression({ name: 'formula', text: this.textOf(atom) }));
      this.meaningOf(skeleton);
      return skeleton;
    } catch (error) {
      if (!isInputError(error)) throw error;
      return atom;
    }
  }

  /** The meaning of a propositional formula. */
  meaningOf(formula: Formula): Value {
    return fold<Value>(formula, (node, operands) =>
      isConnective(node) ? this.connective(node, operands) : this.atom(node),
    );
  }

  /** The names in `main` that are conditions, but not variables. */
  defined(): string[] {
    const isCondition = (member: Member): boolean => {
      const entity = member.get();
      return entity.kind === 'value' && entity.type.kind === 'boolean' && !entity.variable && !entity.term.isSet;
    };
    return [...this.main.members].filter(([, member]) => readable(() => isCondition(member))).map(([name]) => name);
  }

  condition(text: string): Value {
    return this.byText.get(text) ?? this.elaborator.condition(parseExpression({ name: 'formula', text }), this.main);
  }

  private connective({ op }: Formula, operands: readonly Value[]): Value {
    const site = this.elaborator.site(NOWHERE);
    if (op === 'and' || op === 'or') return junctionOf(op === 'and' ? '&' : '|', operands);
    if (op === 'not') return negation(operands[0], site);
    if (op === 'implies' || op === 'iff') return binary(op === 'iff' ? '<->' : '->', operands[0], operands[1], site);
    return valueOf(BOOLEAN, op === 'true' ? TRUE : FALSE);
  }

  private atom(atom: Formula): Value {
    if (!isAtom(atom) || atom.op === 'defined') {
      throw new InputError({
        code: 'no-values',
        message: 'this has no meaning in a state of an SMV model',
        about: atom,
      });
    }
    try {
      return this.condition(this.textOf(atom));
    } catch (error) {
      if (!isInputError(error)) throw error;
      const [{ code, message, hint }] = error.diagnostics;
      throw new InputError({ code: code === 'unknown-name' ? 'unknown-atom' : code, message, hint, about: atom });
    }
  }

  private textOf({ name = '', left, relation, right }: Formula): string {
    if (!left || !right) return name;
    return `${this.sideText(left, right)} ${relation} ${this.sideText(right, left)}`;
  }

  /** Formulas have `true` and plain numbers where SMV has `TRUE` and word constants. */
  private sideText(side: Side, other: Side): string {
    const { kind, text } = side;
    if ((text === 'true' || text === 'false') && this.elaborator.symbols.find(text) === undefined)
      return text.toUpperCase();
    if (kind !== 'number' || other.kind !== 'name' || !/^-?\d+$/.test(text)) return text;
    const { type } = this.elaborator.value(parseExpression({ name: 'formula', text: other.text }), this.main);
    if (type.kind !== 'word') return text;
    const [value, half] = [BigInt(text), 1n << BigInt(type.width - 1)];
    if (type.signed ? value < -half || value >= half : value < 0n || value >= 2n * half) {
      throw new InputError({ code: 'unknown-value', message: `${text} is not a value of "${other.text}"` });
    }
    return text.replace(/\d/, `0${type.signed ? 's' : 'u'}d${type.width}_$&`);
  }
}
