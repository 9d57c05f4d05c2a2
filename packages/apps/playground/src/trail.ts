// A counterexample as a row of steps: the states of a path, or the rows of a log that break a property.
import type { Explanation, Nouns, Place, Result, StateView, Value, Violation, Witness } from '@tensekit/kernel';

export interface Fact {
  readonly name: string;
  readonly value: string;
  /** Whether the step before had another value. */
  readonly changed?: boolean;
}

export interface Step {
  /** The number that it shares with the places that are at it: an index of the path, or a row. */
  readonly spot: number;
  /** What tells it from the step before, a line for each change. */
  readonly lines: readonly string[];
  readonly facts: readonly Fact[];
  /** Of the input. */
  readonly line?: number;
}

export interface Trail {
  readonly kind: 'path' | 'rows';
  readonly length: number;
  /** The index that follows the last. */
  readonly loop?: number;
  step(index: number): Step;
  spotOf(place: Place): number | undefined;
  /** Negative if no step is there. */
  indexOf(spot: number): number;
}

/** How far a lasso is unrolled for an explanation that looks beyond its first round. */
const MAX_UNROLLED = 1000;

export const claimsIn = (explanation: Explanation | undefined): Explanation[] =>
  explanation ? [explanation, ...explanation.because.flatMap(claimsIn)] : [];

const spelled = (value: Value): string => (typeof value === 'boolean' ? String(value).toUpperCase() : String(value));

function factsOf(state: StateView, before: StateView | undefined, soleName: string): Fact[] {
  if (typeof state === 'string') return [{ name: soleName, value: state }];
  return Object.entries(state).map(([name, value]) => ({
    name,
    value: spelled(value),
    changed: typeof before === 'object' && before[name] !== value,
  }));
}

function linesOf(facts: readonly Fact[], isFirst: boolean): string[] {
  if (facts.length === 1) return [facts[0].value];
  const changes = facts.filter(({ changed }) => changed).map(({ name, value }) => `${name} = ${value}`);
  return changes.length ? changes : [isFirst ? 'start' : 'no change'];
}

function pathTrail({ path = [], loop, end, inputs }: Witness, explanation: Explanation | undefined): Trail {
  const spotOf = ({ states, position, interval }: Place): number | undefined =>
    states ? undefined : (interval?.[1] ?? position);
  const furthest = Math.max(end ?? 0, ...claimsIn(explanation).map(({ at }) => spotOf(at) ?? 0));
  const period = loop === undefined ? 0 : path.length - loop;
  const beyond = Math.min(MAX_UNROLLED, Math.max(0, furthest + 1 - path.length));
  const unrolled = period && Math.ceil(beyond / period) * period;
  const length = path.length + unrolled;
  const folded = (index: number): number =>
    loop === undefined || index < loop ? index : loop + ((index - loop) % period);
  return {
    kind: 'path',
    length,
    loop: loop === undefined ? undefined : loop + unrolled,
    spotOf,
    indexOf: (spot) => (spot < length ? spot : -1),
    step(index) {
      const facts = factsOf(path[folded(index)], path[folded(index - 1)], 'state');
      const choice = inputs?.[folded(index)];
      const choices = choice === undefined ? [] : factsOf(choice, undefined, 'action');
      const leaving = choices.map(({ name, value }) => ({ name: `then ${name}`, value }));
      return { spot: index, lines: linesOf(facts, index === 0), facts: [...facts, ...leaving] };
    },
  };
}

function rowStep({ row, line, time, case: id, text, bindings = {}, openAtEnd, reason }: Violation, nouns: Nouns): Step {
  const status = openAtEnd ? 'still open when the input ends' : undefined;
  const entries = [
    ...Object.entries({ line, [nouns.case]: id, time }),
    ...Object.entries(bindings),
    ...Object.entries({ text, reason, status }),
  ];
  const facts = entries.flatMap(([name, value]) => (value === undefined ? [] : { name, value: String(value) }));
  return { spot: row, lines: [`${nouns.row} ${row}`], facts, line };
}

function rowTrail(rows: readonly number[], samples: readonly Violation[], nouns: Nouns): Trail {
  return {
    kind: 'rows',
    length: rows.length,
    spotOf: ({ row }) => row,
    indexOf: (spot) => rows.indexOf(spot),
    step: (index) => rowStep(samples.find(({ row }) => row === rows[index]) ?? { row: rows[index] }, nouns),
  };
}

/** A result with no counterexample has a trail of no steps, which still tells the rows of its places. */
export function trailOf({ witness, violations, explanation, nouns }: Result): Trail {
  if (witness?.path?.length) return pathTrail(witness, explanation);
  return rowTrail(violations?.rows ?? [], violations?.samples ?? [], nouns ?? { row: 'row', case: 'case' });
}
