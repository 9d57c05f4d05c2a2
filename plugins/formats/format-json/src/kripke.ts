import type { Options } from '@tensekit/kernel';
import { createKripke, resolveDeadlocks, type Kripke } from '@tensekit/models';
import { didYouMean } from '@tensekit/syntax';
import type { Fields, Path, Shape } from './shape';

const FIELDS = ['kind', 'version', 'initial', 'atoms', 'states', 'fairness'];
const STATE_FIELDS = ['labels', 'next'];

export function readKripke(json: Fields, shape: Shape, options: Options): Kripke {
  shape.record(json, [], FIELDS);
  const states = shape.record(json.states, ['states']);
  const names = Object.keys(states);
  const numbers = new Map<string, number>();
  names.forEach((name, state) => numbers.set(name, state));
  const statesAt = (value: unknown, path: Path): number[] =>
    shape.list(value, path).map((item, index) => {
      const name = typeof item === 'string' ? item : shape.scalar(item, [...path, index]);
      return (
        numbers.get(name) ??
        shape.refuse(
          [...path, index],
          'unknown-state',
          `there is no state ${JSON.stringify(name)}`,
          didYouMean(name, names),
        )
      );
    });

  const initial = statesAt(json.initial, ['initial']);
  if (!initial.length) shape.refuse(['initial'], 'no-initial-state', 'the model has no initial state');
  const labels: (readonly string[])[] = [];
  const next: number[][] = [];
  for (const name of names) {
    const state = shape.record(states[name], ['states', name], STATE_FIELDS);
    labels.push(shape.names(state.labels, ['states', name, 'labels']));
    next.push(statesAt(state.next, ['states', name, 'next']));
  }
  const atoms = shape.names(json.atoms ?? [], ['atoms']);
  const fairness = shape
    .list(json.fairness ?? [], ['fairness'])
    .map((set, index) => statesAt(set, ['fairness', index]));
  const listing = { names, initial, next, labels, atoms, fairness };
  return createKripke(resolveDeadlocks(listing, options, (state) => shape.locate(['states', names[state], 'next'])));
}
