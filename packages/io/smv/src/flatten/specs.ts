import type { EmbeddedProperty, Run } from '@tensekit/kernel';
import {
  allOf,
  and,
  anyOf,
  FALSE,
  iff,
  implies,
  isInputError,
  make,
  not,
  or,
  TRUE,
  type Formula,
} from '@tensekit/syntax';
import { beyondLimit, MAX_STEP_BOUND } from '../limits';
import { ExpressionParser } from '../syntax/expressions';
import { respellPsl } from '../syntax/psl';
import { tidyText, Tokens } from '../syntax/tokens';
import {
  locationOf,
  plainName,
  textOf,
  type DeclarationOf,
  type Expression,
  type Span,
  type SpecKind,
} from '../syntax/tree';
import { INPUT, NEXT } from '../terms/term';
import type { Atoms } from './atoms';
import { forbid, type Elaborator } from './elaborate';
import { memberName, type Group } from './entities';
import type { Placed } from './instantiate';
import { typeError } from './values';

type Unary = (operand: Formula) => Formula;

const prefix =
  (op: string): Unary =>
  (operand): Formula =>
    make(op, [operand]);

function repeat(times: number, step: Unary, start: Formula): Formula {
  let formula = start;
  for (let i = 0; i < times; i++) formula = step(formula);
  return formula;
}

/** Translates the specifications of one instance. What has no temporal operator in it becomes one atom. */
class Translator {
  constructor(
    private readonly logic: SpecKind,
    private readonly scope: Group,
    private readonly elaborator: Elaborator,
    private readonly atoms: Atoms,
  ) {}

  formula(expression: Expression): Formula {
    if (!expression.isTemporal) return this.atom(expression);
    const { kind, text, args, operators = [] } = expression;
    const operands: Formula[] = [];
    const isLogical =
      kind === 'chain' ? operators.every((operator) => CONNECTIVES.has(operator)) : kind === 'unary' && text === '!';
    if (!isLogical && kind !== 'temporal' && kind !== 'case')
      throw typeError(expression, 'a temporal formula cannot be used as a value');
    for (const arg of args) operands.push(this.formula(arg));
    if (kind === 'temporal') return this.temporal(expression, operands);
    if (kind === 'case') return this.branches(expression, operands);
    return kind === 'unary' ? not(operands[0]) : connect(operators, operands);
  }

  /** The text with each name spelled as it is from `main`. */
  fullText(expression: Expression): string {
    if (!this.scope.name) return tidyText(expression);
    const spellings = new Map<number, string>();
    for (const stack = [expression]; stack.length;) {
      const part = stack.pop() ?? expression;
      if (part.kind === 'name') spellings.set(part.start, this.fullName(part.text));
      for (const arg of part.args) stack.push(arg);
    }
    return tidyText(expression, (token) => spellings.get(token.start));
  }

  private fullName(name: string): string {
    const { scope } = this;
    if (name === 'self') return scope.name ?? name;
    const isConstant = this.elaborator.symbols.find(name) !== undefined;
    const member = scope.members.get(name) ?? (name === 'running' ? scope.process?.members.get(name) : undefined);
    if (!member || (name === 'running' && isConstant)) return name;
    const actual = member.isParameter ? member.get() : undefined;
    if (actual?.kind === 'value') return actual.variable?.name ?? member.name;
    return actual && actual.kind !== 'selection' && actual.name ? actual.name : member.name;
  }

  private atom(expression: Expression): Formula {
    if (expression.kind === 'boolean') return expression.text === 'TRUE' ? TRUE : FALSE;
    const value = this.elaborator.condition(expression, this.scope);
    if (this.logic === 'ctl') forbid(NEXT | INPUT, [value.term, value.fault], 'a CTL specification', expression);
    return this.atoms.declare(this.fullText(expression), value);
  }

  private branches(expression: Expression, operands: readonly Formula[]): Formula {
    if (operands[operands.length - 2] !== TRUE)
      throw typeError(expression, 'a case with temporal operators must end in a branch for TRUE');
    let formula = operands[operands.length - 1];
    for (let i = operands.length - 4; i >= 0; i -= 2)
      formula = or(and(operands[i], operands[i + 1]), and(not(operands[i]), formula));
    return formula;
  }

