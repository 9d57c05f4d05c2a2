// The intervals [from, to] of one finite or looping sequence of points.
import type { Place, Run } from '@tensekit/kernel';
import { memoise, type Formula } from '@tensekit/syntax';
import type { IntervalStructure } from './judge';
import { moveOf, type Move } from './moves';

export type Span = readonly [from: number, to: number];

export interface Sequence {
  /** The points as written, a loop counted once. */
  readonly length: number;
  /** The index that follows the last, if any does. */
  readonly loop?: number;
  /** For each point as written, 1 if the atom holds there. */
  truth(atom: Formula): Uint8Array;
  /** A point's state, or its row. */
  name(index: number): string | undefined;
  row?(index: number): number;
  /** The values that the atom reads at a point, in words. */
  values?(atom: Formula, index: number): string | undefined;
  /** A point near which a search for a prefix should begin. It changes no value. */
  readonly focus?: number;
}

/**
 * On a loop, a formula keeps its truth when an interval that starts at `start` or later is moved on by one round,
 * and when one that ends `reach` or more after both `start` and its own start is made one round longer.
 */
interface Thresholds {
  readonly start: number;
  readonly reach: number;
}

function* count(first: number, last: number, step: 1 | -1, span: (position: number) => Span): Generator<Span> {
  for (let position = first; (last - position) * step >= 0; position += step) yield span(position);
}

export class Line implements IntervalStructure<Span> {
  /** 0 if the sequence ends. */
  private readonly period: number;
  private readonly truthOf: (atom: Formula) => Uint8Array;
  private readonly thresholds = memoise((formula) => this.computeThresholds(formula));

  constructor(
    private readonly sequence: Sequence,
    private readonly run: Run,
  ) {
    this.period = sequence.length - (sequence.loop ?? sequence.length);
    this.truthOf = memoise((atom) => sequence.truth(atom));
  }

  length([from, to]: Span): number {
    return to - from + 1;
  }

  gap(atom: Formula, [from, to]: Span): number | undefined {
    const truth = this.truthOf(atom);
    const last = Math.min(to, from + this.sequence.length);
    let position = from;
    while (position <= last && truth[this.indexOf(position)]) position++;
    this.run.tick((position - from) >> 4);
    return position <= last ? position - from : undefined;
  }

  related(move: Move, [from, to]: Span, operand: Formula): Iterable<Span> {
    switch (move) {
      case 'A':
        return this.startingAt(to, to, operand);
      case 'Bi':
        return this.startingAt(from, to + 1, operand);
      case 'Ai':
        return count(from, 0, -1, (start) => [start, from]);
      case 'Ei':
        return count(from - 1, 0, -1, (start) => [start, to]);
      case 'B':
      case 'B=':
        return this.prefixes(from, move === 'B' ? to - 1 : to);
      case 'E':
      case 'E=':
        return count(to, move === 'E' ? from + 1 : from, -1, (start) => [start, to]);
    }
  }

  /** The intervals from `from` that end at `firstEnd` or later; on a loop, until the formula's truth repeats. */
  startingAt(from: number, firstEnd: number, formula: Formula): Iterable<Span> {
    if (!this.period) return count(firstEnd, this.sequence.length - 1, 1, (end) => [from, end]);
    const { start, reach } = this.thresholds(formula);
    const lastEnd = Math.max(firstEnd, Math.max(from, start) + reach) + this.period - 1;
    return count(firstEnd, lastEnd, 1, (end) => [from, end]);
  }

  key(diamond: Formula, [from, to]: Span): string {
    const move = moveOf(diamond);
    const [first, last] = move === 'A' ? [to, to] : move === 'Ai' ? [from, from] : [from, to];
    if (!this.period) return `${first} ${last}`;
    const { start, reach } = this.thresholds(diamond);
    const shift = first - this.wrap(first, start);
    return `${first - shift} ${this.wrap(last - shift, Math.max(first - shift, start) + reach)}`;
  }

  place([from, to]: Span): Place {
    const row = this.sequence.row?.(this.indexOf(from));
    const names =
      to - from < 6 ? Array.from({ length: to - from + 1 }, (_, i) => this.sequence.name(this.indexOf(from + i))) : [];
    const rows = `row${from === to ? ` ${row}` : `s ${row} to ${this.sequence.row?.(this.indexOf(to))}`}`;
    const detail = row === undefined ? names.filter(Boolean).join(' ') : this.period ? '' : rows;
    return {
      label: `[${from},${to}]${detail && ` (${detail})`}`,
      interval: [from, to],
      ...(row !== undefined && { row }),
    };
  }

  namePoint([from]: Span, offset: number): string {
    const name = this.sequence.name(this.indexOf(from + offset));
    return `point ${from + offset}${name ? ` (${name})` : ''}`;
  }

  valuesAt(atom: Formula, [from]: Span, offset: number): string | undefined {
    return this.sequence.values?.(atom, this.indexOf(from + offset));
  }

  private *prefixes(from: number, lastEnd: number): Generator<Span> {
    const { focus } = this.sequence;
    const span = (end: number): Span => [from, end];
    if (focus !== undefined) yield* count(Math.min(focus, lastEnd), Math.max(from, focus - 2), -1, span);
    yield* count(from, lastEnd, 1, span);
  }

  /** The position less as many rounds as keep it at `least` or above. */
  private wrap(position: number, least: number): number {
    return position < least ? position : least + ((position - least) % this.period);
  }

  private indexOf(position: number): number {
    return position < this.sequence.length ? position : this.wrap(position, this.sequence.length - this.period);
  }

  private computeThresholds(formula: Formula): Thresholds {
    const { period, sequence } = this;
    if (formula.op === 'length') return { start: 0, reach: formula.count ?? 0 };
    if (!formula.args.length) return { start: sequence.length - period, reach: period - 1 };
    let [start, reach] = [0, 0];
    for (const operand of formula.args) {
      const inner = this.thresholds(operand);
      [start, reach] = [Math.max(start, inner.start), Math.max(reach, inner.reach)];
    }
    const move = moveOf(formula);
    // To the left, a round of starts must be far enough behind for their intervals to have settled.
    if (move === 'Ai' || move === 'Ei') return { start: start + reach + period, reach: move === 'Ai' ? 0 : reach };
    if (move === 'A') return { start, reach: 0 };
    // Prefixes and suffixes have shown all their values one round after those repeat.
    return { start, reach: move === undefined || move === 'Bi' ? reach : reach + period };
  }
}
