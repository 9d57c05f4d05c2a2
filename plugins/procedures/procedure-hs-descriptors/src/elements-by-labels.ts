import { Elements, liesWithin, Memo, type Element } from '@tensekit/hs-tracks';
import type { Run } from '@tensekit/kernel';

/** Gives one element for all that have the same ends and the same atoms. Their extensions agree in these too. */
export class ElementsByLabels extends Elements {
  private readonly chosen = new Memo<string, Element>();

  /** `marks` has, for each atom, the states where it holds. */
  constructor(
    private readonly marks: readonly Uint8Array[],
    run: Run,
  ) {
    super(run);
  }

  override of(first: number, internal: readonly number[], last: number): Element {
    this.run.tick(this.marks.length * (internal.length + 1));
    const element = { id: this.chosen.size, first, internal, last };
    const labels = this.marks.map((states) => Number(liesWithin(element, states))).join('');
    return this.chosen.obtain(`${first} ${last} ${labels}`, () => element);
  }
}
