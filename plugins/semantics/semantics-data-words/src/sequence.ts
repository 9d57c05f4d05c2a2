import type { Place } from '@tensekit/kernel';
import { inInputUnit, timeAt, truthAlong, valuesAlong, type Kripke, type Path, type Word } from '@tensekit/models';
import { stepPlace } from '@tensekit/path-semantics';
import { add, memoise, multiply, rational, ZERO, type Duration, type Formula, type Rational } from '@tensekit/syntax';

/** What the definition reads: one case of a log, a word, or a path of a Kripke structure. */
export interface Sequence extends Pick<Word, 'length' | 'loop' | 'times' | 'data' | 'truth' | 'column' | 'valueScale'> {
  row?(event: number): number;
  /** Of a path: what an atom reads at a step. */
  values?(atom: Formula, event: number): string | undefined;
  place(event: number): Place;
}

export function sequenceOfWord(word: Word): Sequence {
  const { length, loop, times, data, valueScale } = word;
  return {
    ...{ length, loop, times, data, valueScale },
    truth: memoise((atom) => word.truth(atom)),
    column: (name) => word.column(name),
    row: (event) => word.row(event),
    place(position) {
      const { row, time } = word.describe(position);
      return { label: `row ${row}`, position, row, ...(time !== undefined && { time }) };
    },
  };
}

export function sequenceOfPath(model: Kripke, path: Path): Sequence {
  return {
    length: path.states.length,
    loop: path.loop === undefined ? undefined : { start: path.loop },
    truth: memoise((atom) => truthAlong(model, path, atom)),
    column: () => undefined,
    values: (atom, index) => valuesAlong(model, path, atom, index),
    place: (index) => stepPlace(model, path, index),
  };
}

/** How many whole rounds of the loop lie before a position of the unrolled sequence. */
export function roundsBefore({ length, loop }: Sequence, position: number): number {
  return loop && position >= length ? Math.floor((position - loop.start) / (length - loop.start)) : 0;
}

export function eventAt(sequence: Sequence, position: number): number {
  const { length, loop } = sequence;
  return loop ? position - roundsBefore(sequence, position) * (length - loop.start) : position;
}

export function timeOf(sequence: Sequence, position: number): Rational {
  if (!sequence.times) return ZERO;
  const waited = multiply(rational(roundsBefore(sequence, position)), sequence.loop?.period ?? ZERO);
  return add(timeAt(sequence.times, eventAt(sequence, position)), waited);
}

export const amountOf = ({ times }: Sequence, duration: Duration): Rational =>
  times ? inInputUnit(duration, times) : duration.value;
