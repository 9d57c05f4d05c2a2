import { arithmetic } from './arithmetic';
import { and, atMost, between, equal, gathering, isInteger, mapCase, not, or } from './logic';
import {
  constant,
  FALSE,
  integer,
  isConstant,
  isRead,
  memoised,
  node,
  TRUE,
  truth,
  type Term,
  type Variable,
} from './term';
import { codeOf, INTEGER, type Domain, type Type } from './types';

// A term that is no set stands for the set of its one value.

export const emptySet = (type: Type): Term => node('union', type, [], Infinity, -Infinity);

export function union(type: Type, members: readonly Term[]): Term {
  const parts = [...new Set(members)].filter((member) => member.op !== 'union' || member.args.length);
  if (parts.length < 2) return parts[0] ?? emptySet(type);
  return gathering('union', parts, parts);
}

export const range = (low: Term, high: Term): Term => node('range', low.type, [low, high], low.low, high.high);

export function domainSet({ type, domain }: Variable): Term {
  if (domain.values)
    return union(
      type,
      domain.values.map((value) => constant(type, value)),
    );
  return range(constant(type, domain.low), constant(type, domain.high));
}

export function member(element: Term, set: Term): Term {
  const within: (part: Term) => Term = memoised((part) => {
    if (!part.isSet) return equal(element, part);
    if (part.op === 'range') return and([isInteger(element), between(element, part.args[0], part.args[1])]);
    return part.op === 'union' ? or(part.args.map(within)) : mapCase(part, within);
  });
  return within(set);
}

/** Whether every value of `set` passes. `passes` gets single values, and `range` terms. */
function everyValue(set: Term, passes: (part: Term) => Term): Term {
  const all: (part: Term) => Term = memoised((part) => {
    if (part.op === 'case') return mapCase(part, all);
    return part.op === 'union' ? and(part.args.map(all)) : passes(part);
  });
  return all(set);
}

/** Whether the range lies in the set: its first value does, and no run of the set's values ends too early. */
function rangeWithin([low, high]: readonly Term[], set: Term): Term {
  const continues = (part: Term): Term => {
    const last = part.op === 'range' ? part.args[1] : part;
    const endsInside = and([isInteger(last), atMost(low, last), not(atMost(high, last))]);
    return endsInside === FALSE
      ? TRUE
      : or([not(endsInside), member(arithmetic('add', INTEGER, [last, integer(1)]), set)]);
  };
  return or([not(atMost(low, high)), and([member(low, set), everyValue(set, continues)])]);
}

export function subset(part: Term, whole: Term): Term {
  if (!part.isSet) return member(part, whole);
  return everyValue(part, (piece) => (piece.op === 'range' ? rangeWithin(piece.args, whole) : member(piece, whole)));
}

const isListedIn = (inner: Domain, outer: Domain): boolean =>
  inner.values?.every((value) => codeOf(outer, value) >= 0) ?? false;

/** Whether the variable can hold every value of `set`. It is often TRUE outright. */
export function fitsIn(set: Term, variable: Variable): Term {
  if (variable.type.kind === 'boolean' || variable.type.kind === 'word') return TRUE;
  let values: Term | undefined;
  return everyValue(set, (part) => {
    if (isConstant(part)) return truth(codeOf(variable.domain, part.value) >= 0);
    if (isRead(part) && (part.variable === variable || isListedIn(part.variable.domain, variable.domain))) return TRUE;
    return subset(part, (values ??= domainSet(variable)));
  });
}
