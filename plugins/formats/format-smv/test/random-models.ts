// Random models, each as SMV text and as plain functions that say what the text means.
import fc from 'fast-check';
import type { Values } from './read';

type Value = Values[string];
type Kind = 'boolean' | 'integer' | 'enum';

/** Thrown where an expression has no value. */
export const UNDEFINED = new Error('no value');

/** `meaning` reads a variable by its name, and its next value by `next(name)`. */
export interface Expression<T = Value> {
  readonly text: string;
  readonly meaning: (values: Values) => T;
}

export interface Variable {
  readonly name: string;
  readonly type: string;
  readonly kind: Kind;
  readonly values: readonly Value[];
}

const range = (low: number, high: number) => Array.from({ length: high - low + 1 }, (_, i) => low + i);
const STATE: readonly Variable[] = [
  { name: 'a', type: 'boolean', kind: 'boolean', values: [false, true] },
  { name: 'm', type: '{red, 2, blue, 0, 5}', kind: 'enum', values: ['red', 2, 'blue', 0, 5] },
  { name: 'x', type: '-1..1', kind: 'integer', values: range(-1, 1) },
  { name: 'y', type: '0..17', kind: 'integer', values: range(0, 17) },
  { name: 'b', type: 'boolean', kind: 'boolean', values: [false, true] },
  { name: 'z', type: '{0, 1, 3, 4, 7}', kind: 'integer', values: [0, 1, 3, 4, 7] },
];
const INPUT: Variable = { name: 'i', type: '0..2', kind: 'integer', values: range(0, 2) };
const advanced = (variable: Variable): Variable => ({ ...variable, name: `next(${variable.name})` });

export function attempt<T>(expression: Expression<T>, values: Values): T | undefined {
  try {
    return expression.meaning(values);
  } catch (error) {
    if (error !== UNDEFINED) throw error;
    return undefined;
  }
}

function fail(): never {
  throw UNDEFINED;
}

const literal = (value: Value): Expression => ({
  text: typeof value === 'boolean' ? String(value).toUpperCase() : `${value}`,
  meaning: () => value,
});
const reference = ({ name }: Variable): Expression => ({ text: name, meaning: (values) => values[name] });

function junction(operator: '&' | '|', parts: Expression[]): Expression {
  const settling = operator === '|';
  return {
    text: `(${parts.map(({ text }) => text).join(` ${operator} `)})`,
    meaning(values) {
      const results = parts.map((part) => attempt(part, values));
      return results.includes(settling) ? settling : results.includes(undefined) ? fail() : !settling;
    },
  };
}

const OPERATORS: Record<string, (a: number, b: number) => Value> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b + 0,
  '/': (a, b) => (b === 0 ? fail() : Math.trunc(a / b) + 0),
  mod: (a, b) => (b === 0 ? fail() : (a % b) + 0),
  '=': (a, b) => a === b,
  '<->': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  xor: (a, b) => a !== b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
};

const binary = (a: Expression, operator: string, b: Expression): Expression => ({
  text: `(${a.text} ${operator} ${b.text})`,
  meaning: (values) => OPERATORS[operator](a.meaning(values) as number, b.meaning(values) as number),
});
const not = (a: Expression): Expression => ({ text: `(!${a.text})`, meaning: (values) => !a.meaning(values) });

/** Builds expressions from a stream of random numbers, which fast-check can shrink. */
class Builder {
  private at = 0;
  constructor(private readonly dice: readonly number[]) {}

  roll = (sides: number) => (this.dice[this.at++] ?? 0) % sides;
  pick = <T>(items: readonly T[]): T => items[this.roll(items.length)];
  some = <T>(least: number, most: number, make: () => T): T[] =>
    Array.from({ length: least + this.roll(most - least + 1) }, make);

  expression(kind: Kind, scope: readonly Variable[], depth: number): Expression {
    const sub = (of: Kind) => this.expression(of, scope, depth - 1);
    const form = depth <= 0 ? 0 : this.roll(10);
    if (form === 1) return this.branches(scope, depth, () => sub(kind));
    if (form === 0 || kind === 'enum') {
      const fitting = scope.filter((variable) => variable.kind === kind);
      if (fitting.length && this.roll(3)) return reference(this.pick(fitting));
      return literal(
        this.pick<Value>({ boolean: [true, false], integer: [1, 0, 2, 3, 7], enum: ['red', 'blue'] }[kind]),
      );
    }
    if (kind === 'boolean') return this.condition(form, scope, depth);
    if (form > 2) return binary(sub(kind), this.pick(['+', '+', '+', '-', '-', '*', '/', 'mod']), sub(kind));
    const parts = this.some(1, 3, () => sub('boolean'));
    return {
      text: `count(${parts.map(({ text }) => text).join()})`,
      meaning: (values) => parts.filter((part) => part.meaning(values)).length,
    };
  }

  private condition(form: number, scope: readonly Variable[], depth: number): Expression {
    const sub = (of: Kind) => this.expression(of, scope, depth - 1);
    if (form === 2) return not(sub('boolean'));
    if (form <= 4)
      return junction(
        form === 3 ? '&' : '|',
        this.some(2, 3, () => sub('boolean')),
      );
    if (form === 5) return binary(sub('boolean'), this.pick(['<->', 'xor']), sub('boolean'));
    if (form === 6) return binary(sub('integer'), this.pick(['=', '!=', '<', '<=', '>', '>=']), sub('integer'));
    return scope.length ? this.update(this.pick(scope), scope, depth - 1) : literal(true);
  }

