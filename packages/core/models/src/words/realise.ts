import { Stop, type Run } from '@tensekit/kernel';
import {
  add,
  allOf,
  anyOf,
  atomsOf,
  compareRationals,
  divide,
  evaluateConnective,
  fold,
  formatRational,
  iff,
  isAtom,
  not,
  ONE,
  propositionOf,
  rational,
  rebuild,
  subtract,
  FALSE,
  TRUE,
  type Formula,
  type Rational,
} from '@tensekit/syntax';
import { formatQuantity, quantityOf } from './quantities';
import { compareWithConstant, comparisonOf } from './values';

/** The part of an event that gives atoms their truth. Spread it into an event of `createWord`. */
export interface Realisation {
  readonly labels: string[];
  readonly fields?: Record<string, string>;
}

/** A label or a column, the atoms that depend on it alone, and values that cover all their combinations. */
interface Unknown {
  readonly name: string;
  readonly isColumn: boolean;
  readonly atoms: readonly Formula[];
  values: string[];
}

const PRESENT = 'yes';

const unbraced = (atom: Formula): Formula => (atom.op === 'native' ? propositionOf(atom) : atom);

/** The empty text is an absent label or a missing value. */
function holdsWith(atom: Formula, value: string): boolean {
  if (atom.op !== 'compare') return value !== '';
  const { relation, right } = comparisonOf(atom);
  return value !== '' && compareWithConstant(value, relation, right);
}

/** The amounts, and one in every gap between them. */
function amountsAround(amounts: Rational[]): Rational[] {
  return amounts
    .sort(compareRationals)
    .flatMap((amount, i) => [
      subtract(amount, ONE),
      add(amount, ONE),
      divide(add(amount, amounts[i + 1] ?? amount), rational(2)),
      amount,
    ]);
}

/** Each constant, another spelling of each that has a value, and a value of each type in every gap between them. */
function valuesAround(constants: readonly string[]): string[] {
  const quantities = constants.flatMap((text) => quantityOf(text) ?? []);
  const amountsOf = (dated: boolean): Rational[] =>
    quantities.filter(({ type }) => (type === 'instant') === dated).map(({ amount }) => amount);
  const zeros = '0'.repeat(constants.reduce((longest, text) => Math.max(longest, text.length), 0));
  const numbers = [
    ...amountsAround(amountsOf(false)).map(formatRational),
    ...amountsOf(false).map(({ n, d }) => `${n}${zeros}/${d}${zeros}`),
  ];
  // A duration differs from every number, even where it is as long.
  const durations = numbers
    .filter((text) => !text.includes('/'))
    .flatMap((text) => [`${text}s`, `${text.replace(/\d/, `${zeros}$&`)}s`]);
  const dates = amountsAround(amountsOf(true)).flatMap((amount) => {
    const date = formatQuantity({ type: 'instant', amount });
    return [date, date.replace(/(\.\d+)?Z$/, (_, decimals = '.') => `${decimals}${zeros}Z`)];
  });
  const timed = quantities.some(({ type }) => type === 'duration');
  const texts = ['_', '\0'].flatMap((suffix) => ['', ...constants].map((text) => text + suffix));
  const gaps = numbers.slice(0, 4 * amountsOf(false).length);
  return [
    ...new Set([
      '',
      ...constants,
      ...(timed ? durations : []),
      ...gaps,
      ...dates,
      'other',
      '0',
      ...texts,
      ...numbers,
      ...durations,
      '1970-01-01',
    ]),
  ];
}

function unknownsOf(atoms: readonly Formula[]): Unknown[] {
  const basic = [...new Set(atoms.flatMap((atom) => atomsOf(unbraced(atom))))];
  const byColumn = new Map<string, Formula[]>();
  for (const atom of basic.filter(({ op }) => op !== 'atom')) {
    const name = atom.left?.text ?? atom.name ?? '';
    byColumn.set(name, [...(byColumn.get(name) ?? []), atom]);
  }
  const columns = [...byColumn].map(([name, tests]): Unknown => {
    const constants = tests.filter(({ op }) => op === 'compare').map((test) => comparisonOf(test).right);
    const other = constants.find(({ kind, text }) => kind === 'name' && byColumn.has(text));
    if (other)
      throw new Stop(`no search for values that compare two columns, "${name}" and "${other.text}", is installed`);
    return { name, isColumn: true, atoms: tests, values: valuesAround(constants.map(({ text }) => text)) };
  });
  const labels = basic.filter(({ op }) => op === 'atom');
  return [
    ...labels.map((atom) => ({ name: atom.name ?? '', isColumn: false, atoms: [atom], values: ['', PRESENT] })),
    ...columns,
  ];
}

