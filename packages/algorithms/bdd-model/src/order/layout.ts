// The first order of the variables: what picks the rule, then what most of the model reads, then the rest with its
// ties short, and last the words that meet, interleaved.
import { arranged } from './arrangement';
import { selectorOf } from './selector';
import { meetingsOf, readsOf, tiesOf } from './ties';
import type { Unit, Units } from './units';
import { meetingWords } from './words';

export interface Layout {
  /** The nodes of the latches and of the inputs, from the top down, in blocks that sifting moves as one. */
  readonly blocks: readonly (readonly number[])[];
  readonly selector?: Unit;
}

const LEAST_PARTNERS_OF_HUB = 6;
const WIDEST_BLOCK = 4;

function interleaved(words: readonly Unit[]): number[] {
  const bits: number[] = [];
  for (let place = Math.max(...words.map((word) => word.bits.length)); place > 0; place--)
    for (const word of words) if (word.bits.length >= place) bits.push(word.bits[word.bits.length - place]);
  return bits;
}

/** The units that most others read or meet. */
function hubsOf(
  open: ReadonlySet<number>,
  reads: readonly (readonly number[])[],
  meetings: readonly (readonly number[])[],
): number[] {
  const partners = reads.map(() => new Set<number>());
  reads.forEach((read, reader) => read.forEach((unit) => partners[unit].add(reader)));
  for (const meeting of meetings) for (const a of meeting) for (const b of meeting) if (a !== b) partners[a].add(b);
  const least = Math.max(LEAST_PARTNERS_OF_HUB, open.size / 2);
  const hubs = [...open].filter((unit) => partners[unit].size >= least);
  // Where many units are read everywhere, as in a dense circuit, none of them stands out.
  return hubs.length <= open.size / 8 ? hubs : [];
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

  const meetings = meetingsOf(units, selector);

  const open = new Set(all.keys());
  for (const unit of [...words.flat(), selector ?? -1]) open.delete(unit);
  const hubs = hubsOf(open, reads, meetings);
  for (const unit of hubs) open.delete(unit);
  const inputs = [...open].filter((unit) => all[unit].isInput);
  const line = [
    ...(selector === undefined ? [] : [selector]),
    ...hubs,
    ...arranged([...open], inputs, tiesOf(reads, meetings, open)),
  ];
  const wordBits = words.flatMap((set) => interleaved(set.map((unit) => all[unit])));
  return {
    blocks: [...line.map((unit) => all[unit].bits), ...wordBits.map((bit) => [bit])].flatMap((bits) =>
      bits.length > WIDEST_BLOCK ? bits.map((bit) => [bit]) : [bits],
    ),
    selector: selector === undefined ? undefined : all[selector],
  };
}