  /** What a rule says of one variable. */
  update(variable: Variable, scope: readonly Variable[], depth: number): Expression {
    const form = this.roll(4);
    if (form === 0 && variable.kind === 'integer')
      return binary(reference(variable), this.pick(['<', '>=', '<=']), this.expression('integer', scope, depth));
    if (form !== 1) return binary(reference(variable), '=', this.expression(variable.kind, scope, depth));
    const set = this.set(variable, scope, depth);
    return {
      text: `(${variable.name} in ${set.text})`,
      meaning: (values) => set.meaning(values).includes(values[variable.name]),
    };
  }

  private branches<T>(scope: readonly Variable[], depth: number, value: () => Expression<T>): Expression<T> {
    const arms = this.some(1, 3, () => ({ condition: this.expression('boolean', scope, depth - 1), value: value() }));
    const subject = scope.find(({ values }) => values.length === 3);
    if (subject && this.roll(3) === 1) {
      const table = subject.values.slice(this.roll(2)).map((key) => binary(reference(subject), '=', literal(key)));
      arms.splice(0, arms.length, ...table.map((condition) => ({ condition, value: value() })));
    }
    if (this.roll(8) < 7) arms.push({ condition: literal(true), value: value() });
    return {
      text: `case ${arms.map((arm) => `${arm.condition.text} : ${arm.value.text};`).join(' ')} esac`,
      meaning: (values) => (arms.find(({ condition }) => condition.meaning(values)) ?? fail()).value.meaning(values),
    };
  }

  set(variable: Variable, scope: readonly Variable[], depth: number): Expression<Value[]> {
    const form = this.roll(depth > 0 ? 6 : 4);
    if (form === 5) return this.branches(scope, depth, () => this.set(variable, scope, depth - 1));
    if (form === 4) {
      const parts = this.some(2, 3, () => this.set(variable, scope, depth - 1));
      return {
        text: `{${parts.map(({ text }) => text).join()}}`,
        meaning: (values) => parts.flatMap((part) => part.meaning(values)),
      };
    }
    if (form === 3 && variable.kind === 'integer') return { text: '0..1', meaning: () => [0, 1] };
    const single =
      form === 0 && variable.kind !== 'enum'
        ? literal(this.pick(variable.values))
        : this.expression(variable.kind, scope, depth);
    return { text: single.text, meaning: (values) => [single.meaning(values)] };
  }

  /** An assignment as the constraint that it stands for. */
  assignment(variable: Variable, scope: readonly Variable[]): Expression {
    const set = this.set(variable, scope, 2);
    const meaning = (values: Values) => {
      const allowed = set.meaning(values);
      return allowed.every((value) => variable.values.includes(value))
        ? allowed.includes(values[variable.name])
        : fail();
    };
    return { text: set.text, meaning };
  }

  transition(now: readonly Variable[], next: readonly Variable[]): Expression {
    const scope = [...now, ...next];
    const rule = () =>
      junction('&', [
        this.expression('boolean', now, 1),
        ...this.some(1, 3, () => this.update(this.pick(next), scope, 1)),
      ]);
    const form = this.roll(5);
    if (form === 0) return junction('|', this.some(2, 4, rule));
    if (form === 1) return this.branches(now, 2, rule);
    if (form === 2) return junction('|', [binary(reference(INPUT), '=', literal(this.roll(3))), rule()]);
    return this.expression('boolean', scope, 3);
  }
}

export interface RandomModel {
  readonly text: string;
  readonly variables: readonly Variable[];
  readonly input: Variable;
  /** Conditions on a state, on an initial state, and on a step. */
  readonly always: readonly Expression[];
  readonly initial: readonly Expression[];
  readonly step: readonly Expression[];
}

function build(dice: readonly number[]): RandomModel {
  const builder = new Builder(dice);
  const first = builder.roll(STATE.length);
  const variables = [...STATE, ...STATE].slice(first, first + 3);
  const now = [...variables, INPUT];
  const lines = [
    'MODULE main CONSTANTS red, blue;',
    `IVAR i : ${INPUT.type};`,
    ...variables.map(({ name, type }) => `VAR ${name} : ${type};`),
  ];
  const parts = { always: [] as Expression[], initial: [] as Expression[], step: [] as Expression[] };
  const add = (part: keyof typeof parts, lead: string, expression: Expression) => {
    parts[part].push(expression);
    lines.push(`${lead} ${expression.text};`);
  };
  variables.forEach((variable, index) => {
    const [form, later] = [builder.roll(7), variables.slice(index + 1)];
    if (form === 6) add('always', `ASSIGN ${variable.name} :=`, builder.assignment(variable, later));
    if (form === 3 || form === 4)
      add('initial', `ASSIGN init(${variable.name}) :=`, builder.assignment(variable, later));
    if (form === 4 || form === 5)
      add(
        'step',
        `ASSIGN next(${variable.name}) :=`,
        builder.assignment(advanced(variable), [...now, ...later.map(advanced)]),
      );
  });
  builder.some(0, 2, () => add('step', 'TRANS', builder.transition(now, variables.map(advanced))));
  if (builder.roll(2)) add('initial', 'INIT', builder.expression('boolean', variables, 3));
  if (builder.roll(4) === 1) add('always', 'INVAR', builder.expression('boolean', variables, 2));
  return { text: lines.join('\n'), variables, input: INPUT, ...parts };
}

export const randomModels = fc.array(fc.noBias(fc.nat(839)), { minLength: 400, maxLength: 400 }).map(build);
