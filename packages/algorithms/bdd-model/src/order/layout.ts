// The first order of the variables: what picks the rule, then what most of the model reads, then the rest with its
// ties short, and last the words that meet, interleaved.
import { arranged } from './arrangement';
import { selectorOf } from './selector';
import { readsOf, tiesOf } from './ties';
import type { Unit, Units } from './units';
import { meetingWords } from './words';

export interface Layout {
  /** The nodes of the latches and of the inputs, from the top down. */
  readonly order: readonly number[];
  readonly selector?: Unit;
}

const LEAST_READERS_OF_HUB = 6;

function interleaved(words: readonly Unit[]): number[] {
  const bits: number[] = [];
  for (let place = Math.max(...words.map((word) => word.bits.length)); place > 0; place--)
    for (const word of words) if (word.bits.length >= place) bits.push(word.bits[word.bits.length - place]);
  return bits;
}

export function layoutOf(units: Units): Layout {
  const { all } = units;
  const reads = readsOf(units);
  const readers = new Int32Array(all.length);
  for (const read of reads) for (const unit of read) readers[unit]++;
  const selector = selectorOf(units, readers);
  const words = meetingWords(units)
    .map((set) => set.filter((unit) => unit !== selector))
    .filter((set) => set.length > 1);

  const placed = Int32Array.from(all.keys());
  for (const unit of words.flat()) placed[unit] = -1;
  const leastReaders = Math.max(LEAST_READERS_OF_HUB, reads.filter((read) => read.length > 0).length / 2);
  const hubs = [...all.keys()].filter(
    (unit) => unit !== selector && placed[unit] >= 0 && readers[unit] >= leastReaders,
  );
  // Where many units are read everywhere, as in a dense circuit, none of them stands out.
  const top = [...(selector === undefined ? [] : [selector]), ...(hubs.length <= all.length / 8 ? hubs : [])];
  for (const unit of top) placed[unit] = -1;

  const rest = [...all.keys()].filter((unit) => placed[unit] >= 0);
  const inputs = rest.filter((unit) => all[unit].isInput);
  const line = [...top, ...arranged(rest, inputs, tiesOf(units, reads, placed))];
  return {
    order: [
      ...line.flatMap((unit) => all[unit].bits),
      ...words.flatMap((set) => interleaved(set.map((unit) => all[unit]))),
    ],
    selector: selector === undefined ? undefined : all[selector],
  };
}
