import { errorAt, type Span } from '../syntax/tree';
import { or } from '../terms/logic';
import type { Rewrite } from '../terms/substitute';
import type { Term } from '../terms/term';
import { commonTypeOf, firstThatHolds, typeError, valueOf, type Value } from './values';

/** What a name may stand for. */
export type Entity = Value | Group | Selection;

/** A module instance, or an array, whose members' keys are its indices. */
export interface Group {
  readonly kind: 'instance' | 'array';
  /** Its full name: empty for `main`, absent for an array that an expression builds. */
  readonly name?: string;
  readonly members: Map<string, Member>;
  /** The process that an instance is part of; absent if it is a process itself, or `main`. */
  readonly process?: Group;
}

/** One of several groups, as in `rows[i]`. It becomes a value once the reference is complete. */
export interface Selection {
  readonly kind: 'selection';
  readonly conditions: readonly Value[];
  readonly options: readonly Entity[];
  readonly fault: Term;
}

/** Members are worked out on first use, since a name may be used before it is declared. */
export class Member {
  private entity?: Entity;
  private isUnderWay = false;

  constructor(
    readonly name: string,
    readonly span: Span,
    private readonly resolve: () => Entity,
    readonly isParameter = false,
  ) {}

  get(): Entity {
    if (this.entity) return this.entity;
    if (this.isUnderWay)
      throw errorAt(this.span, 'circular-definition', `"${this.name}" is defined in terms of itself`);
    this.isUnderWay = true;
    try {
      return (this.entity = this.resolve());
    } finally {
      this.isUnderWay = false;
    }
  }
}

export function memberName({ kind, name }: Group, key: string): string {
  if (kind === 'array') return `${name ?? ''}[${key}]`;
  return name ? `${name}.${key}` : key;
}

/** An array whose elements an expression gives. */
export function arrayOf(keys: readonly string[], span: Span, element: (key: string, index: number) => Entity): Group {
  const members = keys.map((key, i) => [key, new Member(`[${key}]`, span, () => element(key, i))] as const);
  return { kind: 'array', members: new Map(members) };
}

/** The first option whose condition holds. `spanAt` tells where each option was written. */
export function select(
  { conditions, options, fault }: Omit<Selection, 'kind'>,
  spanAt: (index: number) => Span,
): Entity {
  if (!options.every((option) => option.kind === 'value')) return { kind: 'selection', conditions, options, fault };
  const chosen = firstThatHolds(conditions, options, commonTypeOf(options, spanAt));
  return { ...chosen, fault: or([chosen.fault, fault]) };
}

/** Takes the same part of each option of a selection, or the part of a plain entity. */
export function partOf(entity: Entity, span: Span, part: (whole: Value | Group) => Entity): Entity {
  if (entity.kind !== 'selection') return part(entity);
  return select({ ...entity, options: entity.options.map((option) => partOf(option, span, part)) }, () => span);
}

/** The indices of an array, or nothing for another entity. */
export function indicesOf(entity: Entity): string[] | undefined {
  if (entity.kind === 'selection') return indicesOf(entity.options[0]);
  return entity.kind === 'array' ? [...entity.members.keys()].sort((a, b) => Number(a) - Number(b)) : undefined;
}

export function elementAt(array: Entity, key: string, span: Span): Entity {
  return partOf(array, span, (whole) => {
    const element = whole.kind === 'array' ? whole.members.get(key) : undefined;
    if (!element) throw typeError(span, 'these arrays differ in shape');
    return element.get();
  });
}

/** Pairs up the elements of two arrays of one shape; two entities that are no arrays are one pair. */
export function pairsOf(left: Entity, right: Entity, span: Span): [Entity, Entity][] {
  const [leftKeys, rightKeys] = [indicesOf(left), indicesOf(right)];
  if (!leftKeys || !rightKeys) return [[left, right]];
  if (leftKeys.length !== rightKeys.length) throw typeError(span, 'these arrays differ in shape');
  return leftKeys.flatMap((key, i) => pairsOf(elementAt(left, key, span), elementAt(right, rightKeys[i], span), span));
}

/** The entity with `rewrite` applied to each of its terms. */
export function rewritten(entity: Entity, rewrite: Rewrite): Entity {
  const value = ({ type, term, fault }: Value): Value => valueOf(type, rewrite(term), [rewrite(fault)]);
  if (entity.kind === 'value') return value(entity);
  if (entity.kind === 'selection') {
    const options = entity.options.map((option) => rewritten(option, rewrite));
    return { kind: 'selection', conditions: entity.conditions.map(value), options, fault: rewrite(entity.fault) };
  }
  const members = new Map<string, Member>();
  for (const [key, member] of entity.members) {
    members.set(key, new Member(member.name, member.span, () => rewritten(member.get(), rewrite)));
  }
  return { kind: entity.kind, members };
}

/** The full names of everything in an instance, for suggestions. */
export function* namesIn(group: Group, prefix = ''): Generator<string> {
  for (const [key, member] of group.members) {
    const name = group.kind === 'array' ? `${prefix}[${key}]` : prefix ? `${prefix}.${key}` : key;
    yield name;
    const entity = member.isParameter ? undefined : member.get();
    const isOwnGroup = (entity?.kind === 'instance' || entity?.kind === 'array') && entity.name === member.name;
    if (isOwnGroup) yield* namesIn(entity, name);
  }
}
