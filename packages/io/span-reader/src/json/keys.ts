import { BYTE, type JsonCursor } from './cursor';

/**
 * The keys of one kind of object. Writers keep their order, so it guesses the next key from the one before, and tests
 * the guess four bytes at a time.
 */
export class JsonKeys {
  /** The bytes of each `"key":`. */
  private readonly spellings: readonly Uint8Array[];
  private readonly words: Int32Array;
  /** The two keys that last followed each key, or the start. */
  private readonly followers: Uint8Array;
  private readonly width: number;

  constructor(private readonly names: readonly string[]) {
    this.spellings = names.map((name) => new TextEncoder().encode(`"${name}":`));
    this.width = 2 + (Math.max(...this.spellings.map(({ length }) => length)) >> 2) + 1;
    this.words = new Int32Array(names.length * this.width);
    this.followers = new Uint8Array(2 * names.length + 4);
    // A row has the length, the last four bytes, and then each whole word.
    this.spellings.forEach(({ buffer, length }, key) => {
      const [view, row] = [new DataView(buffer), key * this.width];
      this.words.set([length, view.getInt32(length - 4, true)], row);
      for (let word = 0; word < length >> 2; word++) this.words[row + 2 + word] = view.getInt32(4 * word, true);
    });
  }

  /** Takes a key with its colon, and gives its index, or the number of names if it is another. `previous` starts at -1. */
  next(json: JsonCursor, previous: number): number {
    json.peek();
    const { followers } = this;
    const slot = 2 * previous + 2;
    if (this.take(json, followers[slot])) return followers[slot];
    if (this.take(json, followers[slot + 1])) return followers[slot + 1];
    for (let key = 0; key < this.names.length; key++) {
      if (!this.take(json, key)) continue;
      followers[slot + 1] = followers[slot];
      return (followers[slot] = key);
    }
    const key = this.names.indexOf(json.text());
    json.expect(BYTE.colon);
    return key < 0 ? this.names.length : key;
  }

  private take(json: JsonCursor, key: number): boolean {
    const { words } = this;
    const { view, at } = json;
    const row = key * this.width;
    const length = words[row];
    if (view.getInt32(at + length - 4, true) !== words[row + 1]) return false;
    for (let word = 0; 4 * word + 4 < length; word++)
      if (view.getInt32(at + 4 * word, true) !== words[row + 2 + word]) return false;
    json.at = at + length;
    return true;
  }
}
