import { isSearch, searchesOf } from '@tensekit/data-search';
import { allOf, expressionsOf, make, memoise, TRUE, withArgs, type Formula } from '@tensekit/syntax';
import { cubesOf, type Cube } from './cubes';

/** One way for a search to succeed, its conjuncts sorted by how the index treats them. */
export interface Alternative {
  /** Closed. Only the events where it holds enter the index. */
  readonly filter: Formula;
  /** Links by `=`: the key of the index. */
  readonly equalities: readonly Formula[];
  /** The same at every position, as `@x. p` is. */
  readonly constants: readonly Formula[];
  /** Each holds on one stretch of positions, as `x <= 5` and `F (ack & ~x)` do. */
  readonly stretches: readonly Formula[];
  /** An inequality or an order. Where it fails, the search leaps over the events that must fail too. */
  readonly leap?: Formula;
  /** Tested event by event. */
  readonly rest: readonly Formula[];
}

export const unsigned = (literal: Formula): Formula => (literal.op === 'not' ? literal.args[0] : literal);

const isEquality = ({ op, relation }: Formula): boolean => op === 'compare' && relation === '=';

/** Whether it holds at one position only: at a variable, or next to one. */
export const isPin = ({ op, args, bound }: Formula): boolean =>
  op === 'here' || ((op === 'X' || op === 'Y') && !bound && args[0].op === 'here');

function isStretch(literal: Formula): boolean {
  const node = unsigned(literal);
  return isPin(literal) || node.op === 'clock' || (isSearch(node) && node.args[0] === TRUE && !node.bound);
}

/** The literal with `let variable.` put before it, if it reads only fields of the variable that the present shares. */
function reboundTo(variable: string, equalities: readonly Formula[], literal: Formula): Formula {
  const shared = new Map(
    equalities.filter(({ free }) => free[0] === variable).map(({ left, right }) => [right?.text, left?.text]),
  );
  let possible = true;
  const rename = memoise((node): Formula => {
    if (!node.free.includes(variable)) return node;
    const text = node.op === 'compare' ? shared.get(node.right?.text) : undefined;
    if (text !== undefined) return make('compare', [], { ...node, right: { kind: 'field', variable, text } });
    const readsField = node.test && expressionsOf(node.test).some(({ kind }) => kind === 'field');
    if (!node.args.length || readsField || node.variables?.includes(variable)) possible = false;
    return withArgs(node, node.args.map(rename));
  });
  const renamed = rename(literal);
  return possible ? make('let', [renamed], { binds: variable }) : literal;
}

function alternativeOf({ closed, literals }: Cube): Alternative {
  const equalities = literals.filter(isEquality);
  const closedBelow: Formula[] = [];
  const [constants, stretches, rest]: Formula[][] = [[], [], []];
  for (const literal of literals.filter((other) => !isEquality(other))) {
    // Where `id = x.id` holds, a nested search for `x.id` is one for the present id, and so is closed.
    const rebound = literal.free.reduce((node, variable) => reboundTo(variable, equalities, node), literal);
    if (!rebound.free.length) closedBelow.push(rebound);
    else (unsigned(literal).op === 'at' ? constants : isStretch(literal) ? stretches : rest).push(literal);
  }
  const leap =
    rest.find((literal) => isEquality(unsigned(literal))) ?? rest.find((literal) => unsigned(literal).op === 'compare');
  const filter = allOf([closed, ...closedBelow]);
  return { filter, equalities, constants, stretches, leap, rest: rest.filter((literal) => literal !== leap) };
}

/** The ways in which a target of a search can hold. */
export const alternativesOf = (target: Formula): Alternative[] => cubesOf(target).map(alternativeOf);

/** Whether a search need not walk on through all events: those of one key, or up to a deadline, suffice. */
function isNarrow({ equalities, stretches, leap, rest }: Alternative, step: number): boolean {
  const endsSearch = (literal: Formula): boolean =>
    isPin(literal) || (unsigned(literal).op === 'clock' && (literal.op === 'not') === step > 0);
  if (equalities.length || stretches.some(endsSearch)) return true;
  return (!leap || isEquality(unsigned(leap))) && rest.every((literal) => isPin(unsigned(literal)));
}

/** Whether the index narrows all that this until or since looks for. */
export function isGuarded(search: Formula): boolean {
  const { step, stop, breach } = searchesOf(search);
  return [stop, breach].every((target) => !target || alternativesOf(target).every((way) => isNarrow(way, step)));
}
