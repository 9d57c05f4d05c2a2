import type { Rounds } from '@tensekit/data-words';
import { createSignal, createWord, type EventListing, type SegmentListing } from '@tensekit/models';
import type { Model } from '@tensekit/kernel';
import type { Literal } from '@tensekit/sat';
import { add, divide, floor, rational, ZERO, type Duration, type Rational } from '@tensekit/syntax';
import type { Circuit, Solution, Sum } from './circuit';
import { amountOf, type Shape } from './shapes';

/** How times are chosen. */
export interface Clockwork {
  /** Times are multiples of one over this. Absent for a word without times. */
  readonly ticksPerUnit?: bigint;
  readonly continuous: boolean;
  /** Whether no two events share a time. */
  readonly apart: boolean;
}

type Content = Omit<EventListing, 'time'>;

/**
 * The cells of a shape, its loop unrolled: the events of a word, or by turns the instants of a signal and the open
 * intervals between them. The time of each event or instant is an unknown of the circuit.
 */
export class Cells implements Rounds {
  /** The cells as written, and those in a round of the loop. */
  readonly count: number;
  readonly length: number;
  private readonly perPoint: number;

  constructor(
    private readonly shape: Shape,
    private readonly clockwork: Clockwork,
    private readonly circuit: Circuit,
  ) {
    const { points, loop } = shape;
    this.perPoint = clockwork.continuous ? 2 : 1;
    this.count = loop ? points * this.perPoint : (points - 1) * this.perPoint + 1;
    this.length = loop ? (points - loop.start) * this.perPoint : 0;
  }

  /** The written cell that a cell repeats. */
  written(cell: number): number {
    return cell < this.count ? cell : this.count - this.length + ((cell - this.count) % this.length);
  }

  isOpen(cell: number): boolean {
    return cell % this.perPoint === 1;
  }

  start(cell: number): Sum {
    const written = this.written(cell);
    const waited =
      cell === written ? 0 : ((cell - written) / this.length) * this.ticks(this.shape.loop?.period ?? ZERO);
    return this.circuit.number(`time ${Math.floor(written / this.perPoint)}`, waited);
  }

  end(cell: number): Sum {
    return this.start(this.isOpen(cell) ? cell + 1 : cell);
  }

  ticks({ n, d }: Rational): number {
    return Number((n * (this.clockwork.ticksPerUnit ?? 1n)) / d);
  }

  within(duration: Duration): number {
    const period = this.shape.loop?.period;
    return period ? Math.abs(Number(floor(divide(amountOf(duration), period)))) : 0;
  }

  /** That every time in one cell is at least (if `strictly`, more than) so many ticks after every time in another. */
  allAfter(later: number, earlier: number, ticks: number, strictly: boolean): Literal {
    const attained = !this.isOpen(later) && !this.isOpen(earlier);
    return this.circuit.atLeast(this.start(later), this.end(earlier), ticks + Number(strictly && attained));
  }

  /** That time runs forward. */
  inOrder(): Literal {
    const { ticksPerUnit, continuous, apart } = this.clockwork;
    const steps = ticksPerUnit ? this.shape.points - (this.shape.loop ? 0 : 1) : 0;
    const timeOf = (point: number): Sum => this.start(point * this.perPoint);
    const gap = Number(continuous || apart);
    return this.circuit.all(
      Array.from({ length: steps }, (_, point) => this.circuit.atLeast(timeOf(point + 1), timeOf(point), gap)),
    );
  }

  /** The word or signal that a solution describes. */
  model(solution: Solution, contents: readonly Content[], atoms: readonly string[]): Model {
    const { points, loop } = this.shape;
    const { ticksPerUnit, continuous } = this.clockwork;
    const ticksAt = (point: number): number => solution.number(`time ${point}`) ?? 0;
    const times = Array.from({ length: points }, (_, point) => rational(ticksAt(point) - ticksAt(0), ticksPerUnit));
    const absent = atoms.filter((atom) => !contents.some(({ labels }) => labels.includes(atom)));
    if (!continuous) {
      const events = contents.map((content, event) => ({ ...content, time: ticksPerUnit ? times[event] : undefined }));
      return createWord({ events, loop, atoms: absent });
    }
    if (loop?.period) times.push(add(times[loop.start], loop.period));
    const segments: SegmentListing[] = [];
    let loopStart = 0;
    contents.forEach((content, cell) => {
      const open = this.isOpen(cell);
      const startsLoop = cell === this.count - this.length;
      const joins = cell > 0 && !startsLoop && JSON.stringify(content) === JSON.stringify(contents[cell - 1]);
      const { from, fromOpen } = (joins && segments.pop()) || { from: times[cell >> 1], fromOpen: open };
      if (startsLoop) loopStart = segments.length;
      segments.push({ ...content, from, fromOpen, to: times[(cell + 1) >> 1], toOpen: open });
    });
    return createSignal({ segments, loop: loop?.period && { start: loopStart, period: loop.period }, atoms: absent });
  }
}
