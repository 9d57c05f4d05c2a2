import { Elements, type Element, type Track } from '@tensekit/hs-tracks';
import { createRun } from '@tensekit/kernel';

/** The descriptor elements of a track's prefixes of two or more states, in order. Equal ones are the same object. */
export type DescriptorSequence = readonly Element[];

/** Elements with the same internal states, the last state among them. They occur side by side. */
export interface Cluster {
  /** In the order of their first occurrences. */
  readonly elements: readonly Element[];
  /** The first and the last position of their occurrences. */
  readonly from: number;
  readonly to: number;
}

/** Definition 4.5. */
export function descriptorSequence(track: Track): DescriptorSequence {
  const elements = new Elements(createRun());
  const sequence: Element[] = [];
  for (let i = 1; i < track.length; i++) {
    sequence.push(i === 1 ? elements.edge(track[0], track[1]) : elements.append(sequence[i - 2], track[i]));
  }
  return sequence;
}

/** Type-2 of Definition 4.8: only such an element can occur twice. */
export const canRepeat = ({ internal, last }: Element): boolean => internal.includes(last);

/** Definitions 4.10 and 4.11. The elements that cannot repeat are what separates clusters. */
export function clustersOf(sequence: DescriptorSequence): Cluster[] {
  const clusters: Cluster[] = [];
  let from = 0;
  for (let end = 0; end <= sequence.length; end++) {
    if (end < sequence.length && canRepeat(sequence[end])) continue;
    if (from < end) clusters.push({ elements: [...new Set(sequence.slice(from, end))], from, to: end - 1 });
    from = end + 1;
  }
  return clusters;
}

/**
 * Whether the occurrences at two positions are k-indistinguishable (Definition 4.12), so that the prefixes which
 * end there have the same B_k-descriptor. For k = 0 they need only be of the same element.
 */
export function indistinguishable(sequence: DescriptorSequence, i: number, j: number, k: number): boolean {
  // Each position's earliest indistinguishable one, for 0, 1, … k in turn.
  let earliest = sequence.map((element) => sequence.indexOf(element));
  for (let level = 1; level <= Math.min(k, sequence.length); level++) {
    const lower = earliest;
    const addsNothing = (from: number, to: number): boolean => lower.slice(from, to).every((first) => first < from);
    earliest = sequence.map((element, to) =>
      sequence.findIndex((other, from) => other === element && addsNothing(from, to)),
    );
  }
  return i in sequence && earliest[i] === earliest[j];
}
