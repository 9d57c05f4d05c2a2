export const NO_ACTION = 0;

/** Numbers the names of steps. */
export class ActionTable {
  /** For each number, the name that counterexamples show, and then its aliases. */
  readonly names: (readonly string[])[] = [['']];
  private readonly numbers = new Map<string, number>();

  numberOf(name: string, aliases?: readonly string[]): number {
    const key = aliases?.length ? [name, ...aliases].join('\n') : name;
    let number = this.numbers.get(key);
    if (number === undefined) {
      if (typeof name !== 'string') throw new Error(`the name of an action must be a string, not ${String(name)}`);
      this.numbers.set(key, (number = this.names.push([name, ...(aliases ?? [])]) - 1));
    }
    return number;
  }
}
