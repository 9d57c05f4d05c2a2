// A twin is a state that got the number of an earlier, equal one, though it is another object, perhaps in another
// order. That is right only if the model cannot tell them apart. So each twin has its labels and its steps compared with
// the first's. Its successors are twins in turn, and once none is left the numbering is a bisimulation.
import { recordOf } from './fields';
import type { Twins } from './store';
import { identical, isObject, orderedHashOf } from './values';

/** Orders are factorially many. After this many twins, only a few more are tried for each state. */
const TRIED_IN_FULL = 30_000;
const TRIED_FOR_EACH = 4;
/** Identical twins differ only in which objects they share, or in what a view leaves out. They get a spot check. */
const COPIES = 128;
const COPIES_FOR_EACH = 6;

export interface Twin<S> {
  readonly number: number;
  readonly state: S;
  readonly key: unknown;
  readonly isCopy: boolean;
}

export class TwinQueue<S> implements Twins<S> {
  wantsCopies: boolean;
  /** How many twins in another order were taken. */
  reordered = 0;
  /** The fields of which some order was never tried. */
  untried?: readonly string[];
  /** The twins whose labels, and if their state is expanded also steps, are to be compared. */
  readonly due: Twin<S>[] = [];
  private readonly waiting = new Map<number, Twin<S>[]>();
  /** For each state, the keys of its twins by their hashes. */
  private readonly orders = new Map<number, Map<number, unknown>>();
  private readonly copies = new Map<number, S[]>();
  private copiesLeft = COPIES;

  constructor(
    private readonly first: (number: number) => { state: S; key: unknown },
    private readonly isEnabled: boolean,
  ) {
    this.wantsCopies = isEnabled;
  }

  add(number: number, state: S, key: unknown, isCopy: boolean): void {
    if (this.isEnabled && (isCopy ? this.takesCopy(number, state) : this.takesOrder(number, key)))
      this.due.push({ number, state, key, isCopy });
  }

  /** Puts a twin aside until `release` is called for its state. */
  postpone(twin: Twin<S>): void {
    const others = this.waiting.get(twin.number);
    if (others) others.push(twin);
    else this.waiting.set(twin.number, [twin]);
  }

  release(number: number): void {
    if (!this.waiting.size) return;
    for (const twin of this.waiting.get(number) ?? []) this.due.push(twin);
    this.waiting.delete(number);
  }

  /** The fields in which a key is not identical to that of the state's first. */
  reorderedFields(number: number, key: unknown): string[] {
    const [first, other] = [recordOf(this.first(number).key), recordOf(key)];
    return Object.keys(first).filter((field) => !identical(first[field], other[field]));
  }

  private takesCopy(number: number, state: S): boolean {
    const first = this.first(number);
    const isFlat = first.state === first.key && !Object.values(recordOf(state)).some(isObject);
    const taken = this.copies.get(number) ?? [];
    if (isFlat || state === first.state || taken.length >= COPIES_FOR_EACH || taken.includes(state)) return false;
    this.copies.set(number, [...taken, state]);
    this.wantsCopies = --this.copiesLeft > 0;
    return true;
  }

  private takesOrder(number: number, key: unknown): boolean {
    const taken = this.orders.get(number) ?? new Map<number, unknown>();
    const isFull = this.reordered >= TRIED_IN_FULL && taken.size >= TRIED_FOR_EACH;
    if (isFull && this.untried) return false;
    let hash = orderedHashOf(key);
    for (; taken.has(hash); hash++) if (identical(taken.get(hash), key)) return false;
    if (isFull) {
      this.untried = this.reorderedFields(number, key);
      return false;
    }
    this.orders.set(number, taken.set(hash, key));
    this.reordered++;
    return true;
  }
}