  private temporal(expression: Expression, operands: readonly Formula[]): Formula {
    const { text, bound } = expression;
    const op = text === 'V' ? 'R' : text.slice(-1);
    const quantify = text.length === 2 ? prefix(text[0]) : (formula: Formula): Formula => formula;
    const unbounded = (args: readonly Formula[]): Formula => quantify(make(op, args));
    if (!bound) return unbounded(operands);
    const [from, to] = this.elaborator.ends(bound.from, bound.to ?? bound.from, this.scope);
    if (from < 0) throw typeError(bound.from, 'a bound cannot be negative');
    if (to > MAX_STEP_BOUND) throw beyondLimit(bound.to ?? bound.from, 'this bound', MAX_STEP_BOUND);

    // `a U[l,u] b` unrolls into l steps of `a & X …` around u - l steps of `b | a & X …`. `V`, `G` and `H` are dual.
    const isUniversal = 'GHRT'.includes(op);
    const [needs, suffices] = isUniversal ? [or, and] : [and, or];
    const move = prefix('OS'.includes(op) ? 'Y' : 'HT'.includes(op) ? 'Z' : 'X');
    const [meanwhile, goal] = operands.length === 2 ? operands : [isUniversal ? FALSE : TRUE, operands[0]];
    const wait = (rest: Formula): Formula => needs(meanwhile, quantify(move(rest)));
    const window = bound.to ? repeat(to - from, (rest) => suffices(goal, wait(rest)), goal) : unbounded(operands);
    return repeat(from, wait, window);
  }
}

const differ = (a: Formula, b: Formula): Formula => not(iff(a, b));
const CONNECTIVES = new Map<string, (a: Formula, b: Formula) => Formula>(
  Object.entries({ '&': and, '|': or, '->': implies, '<->': iff, xnor: iff, '=': iff, xor: differ, '!=': differ }),
);

function connect(operators: readonly string[], operands: readonly Formula[]): Formula {
  if (operators.every((operator) => operator === '&')) return allOf(operands);
  if (operators.every((operator) => operator === '|')) return anyOf(operands);
  return operands.reduce((left, right, i) => CONNECTIVES.get(operators[i - 1])?.(left, right) ?? left);
}

type Spec = DeclarationOf<'spec' | 'deferred'>;
type Meaning = Pick<EmbeddedProperty, 'formula' | 'logic' | 'semantics' | 'unchecked'>;
type TranslatorFor = (logic: SpecKind) => Translator;

function pslMeaning({ source, start, end }: Span, translator: TranslatorFor): Meaning {
  const { logic, text } = respellPsl(new Tokens(source, start), end);
  const body = new ExpressionParser(new Tokens({ name: source.name, text })).specification(logic);
  return { formula: translator(logic).formula(body), logic };
}

function delayMeaning({ source, start, end }: Span, translator: TranslatorFor): Meaning {
  const tokens = new Tokens(source, start);
  const parser = new ExpressionParser(tokens);
  if (!tokens.sees('MIN') && !tokens.sees('MAX')) throw tokens.unexpected('MIN or MAX');
  const { text: op } = tokens.take();
  tokens.expect('[');
  const ends = [',', ']'].map((separator) => {
    const condition = parser.specification('ctl');
    tokens.expect(separator);
    return translator('ctl').formula(condition);
  });
  if (tokens.current.kind !== 'end' && tokens.current.start < end) throw tokens.unexpected('the end of the spec');
  return { formula: make(op, ends), logic: 'delay' };
}

function deferredMeaning(
  { logic, keyword, body }: DeclarationOf<'deferred'>,
  translator: TranslatorFor,
  run: Run,
): Meaning {
  try {
    return (logic === 'psl' ? pslMeaning : delayMeaning)(body, translator);
  } catch (error) {
    if (!isInputError(error)) throw error;
    const message = `this ${textOf(keyword)} is not checked: ${error.diagnostics[0].message}`;
    run.warn({ code: 'skipped-spec', message, location: locationOf(keyword) });
    return { formula: TRUE, logic: 'ltl', unchecked: message };
  }
}

function meaningOf(spec: Spec, translator: TranslatorFor, run: Run): Meaning {
  if (spec.kind === 'deferred') return deferredMeaning(spec, translator, run);
  const { logic, body } = spec;
  const formula = translator(logic).formula(body);
  return logic === 'invar'
    ? { formula: make('G', [formula]), logic: 'ltl', semantics: 'reachable' }
    : { formula, logic };
}

/** The properties that the specifications state. One without a name is called by its kind and its place in it. */
export function propertiesOf(
  specs: readonly Placed<Spec>[],
  elaborator: Elaborator,
  atoms: Atoms,
  run: Run,
): EmbeddedProperty[] {
  const counts = { ctl: 0, ltl: 0, invar: 0, psl: 0, compute: 0 };
  return specs.map(({ declaration, scope: home }) => {
    const { logic, body, name, context } = declaration;
    const translator: TranslatorFor = (kind) => {
      const scope = context ? elaborator.entity(context, home) : home;
      if (scope.kind !== 'instance') throw typeError(context ?? body, 'IN takes a module instance');
      return new Translator(kind, scope, elaborator, atoms);
    };
    const meaning = meaningOf(declaration, translator, run);
    const place = context ? plainName(context) : home.name;
    counts[logic]++;
    return {
      name: name ? memberName(home, plainName(name)) : `${logic}_${counts[logic]}`,
      kind: logic,
      text:
        declaration.kind === 'spec'
          ? translator(declaration.logic).fullText(declaration.body)
          : tidyText(body) + (place ? ` IN ${place}` : ''),
      location: locationOf(body),
      ...meaning,
    };
  });
}
