import type { Word } from '@tensekit/models';
import type { Batch } from './engine';
import type { SavedCases } from './saved';
import type { Tick, Timing } from './timing';

/** The cases of a stream, numbered from 0 as they first came, also if that was before a restart. */
export class Cases {
  count = 0;
  /** For each case, the index of its first row; -1 if that came before a restart. */
  readonly firsts: number[] = [];
  /** For each case, the time of the last row that has been judged. */
  latest: Tick[] = [];
  private reader?: { id(caseNumber: number): string };
  private restored?: { readonly ids: string[]; readonly numbers: Map<string, number>; readonly byReader: number[] };
  private zeros = new Int32Array(0);

  constructor(private readonly timing: Timing) {
    timing.onRegrid((convert) => (this.latest = this.latest.map(convert)));
  }

  /** Whether the stream has any. Otherwise all rows are of the case 0. */
  get exist(): boolean {
    return this.reader !== undefined || this.restored !== undefined;
  }

  id(caseNumber: number): string {
    return this.restored?.ids[caseNumber] ?? this.reader?.id(caseNumber) ?? '';
  }

  numbersOf({ length, cases, rowCases }: Word): Int32Array {
    this.reader = rowCases ?? cases;
    if (rowCases) {
      const numbers = this.restored ? rowCases.numbers.map(this.renumbered) : rowCases.numbers;
      for (let event = 0; event < length; event++) if (numbers[event] >= this.count) this.count = numbers[event] + 1;
      return numbers;
    }
    if (!cases) return this.zeros.length < length ? (this.zeros = new Int32Array(2 * length)) : this.zeros;
    // A format that cannot stream gives the whole log at once.
    const numbers = new Int32Array(length);
    for (let index = 0; index < cases.count; index++)
      numbers.fill(index, cases.offsets[index], cases.offsets[index + 1]);
    this.count = cases.count;
    return numbers;
  }

  /** Notes the rows that are judged next. */
  enter({ cases, ticks, length, base }: Batch): void {
    const { firsts, latest } = this;
    for (let event = 0, stride = this.exist ? 1 : Math.max(1, length - 1); event < length; event += stride) {
      firsts[cases[event]] ??= base + event;
      latest[cases[event]] = ticks[event];
    }
  }

  /** Whether some row is earlier than one of its case that has been judged. The batch itself is in order. */
  goesBack({ cases, ticks, length }: Batch): boolean {
    for (let event = 0, end = this.exist ? length : 1; event < end; event++)
      if (ticks[event] < this.latest[cases[event]]) return true;
    return false;
  }

  save(): SavedCases {
    const ids = this.exist ? Array.from({ length: this.count }, (_, caseNumber) => this.id(caseNumber)) : undefined;
    return { ids, latest: this.timing.spellAll(this.latest) };
  }

  restore({ ids, latest }: SavedCases): void {
    this.latest = this.timing.parseAll(latest);
    this.count = ids?.length ?? 0;
    for (let caseNumber = 0; caseNumber < (ids?.length ?? 1); caseNumber++) this.firsts.push(-1);
    if (ids) this.restored = { ids: [...ids], numbers: new Map(ids.map((id, place) => [id, place])), byReader: [] };
  }

  private readonly renumbered = (caseNumber: number): number => {
    const { ids, numbers, byReader } = this.restored as NonNullable<Cases['restored']>;
    if (byReader[caseNumber] !== undefined) return byReader[caseNumber];
    const id = this.reader?.id(caseNumber) ?? '';
    return (byReader[caseNumber] = numbers.get(id) ?? ids.push(id) - 1);
  };
}
