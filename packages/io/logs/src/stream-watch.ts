import { didYouMean, type Formula } from '@tensekit/syntax';
import { refuseDoubtfulNumbers } from './doubts';
import type { Log } from './log';
import { partsOf } from './needs';
import type { RowStore } from './store';
import { LogTable } from './table';

/** Suggestions for a name that never comes are drawn from the first so many rows. */
const ROWS_FOR_SUGGESTIONS = 10_000;

/** An atom, or an equality with a text or a bare name. */
function namesAValue({ op, left, relation, right }: Formula): boolean {
  return (
    op === 'atom' ||
    (left?.kind === 'name' &&
      (relation === '=' || relation === '!=') &&
      (right?.kind === 'name' || right?.kind === 'text'))
  );
}

function occursIn(table: LogTable, { name = '', left, right }: Formula): boolean {
  if (!left || !right) return table.packedLabel(name) !== undefined;
  const key = table.lexicon.keyOf(right.text);
  const isColumn = right.kind === 'name' && table.column(right.text) !== undefined;
  return isColumn || Boolean(key && table.column(left.text)?.codes.includes(key));
}

function namesLike(table: LogTable, { left }: Formula): Iterable<string> {
  if (!left) return table.labelNames();
  return [...new Set<number>(table.column(left.text)?.codes)].flatMap((key) => (key ? table.lexicon.text(key) : []));
}

const nameOf = ({ name = '', left, right }: Formula): string => (left && right ? `${left.text}=${right.text}` : name);

/** Makes, over the batches of a stream, the checks of names that `inspect` makes on a whole log. */
export class StreamWatch {
  /** The atoms and values that have not come so far, each with the names that came instead. */
  private readonly unseen: Map<Formula, Set<string>>;
  private rows = 0;

  constructor(
    private readonly log: Log,
    private readonly formulas: readonly Formula[],
  ) {
    this.unseen = new Map(
      formulas
        .flatMap(partsOf)
        .filter(namesAValue)
        .map((part) => [part, new Set()]),
    );
  }

  tableOf(store: RowStore): LogTable {
    const { columns, needs } = this.log;
    // Without a header, a column that no row has had so far may still come.
    if (!columns.fixed) for (const name of needs?.columns ?? []) columns.expect(name);
    const table = new LogTable(this.log, store);
    for (const formula of this.formulas) refuseDoubtfulNumbers(table, store.values, formula);
    for (const [part, others] of this.unseen) {
      if (occursIn(table, part)) this.unseen.delete(part);
      else if (this.rows < ROWS_FOR_SUGGESTIONS) for (const name of namesLike(table, part)) others.add(name);
    }
    this.rows += store.length;
    return table;
  }

  unseenNames(): string[] {
    return [...this.unseen.keys()].map(nameOf);
  }

  /** Says that all but these came before the stream was resumed. */
  expectOnly(names: readonly string[]): void {
    for (const part of this.unseen.keys()) if (!names.includes(nameOf(part))) this.unseen.delete(part);
  }

  finish(): void {
    const { columns, run } = this.log;
    for (const { name, since } of columns.wanted()) if (since === Infinity) columns.refuse(name, 'a formula');
    for (const [about, others] of this.unseen) {
      const name = about.right?.text ?? about.name ?? '';
      const fault = about.left
        ? {
            code: 'unknown-value',
            message: `the column ${JSON.stringify(about.left.text)} never holds ${JSON.stringify(name)}`,
          }
        : { code: 'unknown-atom', message: `${JSON.stringify(name)} never occurs, so it is false everywhere` };
      run.warn({ ...fault, hint: didYouMean(name, others), about });
    }
  }
}
