import {
  aggregatesOf,
  columnsRead,
  isAtom,
  isConnective,
  make,
  propositionOf,
  subformulas,
  type Aggregate,
  type Formula,
} from '@tensekit/syntax';

const ALLEN_RELATIONS = ['A', 'Ai', 'B', 'Bi', 'E', 'Ei', 'L', 'Li', 'D', 'Di', 'O', 'Oi', 'G'] as const;

/** The relations that only spans have. */
export const NAMED_RELATIONS = [
  'after',
  'before',
  'inside',
  'around',
  'concurrent',
  'child',
  'descendant',
  'parent',
  'ancestor',
  'any',
] as const;

export const SPAN_RELATIONS = [...NAMED_RELATIONS, ...ALLEN_RELATIONS] as const;

export type SpanRelation = (typeof SPAN_RELATIONS)[number];

/** Only a gap in time can be bounded. */
export const takesBound = (relation: string): boolean => relation === 'after' || relation === 'before';

export interface Modality {
  readonly relation: SpanRelation;
  /** Whether it speaks of all the related spans, not of some. */
  readonly isBox: boolean;
}

const MODALITIES = new Map<string, Modality>(
  SPAN_RELATIONS.flatMap((relation): [string, Modality][] => [
    [`<${relation}>`, { relation, isBox: false }],
    [`[${relation}]`, { relation, isBox: true }],
  ]),
);

/** Nothing for a node that is no diamond and no box. */
export const modalityOf = ({ op }: Formula): Modality | undefined => MODALITIES.get(op);

/** What a modality demands of a related span. That of `<B>^3 p` is `<B>^2 p`. */
export function operandOf({ op, args, count = 1 }: Formula): Formula {
  return count === 1 ? args[0] : make(op, args, count > 2 ? { count: count - 1 } : undefined);
}

/** The operator of an aggregate over a relation, as in `count<child>(query) <= 5`. */
export const RELATED = 'related';

export const relationOfAggregate = ({ range }: Aggregate): SpanRelation => range.slice(1, -1) as SpanRelation;

const AT_ONE_SPAN = new Set(['let', 'compare', 'field', RELATED]);

/** Whether each of its operators has a meaning on spans. */
export const speaksOfSpans = (formula: Formula): boolean =>
  subformulas(formula).every(
    (node) =>
      (isAtom(node) || isConnective(node) || AT_ONE_SPAN.has(node.op) || MODALITIES.has(node.op)) &&
      aggregatesOf(node.test).every(({ op }) => op === RELATED),
  );

/** The subformulas, and those inside braces. */
export const partsOf = (formula: Formula): Formula[] =>
  subformulas(formula).flatMap((node) =>
    node.op === 'native' ? subformulas(propositionOf(node, { terms: true })) : node,
  );

/** Every name in a formula that might be a column. */
export function namesRead(formula: Formula): string[] {
  return partsOf(formula).flatMap((node) => {
    const { columns, others } = columnsRead(node);
    return node.op === 'atom' ? (node.name ?? '') : [...columns, ...others];
  });
}
