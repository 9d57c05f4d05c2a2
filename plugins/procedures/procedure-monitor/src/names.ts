import type { Word } from '@tensekit/models';
import { InputError, isAtom, propositionOf, subformulas, type Formula } from '@tensekit/syntax';

/**
 * On the right of a comparison, a bare name is a column if the log has one, and text otherwise. Without a header such a
 * column may come late. This refuses to go on if the rows before it were then judged otherwise than `check` would.
 */
export class BareNames {
  /** The comparisons whose name has been text so far, and whether that has made a difference. */
  private readonly asText = new Map<Formula, boolean>();

  constructor(formula: Formula) {
    const parts = subformulas(formula).flatMap((node) =>
      node.op === 'native' ? subformulas(propositionOf(node)) : node,
    );
    for (const part of parts) if (part.right?.kind === 'name') this.asText.set(part, false);
  }

  watch(word: Word): void {
    for (const [about, mattered] of this.asText) {
      const name = about.right?.text ?? '';
      if (word.column(name)?.name !== name) {
        // A comparison with a column that a row lacks is false.
        if (!mattered) this.asText.set(about, !isAtom(about) || word.truth(about).includes(1));
      } else if (!mattered) this.asText.delete(about);
      else {
        throw new InputError({
          code: 'late-column',
          message: `${JSON.stringify(name)} was read as text up to row ${word.row(0) - 1}, and a later row has a column of that name`,
          hint: `if it is text, put it in double quotes; if it is the column, let the first row have it, if only as null`,
          about,
        });
      }
    }
  }
}
