import { compareValues, compareWithConstant, comparisonOf, type Predicate } from '@tensekit/models';
import {
  didYouMean,
  evaluateConnective,
  InputError,
  isConnective,
  propositionOf,
  type Formula,
} from '@tensekit/syntax';
import { partsOf, readerOf, recordOf, textOf, walk } from './fields';
import { isObject } from './values';

/** The name by which a formula asks for the action of the step out of a state. */
const ACTION = 'action';

/** What atoms are compiled against. */
export interface Vocabulary {
  readonly labels: ReadonlyMap<string, (state: number) => boolean>;
  readonly initialViews: readonly unknown[];
  viewAt(state: number): unknown;
  nameOfAction(action: number): string;
}

/** A path is a field if the initial states have it, or lead into something that may get it later. */
function isField(path: string, { initialViews }: Vocabulary): boolean {
  return initialViews.some((view) => {
    let value: unknown = recordOf(view);
    for (const [depth, key] of partsOf(path).entries()) {
      if (!isObject(value)) return value === null || value === undefined;
      if (!Object.hasOwn(value, key)) return depth > 0 && (recordOf(value) !== value || !Object.keys(value).length);
      value = value[key];
    }
    return true;
  });
}

function fieldReader(path: string, about: Formula, vocabulary: Vocabulary): (state: number) => unknown {
  if (isField(path, vocabulary)) {
    const read = readerOf(path);
    return (state) => read(vocabulary.viewAt(state));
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
  function test(state: number): boolean {
    const value = read(state) ?? false;
    if (typeof value === 'boolean') return value;
    throw new InputError({
      code: 'not-boolean',
      message: `"${name}" is ${textOf(value)}, not true or false`,
      hint: 'compare it with a value',
      about,
    });
  }
  return { onStep: false, test };
}

function comparisonPredicate(about: Formula, vocabulary: Vocabulary): Predicate {
  const { left, relation, right } = comparisonOf(about);
  if (left.text === ACTION && !isField(ACTION, vocabulary)) {
    return {
      onStep: true,
      test: (_state, action = 0) => compareWithConstant(vocabulary.nameOfAction(action), relation, right),
    };
  }
  const read = fieldReader(left.text, about, vocabulary);
  const readOther =
    right.kind === 'name' && isField(right.text, vocabulary) ? fieldReader(right.text, about, vocabulary) : undefined;
  // A field takes few values in many states, and comparing one means printing it.
  const verdicts = new Map<unknown, boolean>();
  function againstConstant(value: unknown): boolean {
    let verdict = verdicts.get(value);
    if (verdict === undefined) {
      const constant = typeof value === 'boolean' ? { ...right, text: right.text.toLowerCase() } : right;
      verdict = compareWithConstant(textOf(value), relation, constant);
      if (verdicts.size < 1000) verdicts.set(value, verdict);
    }
    return verdict;
  }
  function test(state: number): boolean {
    const value = read(state);
    if (value === undefined) return false;
    if (!readOther) return againstConstant(value);
    const other = readOther(state);
    return other !== undefined && compareValues(textOf(value), relation, textOf(other));
  }
  return { onStep: false, test };
}

/** Compiles a propositional formula over labels, fields and the action. */
export function predicateOf(formula: Formula, vocabulary: Vocabulary): Predicate {
  if (formula.op === 'native') return predicateOf(propositionOf(formula), vocabulary);
  if (formula.op === 'compare') return comparisonPredicate(formula, vocabulary);
  if (!isConnective(formula)) return atomPredicate(formula, vocabulary);
  const operands = new Map(formula.args.map((operand) => [operand, predicateOf(operand, vocabulary)]));
  return {
    onStep: [...operands.values()].some(({ onStep }) => onStep),
    test: (state, action) =>
      evaluateConnective(formula, (operand) => operands.get(operand)?.test(state, action) === true),
  };
}

/** The names that a formula compares the action with. */
export function actionsNamedIn(atoms: readonly Formula[], vocabulary: Vocabulary): Formula[] {
  return isField(ACTION, vocabulary)
    ? []
    : atoms.filter(({ left, relation }) => left?.text === ACTION && (relation === '=' || relation === '!='));
}
