import { badOption, textOption, type Options, type Run } from '@tensekit/kernel';
import { compileUserPattern, type Columns, type RowBlock, type UserPattern } from '@tensekit/logs';

export type Groups = readonly (string | undefined)[];

/** The regular expression of `--pattern`, whose named groups are columns. */
export class GivenPattern {
  /** Whether it finds the times, and so tells where records start. */
  readonly hasTime: boolean;
  private readonly pattern: UserPattern;

  private constructor(
    source: string,
    private readonly run: Run,
  ) {
    this.pattern = compileUserPattern(source, '--pattern');
    if (!this.pattern.names.size) throw badOption('pattern', 'named groups, as in (?<user>\\w+)', source);
    this.hasTime = this.pattern.names.has('time');
  }

  static of(options: Options, run: Run): GivenPattern | undefined {
    const source = textOption(options, 'pattern');
    return source === undefined ? undefined : new GivenPattern(source, run);
  }

  get names(): string[] {
    return [...this.pattern.names.keys()];
  }

  match(line: string): Groups | undefined {
    const groups = this.pattern.exec(line, this.run);
    return groups && (!this.hasTime || groups[this.pattern.names.get('time') ?? 0]) ? groups : undefined;
  }

  /** Gives the block's next row its columns. */
  write(block: RowBlock, columns: Columns, groups: Groups | undefined, line: number): void {
    for (const [name, index] of this.pattern.names) {
      const slot = columns.declare(name, line);
      if (slot && groups?.[index] !== undefined) block.put(slot, block.count, groups[index]);
    }
  }
}
