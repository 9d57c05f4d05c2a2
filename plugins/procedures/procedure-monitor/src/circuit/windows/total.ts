import { Amount, type Quantity } from '@tensekit/models';
import { formatRational, parseRational, type Aggregate, type Rational } from '@tensekit/syntax';
import { Fifo } from '../../fifo';

/** What a row adds to a window: a whole number, another amount or, for `distinct`, a text. */
export type Item = number | Amount | string;

/** A sum has the last of these types that one of its parts has. */
const TYPES: readonly Quantity['type'][] = ['number', 'duration', 'time', 'instant'];
const [LEFT, RIGHT] = [new Amount(), new Amount()];

const amountOf = (item: Item, spare: Amount): Amount =>
  typeof item === 'number' ? spare.set('number', item, 1) : (item as Amount);

export function itemOf(amount: Amount): Item | undefined {
  if (amount.type === 'number' && amount.d === 1 && !amount.big) return amount.n;
  return amount.type && new Amount().copy(amount);
}

/** In a checkpoint, a text is itself, and an amount is its type and its exact value. */
export type SavedItem = string | readonly [Quantity['type'], string];

export function saveItem(item: Item): SavedItem {
  if (typeof item === 'string') return item;
  const amount = amountOf(item, LEFT);
  return [amount.type ?? 'number', formatRational(amount.exact())];
}

export const restoreItem = (saved: SavedItem): Item =>
  typeof saved === 'string'
    ? saved
    : (itemOf(LEFT.load({ type: saved[0], amount: parseRational(saved[1]) as Rational })) as Item);

/** An aggregate over items that leave in the order in which they came. */
export class Total {
  /** How many items it has. */
  count = 0;
  private readonly sum?: Amount;
  private readonly types?: number[];
  /** Those that are, or may become, the extreme; the present one first. */
  private readonly candidates?: Fifo<Item>;
  private readonly repeats?: Map<Item, number>;

  /** If it is `lasting`, no item ever leaves. */
  constructor(
    private readonly fn: Aggregate['fn'],
    private readonly lasting: boolean,
  ) {
    if (fn === 'sum' || fn === 'avg') [this.sum, this.types] = [new Amount().set('number', 0, 1), TYPES.map(() => 0)];
    else if (fn === 'distinct') this.repeats = new Map();
    else if (fn !== 'count') this.candidates = new Fifo();
  }

  add(item: Item): void {
    const { sum, types, candidates, repeats } = this;
    this.count++;
    if (sum && types) {
      const amount = amountOf(item, LEFT);
      sum.sum(sum, amount);
      types[TYPES.indexOf(amount.type ?? 'number')]++;
    } else if (candidates) {
      while (candidates.size && this.lead(item, candidates.items[candidates.items.length - 1]) > 0)
        candidates.items.pop();
      if (!this.lasting || !candidates.size) candidates.push(item);
    } else repeats?.set(item, (repeats.get(item) ?? 0) + 1);
  }

  remove(oldest: Item): void {
    const { sum, types, candidates, repeats } = this;
    this.count--;
    if (sum && types) {
      const amount = amountOf(oldest, LEFT);
      sum.difference(sum, amount);
      types[TYPES.indexOf(amount.type ?? 'number')]--;
    } else if (candidates) {
      if (this.lead(oldest, candidates.first) === 0) candidates.shift();
    } else if (repeats?.get(oldest) === 1) repeats.delete(oldest);
    else repeats?.set(oldest, (repeats.get(oldest) ?? 0) - 1);
  }

  result(out: Amount): Amount {
    const { sum, types, candidates, repeats, count } = this;
    if (candidates) return candidates.size ? out.copy(amountOf(candidates.first, LEFT)) : out.clear();
    if (!sum || !types) return out.set('number', repeats?.size ?? count, 1);
    out.copy(sum).type = TYPES[Math.max(0, types.findLastIndex(Boolean))];
    return this.fn === 'sum' ? out : out.quotient(out, LEFT.set('number', count, 1));
  }

  /** Of a lasting one: few items that, with its count, have the same result as all of its own. */
  summary(): Item[] {
    const { sum, types, candidates, repeats } = this;
    if (sum && types)
      return [Object.assign(new Amount().copy(sum), { type: TYPES[Math.max(0, types.findLastIndex(Boolean))] })];
    return candidates?.toArray() ?? [...(repeats?.keys() ?? [])];
  }

  /** Above 0 if the first is the more extreme. */
  private lead(a: Item, b: Item): number {
    return amountOf(a, LEFT).compare(amountOf(b, RIGHT)) * (this.fn === 'max' ? 1 : -1);
  }
}
