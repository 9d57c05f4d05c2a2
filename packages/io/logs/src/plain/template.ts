/** Some bytes that a row has as they are, and the value that follows them. */
export interface Step {
  readonly literal: readonly number[];
  /**
   * `string` and `scalar` are JSON's, the first without its quotes. A `word` runs up to a space, and has nothing that
   * could end a value in prose. `quoted` has backslashes as escapes, and `named` is the last `length` bytes of the
   * literal itself. `end` follows the literal that ends the line.
   */
  readonly value: 'string' | 'scalar' | 'word' | 'quoted' | 'named' | 'end';
  readonly slot: number;
  readonly length?: number;
}

/** All that some rows have in common: everything but their values. */
export type Template = readonly Step[];

const MAX_TEMPLATES = 24;
/** The engine does not optimise a much longer loop. */
const MAX_STEPS = 160;
const MAX_LITERAL_BYTES = 4000;

/** Collects the templates of a log's rows, while they are few. */
export class Templates {
  /** A new list whenever one is added. */
  all: readonly Template[] = [];
  /** Whether it has refused one, and so needs to hear of no more. */
  full = false;
  /** The starts of the templates, each as text. Those that start alike share their code. */
  private readonly starts = new Set<string>();
  private bytes = 0;

  add(template: Template): void {
    let start = '';
    const added = template
      .map((step) => ({ step, start: (start += `${step.literal} ${step.value} ${step.slot};`) }))
      .filter((one) => !this.starts.has(one.start));
    if (!added.length) return;
    this.bytes += added.reduce((sum, { step }) => sum + step.literal.length, 0);
    this.full ||=
      this.all.length === MAX_TEMPLATES ||
      this.starts.size + added.length > MAX_STEPS ||
      this.bytes > MAX_LITERAL_BYTES;
    if (this.full) return;
    for (const one of added) this.starts.add(one.start);
    this.all = [...this.all, template];
  }
}
