import {
  Groups,
  NOWHERE,
  scanning,
  type Evaluator,
  type Finder,
  type Step,
  type Strategy,
} from '@tensekit/data-search';
import { allOf, type Duration, type Formula } from '@tensekit/syntax';
import { alternativesOf, isPin, unsigned, type Alternative } from './alternatives';
import { leapsOf } from './leaps';

/** The positions from `low` to `high`, both included. */
interface Range {
  low: number;
  high: number;
}

/** Searches that test so many events one by one, beyond 20 for each row, earn a warning. */
const LONG_WALK = 2e7;

/** Indexes that are built inside one another need more stack than scans do. */
const MAX_DEPTH = 100;

/** The position at which a clock, an `F` or an `O` changes its truth for good. */
function turningPoint(node: Formula, evaluator: Evaluator): () => number {
  const { positions, slots } = evaluator;
  if (node.op === 'clock') {
    const edge = positions.edge(node.duration as Duration, node.relation === '>');
    const slot = evaluator.slotOf(node.free[0]);
    return () => edge(slots[slot]);
  }
  const find = evaluator.finder(node.args[1], node.op === 'U' ? -1 : 1);
  if (node.op === 'U') return () => find(positions.last, positions.first) + (node.strict ? 0 : 1);
  return () => {
    const first = find(positions.first, positions.last);
    return first === NOWHERE ? positions.last + 1 : first + (node.strict ? 1 : 0);
  };
}

/** Cuts a range down to the stretch on which a literal holds. */
function narrowing(literal: Formula, evaluator: Evaluator): (range: Range) => void {
  if (isPin(literal)) {
    const slot = evaluator.slotOf(literal.free[0]);
    const shift = Number(literal.op === 'Y') - Number(literal.op === 'X');
    return (range) => {
      range.low = Math.max(range.low, evaluator.slots[slot] + shift);
      range.high = Math.min(range.high, evaluator.slots[slot] + shift);
    };
  }
  const node = unsigned(literal);
  const turn = turningPoint(node, evaluator);
  const holdsFromThere = (node.op !== 'U') === (node === literal);
  if (holdsFromThere) return (range) => void (range.low = Math.max(range.low, turn()));
  return (range) => void (range.high = Math.min(range.high, turn() - 1));
}

function warnOfLongWalk({ run }: Evaluator): void {
  run.warn({
    code: 'quadratic',
    message: 'this check may take quadratic time: a search tests many rows one by one, though an index narrows it',
    hint: 'guard the search by one more equality, or give it a short time bound',
  });
}

/** Searches the group that the bindings ask for. */
function walker({ filter, equalities, stretches, leap, rest }: Alternative, step: Step, evaluator: Evaluator): Finder {
  const groups = new Groups(filter, equalities, evaluator);
  const { events, offsets } = groups;
  const mayHold = leap && evaluator.test(leap);
  const leaps = leap && leapsOf(leap, events, step, evaluator);
  const holds = rest.length ? evaluator.test(allOf(rest), true) : undefined;
  let patience = LONG_WALK + 20 * evaluator.word.length;
  return (from, to) => {
    const group = groups.current();
    if (!group) return NOWHERE;
    let index = step > 0 ? groups.seek(group, from) : groups.seek(group, from + 1) - 1;
    while (index >= offsets[group] && index < offsets[group + 1]) {
      const event = events[index];
      if ((event - to) * step > 0) break;
      if (leaps && !mayHold?.(event)) index = leaps[index];
      else if (!holds || holds(event)) return event;
      else index += step;
      evaluator.run.tick();
      if (--patience === 0 && equalities.length + stretches.length) warnOfLongWalk(evaluator);
    }
    return NOWHERE;
  };
}

function finderOf(alternative: Alternative, step: Step, evaluator: Evaluator): Finder {
  const applies = alternative.constants.length ? evaluator.test(allOf(alternative.constants), true) : undefined;
  const narrowings = alternative.stretches.map((literal) => narrowing(literal, evaluator));
  const range = { low: 0, high: 0 };
  // Many a search is never run, so its index waits for the first.
  let walk: Finder | undefined;
  if (!applies && !narrowings.length) return (from, to) => (walk ??= walker(alternative, step, evaluator))(from, to);
  return (from, to) => {
    if (applies && !applies(from)) return NOWHERE;
    range.low = step > 0 ? from : to;
    range.high = step > 0 ? to : from;
    for (let i = 0; i < narrowings.length; i++) narrowings[i](range);
    if (range.low > range.high) return NOWHERE;
    walk ??= walker(alternative, step, evaluator);
    return step > 0 ? walk(range.low, range.high) : walk(range.high, range.low);
  };
}

/** Searches by indexes: the nearest of the events that the alternatives find. */
export const indexing: Strategy = (evaluator) => (target, step) => {
  const alternatives = alternativesOf(target);
  if (target.depth > MAX_DEPTH && !alternatives.some(({ equalities }) => equalities.length))
    return scanning(evaluator)(target, step);
  const finders = alternatives.map((alternative) => finderOf(alternative, step, evaluator));
  if (finders.length === 1) return finders[0];
  return (from, to) => {
    let nearest = NOWHERE;
    for (let i = 0; i < finders.length && nearest !== from; i++) {
      const found = finders[i](from, nearest === NOWHERE ? to : nearest - step);
      if (found !== NOWHERE) nearest = found;
    }
    return nearest;
  };
};
