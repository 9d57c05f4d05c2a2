import type { Element } from '@tensekit/hs-tracks';
import { canRepeat, type Cluster, type DescriptorSequence } from './sequences';

/** For each element that has occurred in the current cluster, the m of the set Q_m that holds it. */
export type Levels = ReadonlyMap<Element, number>;

/** The level of an element that has not occurred. A first occurrence has level -1, a plain repeat 0. */
const UNSEEN = -2;

export const NO_LEVELS: Levels = new Map();

/**
 * One step of the scan function (Figure 4.3), with the sets Q_-2 to Q_k. The element that is read moves one set up
 * (Theorem 4.20) and those above come down to it. Its new level is the greatest t, up to k, for which this
 * occurrence is t-indistinguishable from the one before.
 */
export function scanStep(levels: Levels, element: Element, k: number): Levels {
  const level = Math.min(k, (levels.get(element) ?? UNSEEN) + 1);
  const next = new Map<Element, number>();
  if (canRepeat(element))
    for (const [other, old] of levels) if (canRepeat(other)) next.set(other, Math.min(old, level));
  return next.set(element, level);
}

export interface ScanState {
  /** Q_-2, Q_-1, Q_0 … Q_k: a partition of the cluster. */
  readonly sets: readonly (readonly Element[])[];
  /** The sizes of the sets (Definition 4.19). Until an element reaches Q_k, each is lexicographically below the last. */
  readonly configuration: readonly number[];
}

/** The scan function at each position of a cluster. */
export function scan(sequence: DescriptorSequence, { elements, from, to }: Cluster, k: number): ScanState[] {
  let levels = NO_LEVELS;
  return sequence.slice(from, to + 1).map((element) => {
    levels = scanStep(levels, element, k);
    const sets = Array.from({ length: k + 3 }, (_, i) =>
      elements.filter((member) => (levels.get(member) ?? UNSEEN) === UNSEEN + i),
    );
    return { sets, configuration: sets.map((set) => set.length) };
  });
}

/**
 * The bound τ: each B_k-descriptor of a structure with so many states has a track no longer than this
 * (Theorem 4.22; for k = 0, Proposition 4.17). It is rounded above 2^53, and `Infinity` above the largest number.
 */
export function tau(states: number, k: number): number {
  if (k === 0) return 2 + states ** 2;
  return 1 + states + Math.min((1 + states) ** (2 * k + 4), (k + 3) ** (states ** 2 + 1));
}
