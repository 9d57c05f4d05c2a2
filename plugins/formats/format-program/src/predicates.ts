import { compareValues, compareWithConstant, comparisonOf, type Predicate } from '@tensekit/models';
import {
  didYouMean,
  evaluateConnective,
  InputError,
  isConnective,
  parseRational,
  propositionOf,
  relationHolds,
  type Formula,
  type Relation,
  type Term,
} from '@tensekit/syntax';
import { NO_ACTION } from './actions';
import { isIndex, partsOf, recordOf, textOf, valueAt, walk } from './fields';
import { equal, isObject } from './values';

/** The name by which a formula asks for the action of the step out of a state. */
const ACTION = 'action';

/** What atoms are compiled against. */
export interface Vocabulary {
  readonly labels: ReadonlyMap<string, (state: number) => boolean>;
  readonly initialViews: readonly unknown[];
  viewAt(state: number): unknown;
  namesOfAction(action: number): readonly string[];
}

/** A path is a field if the initial states have it, or lead into something that may get it later. */
export function isField(path: string, { initialViews }: Vocabulary): boolean {
  return initialViews.some((view) => {
    let value: unknown = recordOf(view);
    for (const [depth, key] of partsOf(path).entries()) {
      if (!isObject(value))
        return value === null || value === undefined || (typeof value === 'string' && key === 'length');
      if (!Object.hasOwn(value, key)) return depth > 0 && (recordOf(value) !== value || !Object.keys(value).length);
      value = value[key];
    }
    return true;
  });
}

export const isAction = ({ text }: Term, vocabulary: Vocabulary): boolean =>
  text === ACTION && !isField(ACTION, vocabulary);
export const namesField = ({ kind, text }: Term, vocabulary: Vocabulary): boolean =>
  kind === 'name' && isField(text, vocabulary);

function fieldReader(path: string, about: Formula, vocabulary: Vocabulary): (state: number) => unknown {
  if (isField(path, vocabulary)) {
    const keys = partsOf(path);
    return (state) => valueAt(vocabulary.viewAt(state), keys);
  }
  const names = [...vocabulary.labels.keys()];
  for (const view of vocabulary.initialViews.slice(0, 10)) walk(view, (name) => names.push(name) < 10_000);
  throw new InputError({
    code: 'unknown-atom',
    message: `the model has no ${JSON.stringify(path)}`,
    hint: didYouMean(path, names),
    about,
  });
}

function atomPredicate(about: Formula, vocabulary: Vocabulary): Predicate {
  const { name = '', op } = about;
  const label = op === 'atom' ? vocabulary.labels.get(name) : undefined;
  if (label) return { onStep: false, test: label };
  const read = fieldReader(name, about, vocabulary);
  if (op === 'defined') return { onStep: false, test: (state) => (read(state) ?? undefined) !== undefined };
  const keys = partsOf(name);
  const isPlace = isIndex(keys[keys.length - 1] ?? '');
  const notBoolean = (message: string, hint: string): InputError =>
    new InputError({ code: 'not-boolean', message, hint, about });
  function test(state: number): boolean {
    const value = read(state) ?? false;
    if (typeof value !== 'boolean')
      throw notBoolean(`"${name}" is ${textOf(value)}, not true or false`, 'compare it with a value');
    const list = isPlace && !value ? valueAt(vocabulary.viewAt(state), keys.slice(0, -1)) : undefined;
    if (Array.isArray(list) && list.some((item) => typeof item === 'number'))
      throw notBoolean(
        `"${name}" is a place in a list of numbers, not true or false`,
        'to ask whether a list holds a number, write a label',
      );
    return value;
  }
  return { onStep: false, test };
}

export const isEquality = (relation: Relation): boolean => relation === '=' || relation === '!=';
const isAbsent = (value: unknown): boolean => value === undefined || value === null;
const isInfinite = (text: string): boolean => text === 'Infinity' || text === '-Infinity';

/** Order as in JavaScript where a side is infinite or NaN, which exact numbers cannot be. Else undefined. */
function unboundedOrder(left: unknown, relation: Relation, right: string): boolean | undefined {
  const text = textOf(left);
  if (isEquality(relation)) return undefined;
  if (isAbsent(left) || Number.isNaN(left)) return false;
  if (![text, right].some(isInfinite) || ![text, right].every((side) => isInfinite(side) || parseRational(side)))
    return undefined;
  const [a, b] = [text, right].map((side) => (isInfinite(side) ? Math.sign(Number(side)) : 0));
  return relationHolds(relation, a - b);
}

export function holdsOfConstant(value: unknown, relation: Relation, constant: Term): boolean {
  const spelt = typeof value === 'boolean' ? { ...constant, text: constant.text.toLowerCase() } : constant;
  return unboundedOrder(value, relation, constant.text) ?? compareWithConstant(textOf(value), relation, spelt);
}

function holdsOfValues(left: unknown, relation: Relation, right: unknown): boolean {
  if (isEquality(relation) && isObject(left) && isObject(right)) return equal(left, right) === (relation === '=');
  if (!isEquality(relation) && (isAbsent(right) || Number.isNaN(right))) return false;
  return unboundedOrder(left, relation, textOf(right)) ?? compareValues(textOf(left), relation, textOf(right));
}

function comparisonPredicate(about: Formula, vocabulary: Vocabulary): Predicate {
  const { left, relation, right } = comparisonOf(about);
  if (isAction(left, vocabulary)) {
    const fits = (name: string): boolean => compareWithConstant(name, relation, right);
    const quantifier = relation === '!=' ? 'every' : 'some';
    return { onStep: true, test: (_state, action = NO_ACTION) => vocabulary.namesOfAction(action)[quantifier](fits) };
  }
  const read = fieldReader(left.text, about, vocabulary);
  if (namesField(right, vocabulary)) {
    const readOther = fieldReader(right.text, about, vocabulary);
    return { onStep: false, test: (state) => holdsOfValues(read(state), relation, readOther(state)) };
  }
  // A field takes few values in many states, and comparing one means printing it.
  const verdicts = new Map<unknown, boolean>();
  function test(state: number): boolean {
    const value = read(state);
    let verdict = verdicts.get(value);
    if (verdict === undefined) {
      verdict = holdsOfConstant(value, relation, right);
      if (verdicts.size < 1000) verdicts.set(value, verdict);
    }
    return verdict;
  }
  return { onStep: false, test };
}

/** Compiles a propositional formula over labels, fields and the action. */
export function predicateOf(formula: Formula, vocabulary: Vocabulary): Predicate {
  if (formula.op === 'native') return predicateOf(propositionOf(formula), vocabulary);
  if (formula.op === 'compare') return comparisonPredicate(formula, vocabulary);
  if (formula.test) {
    const message = 'on this model a comparison has a field on the left, and a field or a value on the right';
    throw new InputError({ code: 'no-terms', message, hint: 'write a label for it', about: formula });
  }
  if (!isConnective(formula)) return atomPredicate(formula, vocabulary);
  const operands = new Map(formula.args.map((operand) => [operand, predicateOf(operand, vocabulary)]));
  return {
    onStep: [...operands.values()].some(({ onStep }) => onStep),
    test: (state, action) =>
      evaluateConnective(formula, (operand) => operands.get(operand)?.test(state, action) === true),
  };
}
