import type { Run } from '@tensekit/kernel';
import { grown } from '@tensekit/models';
import type { Token } from './tokens';

export type Attributes = ReadonlyMap<string, Token>;

/** The attributes of an edge that bear on the model. */
interface Look {
  readonly style?: string;
  readonly dir?: string;
  readonly label?: string;
}

/** What one statement says of its edges: itself, and together with the defaults. */
interface Statement {
  readonly own: Look;
  readonly whole: Look;
  readonly key?: string;
}

export const DIRECTIONS = ['forward', 'back', 'both', 'none'];

/** What an edge costs while the statements about it are being merged. */
const BYTES_OF_A_MERGED_EDGE = 200;

export const isInvisible = (style = ''): boolean => /\binvis(ible)?\b/.test(style);

function lookOf(attributes: Attributes): Look {
  const entries = ['style', 'dir', 'label'].map((name) => [name, attributes.get(name)?.text]);
  return Object.fromEntries(entries.filter(([, text]) => text !== undefined)) as Look;
}

/** The edges of a graph, as they were written. */
export class Edges {
  count = 0;
  /** For each edge its tail, its head and the number of its statement. */
  private cells: Int32Array = new Int32Array(0);
  private readonly statements: Statement[] = [];
  private readonly numbers = new Map<string, number>();

  constructor(
    private readonly kind: { readonly directed: boolean; readonly strict: boolean },
    private readonly run: Run,
  ) {}

  /** A number for a statement with these attributes, for `add`. */
  statement(defaults: Attributes, written: Attributes): number {
    const own = defaults.size + written.size ? lookOf(written) : undefined;
    const statement = {
      own: own ?? {},
      whole: { ...(own && lookOf(defaults)), ...own },
      key: written.get('key')?.text,
    };
    const text = own ? JSON.stringify(statement) : '';
    const number = this.numbers.get(text) ?? this.statements.push(statement) - 1;
    this.numbers.set(text, number);
    return number;
  }

  add(tail: number, head: number, statement: number): void {
    const at = 3 * this.count++;
    if (at + 3 > this.cells.length) this.cells = grown(this.cells, at + 3, this.run);
    this.cells[at] = tail;
    this.cells[at + 1] = head;
    this.cells[at + 2] = statement;
  }

  /** Visits each step. Steps follow the arrows as they are drawn; an invisible edge only guides the layout. */
  forEachStep(visit: (from: number, to: number, label?: string) => void): void {
    const { directed, strict } = this.kind;
    const draw = (tail: number, head: number, { style, dir, label }: Look): void => {
      if (style && isInvisible(style)) return;
      const isTwoWay = dir === 'both' || (!directed && dir !== 'forward' && dir !== 'back');
      if (isTwoWay || dir !== 'back') visit(tail, head, label);
      if (isTwoWay || dir === 'back') visit(head, tail, label);
    };
    const isPlain = this.statements.every(({ whole }) => whole.dir === undefined && !isInvisible(whole.style));
    const mayMerge = !isPlain && (strict || this.statements.some(({ key }) => key !== undefined));
    if (mayMerge) for (const { tail, head, look } of this.merged()) draw(tail, head, look);
    else this.forEachEdge((tail, head, { whole }) => draw(tail, head, whole));
  }

  private forEachEdge(visit: (tail: number, head: number, statement: Statement) => void): void {
    const { cells, statements } = this;
    for (let at = 0; at < 3 * this.count; at += 3) {
      this.run.tick();
      visit(cells[at], cells[at + 1], statements[cells[at + 2]]);
    }
  }

  /** In a strict graph, or with the same `key`, a second statement is about the edge that the first has made. */
  private merged(): Iterable<{ tail: number; head: number; look: Look }> {
    const { directed, strict } = this.kind;
    const edges = new Map<string, { tail: number; head: number; look: Look; key?: string }>();
    this.run.reserveHeap(this.count * BYTES_OF_A_MERGED_EDGE);
    this.forEachEdge((tail, head, { own, whole, key }) => {
      const ends = directed || tail < head ? `${tail} ${head}` : `${head} ${tail}`;
      const identity = strict ? ends : key === undefined ? String(edges.size) : `${ends} ${key}`;
      const known = edges.get(identity);
      if (!known) edges.set(identity, { tail, head, look: whole, key });
      else if (key === undefined || key === known.key) known.look = { ...known.look, ...own };
    });
    return edges.values();
  }
}