/** One value for each combination of truths that the unknown's atoms can have. */
function distinctValues({ atoms, values }: Unknown): string[] {
  const bySignature = new Map<string, string>();
  for (const value of values) {
    const signature = atoms.map((atom) => Number(holdsWith(atom, value))).join('');
    if (!bySignature.has(signature)) bySignature.set(signature, value);
  }
  return [...bySignature.values()];
}

/** What is left of a demand once an unknown has a value. */
function substitute(demand: Formula, { atoms }: Unknown, value: string): Formula {
  if (demand === TRUE) return demand;
  return fold<Formula>(demand, (node, args) => {
    if (isAtom(node)) return atoms.includes(node) ? (holdsWith(node, value) ? TRUE : FALSE) : node;
    return rebuild(node, args);
  });
}

/** Backtracks over the unknowns, in order, for values that make the demand true. */
function search(unknowns: readonly Unknown[], demand: Formula, run?: Run): string[] | undefined {
  const choices = [-1];
  const remaining = [demand];
  while (choices.length) {
    const depth = choices.length - 1;
    run?.tick(remaining[depth].args.length + 1);
    if (depth === unknowns.length) {
      return evaluateConnective(remaining[depth], () => false)
        ? unknowns.map(({ values }, i) => values[choices[i]])
        : undefined;
    }
    const value: string | undefined = unknowns[depth].values[++choices[depth]];
    if (value === undefined) choices.pop();
    else if ((remaining[depth + 1] = substitute(remaining[depth], unknowns[depth], value)) !== FALSE) choices.push(-1);
  }
  return undefined;
}

/**
 * An event at which each atom has the given truth, or nothing if there is none, as for `x < 1` and `x > 2`.
 * Every column that the atoms name is declared, so pass all of a formula's atoms for at least one event.
 * It throws a `Stop` if two columns are compared.
 */
export function realiseAtoms(assignment: ReadonlyMap<Formula, boolean>, run?: Run): Realisation | undefined {
  const unknowns = unknownsOf([...assignment.keys()]);
  for (const unknown of unknowns) {
    const fits = (value: string): boolean =>
      unknown.atoms.every((atom) => assignment.get(atom) !== !holdsWith(atom, value));
    unknown.values = distinctValues(unknown).filter(fits);
    if (!unknown.values.length) return undefined;
  }
  const braces = [...assignment].filter(([atom]) => atom.op === 'native');
  const demand = allOf(braces.map(([atom, holds]) => (holds ? unbraced(atom) : not(unbraced(atom)))));
  const values = search(unknowns, fold<Formula>(demand, rebuild), run);
  if (!values) return undefined;
  const labels = unknowns.filter(({ isColumn }, i) => !isColumn && values[i]).map(({ name }) => name);
  const fields = unknowns.flatMap(({ isColumn, name }, i) => (isColumn ? [[name, values[i]]] : []));
  return {
    labels: labels.sort(),
    ...(fields.length && { fields: Object.fromEntries(fields) as Record<string, string> }),
  };
}

/**
 * A propositional formula that holds exactly for the truths of the formula's atoms that some event has; `true` if
 * they are independent. It also names the atoms inside braces. It throws a `Stop` if two columns are compared.
 */
export function atomConstraints(formula: Formula): Formula {
  const atoms = atomsOf(formula);
  const meanings = atoms.filter(({ op }) => op === 'native').map((atom) => iff(atom, unbraced(atom)));
  const combinations = unknownsOf(atoms).map((unknown) =>
    anyOf(
      distinctValues(unknown).map((value) =>
        allOf(unknown.atoms.map((atom) => (holdsWith(atom, value) ? atom : not(atom)))),
      ),
    ),
  );
  return allOf([...meanings, ...combinations]);
}
