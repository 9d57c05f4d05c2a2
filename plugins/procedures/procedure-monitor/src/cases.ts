import type { Word } from '@tensekit/models';

/** The cases of a stream, numbered from 0 as they first came, also if that was before a restart. */
export class Cases {
  count = 0;
  /** For each case, the index of its first row; -1 if that came before a restart. */
  readonly firsts: number[] = [];
  private reader?: { id(caseNumber: number): string };
  private restored?: { readonly ids: string[]; readonly numbers: Map<string, number>; readonly byReader: number[] };
  private zeros = new Int32Array(0);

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
    for (let index = 0; index < cases.count; index++) numbers.fill(index, cases.offsets[index], cases.offsets[index + 1]);
    this.count = cases.count;
    return numbers;
  }

  /** Notes the rows that are judged next. */
  enter(numbers: Int32Array, length: number, base: number): void {
    const { firsts } = this;
    for (let event = 0, end = this.exist ? length : 1; event < end; event++) firsts[numbers[event]] ??= base + event;
  }

  save(): string[] | undefined {
    return this.exist ? Array.from({ length: this.count }, (_, caseNumber) => this.id(caseNumber)) : undefined;
  }

  restore(ids: readonly string[] | undefined): void {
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
