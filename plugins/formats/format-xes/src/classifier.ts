type Attributes = ReadonlyMap<string, string>;

/** A `<classifier>`: some attributes whose values, joined by `+`, name an event. */
export class Classifier {
  private readonly keys: readonly string[];

  constructor(
    readonly name: string,
    keys: string,
  ) {
    this.keys = Array.from(keys.matchAll(/'([^']*)'|\S+/g), ([bare, quoted]) => quoted ?? bare);
  }

  /** Empty if the event has none of the attributes. */
  classOf(event: Attributes): string {
    const values: string[] = [];
    for (let first = 0; first < this.keys.length;) {
      // Older writers do not quote a key that has spaces.
      let end = this.keys.length;
      while (end > first + 1 && !event.has(this.keys.slice(first, end).join(' '))) end--;
      values.push(event.get(this.keys.slice(first, end).join(' ')) ?? '');
      first = end;
    }
    return values.some(Boolean) ? values.join('+') : '';
  }
}
