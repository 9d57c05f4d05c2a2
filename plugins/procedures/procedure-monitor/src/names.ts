import type { Word } from '@tensekit/models';
import { columnsRead, InputError, isAtom, propositionOf, subformulas, type Formula } from '@tensekit/syntax';

/**
 * On the right of a comparison, a bare name is a column if the log has one, and text otherwise. Without a header such a
 * column may come late. This refuses to go on if the rows before it were then judged otherwise than `check` would.
 */
export class BareNames {
  /** The names that have been text so far, each with its comparison, and whether that has made a difference. */
  private asText: { readonly name: string; readonly about: Formula; mattered: boolean }[];

  /** `mattered` is what `save` gave before a restart. */
  constructor(formula: Formula, mattered: readonly string[] = []) {
    const parts = subformulas(formula).flatMap((node) =>
      node.op === 'native' ? subformulas(propositionOf(node, { terms: true })) : node,
    );
    this.asText = parts.flatMap((about) =>
      columnsRead(about).others.map((name) => ({ name, about, mattered: mattered.includes(name) })),
    );
  }

  save(): string[] {
    return this.asText.filter(({ mattered }) => mattered).map(({ name }) => name);
  }

  watch(word: Word): void {
    for (const use of this.asText) {
      const { name, about, mattered } = use;
      // A comparison with a column that a row lacks is false.
      if (word.column(name)?.name !== name) use.mattered ||= !isAtom(about) || word.truth(about).includes(1);
      else if (!mattered) this.asText = this.asText.filter((other) => other !== use);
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
