import type { Columns } from '@tensekit/logs';

/** Past so many keys the memory of them starts anew, as some logs have ids for keys. */
const MAX_KEYS = 50_000;

/** A key at some depth, and the column that it stands for. */
export interface Key {
  readonly name: string;
  /** 0 if the column is not read. */
  readonly slot: number;
  /** As it was written, with its quotes. */
  readonly spelling: Uint8Array;
  children?: Map<string, Key>;
  /** Rows tend to have their keys in one order, so the next can be guessed from the last time. */
  firstChild?: Key;
  nextSibling?: Key;
}

/** The keys that the rows have had, as a tree. */
export class Keys {
  readonly root: Key = { name: '', slot: 0, spelling: new Uint8Array(0) };
  private count = 0;

  constructor(private readonly columns: Columns) {}

  child(parent: Key, text: string, spelling: Uint8Array, line: number): Key {
    const known = parent.children?.get(text);
    if (known) return known;
    if (++this.count > MAX_KEYS) this.forget();
    const name = parent === this.root ? text : `${parent.name}.${text}`;
    const key = {
      name,
      slot: this.columns.declare(name, line),
      spelling: spelling.slice(),
      children: undefined,
      firstChild: undefined,
      nextSibling: undefined,
    };
    (parent.children ??= new Map()).set(text, key);
    return key;
  }

  private forget(): void {
    this.count = 0;
    this.root.children = this.root.firstChild = undefined;
  }
}

export function isSpelledAt({ spelling }: Key, bytes: Uint8Array, at: number): boolean {
  for (let index = 0; index < spelling.length; index++) if (bytes[at + index] !== spelling[index]) return false;
  return true;
}
