// LTL to a transition-based generalised Büchi automaton: Couvreur, "On-the-fly verification of linear temporal
// logic". A state is a set of obligations. Unfolding them once, as in `a U b = b | (a & X (a U b))`, gives the ways
// to move on, and a run is accepting unless it puts off some `U` for ever.
//
// Moves are computed for one letter at a time, when a search first needs them, so no Boolean function is ever
// built. For each `Y φ` that an obligation may still consult, a move either establishes `φ` or notes it as lost.
// There may be exponentially many states, but only those that the model leads to are made.
import type { Run } from '@tensekit/kernel';
import { FALSE, not, TRUE, type Formula } from '@tensekit/syntax';
import { yesterdayOf, type NormalForm } from './normal-form';

export interface Move {
  readonly target: number;
  /** The acceptance sets that the move is not in: the eventualities that it puts off. */
  readonly postponed: readonly number[];
  /** Whether the formula is satisfied here: on a finite word if it ends, on an infinite one whatever follows. */
  readonly final: boolean;
}

/** A set of burdens, one bit each: an obligation for the next position, a postponement, or a lost past. */
type Burdens = bigint;

/** The alternative ways to satisfy a formula now. As a rule none is a superset of another. */
type Ways = readonly Burdens[];

const NEVER: Ways = [];
const FREELY: Ways = [0n];
/** On a finite word: a next position must exist. */
const MORE = 1n;

/** Comparing each way with each other is quadratic, so among more than these only repeats are dropped. */
const MAX_WAYS_COMPARED = 256;

/** The indices of the bits that are set, rising. */
function indicesOf(burdens: Burdens): number[] {
  const digits = burdens.toString(32);
  const indices: number[] = [];
  for (let place = 0; place < digits.length; place++) {
    const digit = digits[digits.length - 1 - place];
    if (digit === '0') continue;
    for (let bit = 0; bit < 5; bit++) if ((parseInt(digit, 32) >> bit) & 1) indices.push(5 * place + bit);
  }
  return indices;
}

/** What the automaton knows of one node of the formula. */
interface Part {
  readonly op: string;
  readonly operands: readonly Part[];
  /** Of a leaf: its place in a letter, and the value that it asks for. */
  readonly literal?: { readonly index: number; readonly value: number };
  /** The burden of this part as an obligation, and with it those of the obligations that it implies. */
  readonly bit: Burdens;
  readonly implied: Burdens;
  /** Of `U`, the burden of putting it off; of a past operator, that of having lost what it consults. */
  readonly own: Burdens;
  /** The `own` burdens of the past operators in it. */
  readonly past: Burdens;
}

export class LtlAutomaton {
  /** The state formulas whose values, in this order, make a letter. */
  readonly leaves: Formula[] = [];
  readonly initial = 0;
  /** Whether a `final` move comes in every accepted word, so that a search for one is enough. */
  readonly endsInFinal: boolean;
  private readonly parts = new Map<Formula, Part>();
  /** By the index of a bit: the part that it obliges, or the acceptance set that it postpones. */
  private readonly obligations = new Map<number, Part>();
  private readonly eventualities = new Map<number, number>();
  private readonly pastParts: Part[] = [];
  private readonly states: Burdens[] = [];
  private readonly numbers = new Map<string, number>();
  private readonly leafIndices = new Map<Formula, number>();
  private bits = 1;
  private stateBits = 0n;

  constructor(
    private readonly form: NormalForm,
    private readonly run: Run,
  ) {
    const promised = new Set([
      form.formula,
      ...form.nodes.flatMap(({ op, args }) => (op === 'X' || op === 'WX' ? args : [])),
    ]);
    for (const node of form.nodes) {
      const index = this.bits;
      const part = this.createPart(node, promised.has(node));
      this.parts.set(node, part);
      if (part.bit) this.obligations.set(index, part);
    }
    this.endsInFinal = form.finite || form.nodes.every(({ op }) => op !== 'R');
    const root = this.partOf(form.formula);
    const strong = this.pastParts.filter(({ op }) => op === 'Y' || op === 'S');
    this.numberOf(strong.reduce((burdens, { own }) => burdens | own, root.implied));
  }

  get acceptanceSets(): number {
    return this.eventualities.size;
  }

  /** The moves of a state on a letter, those that put off the least first. The caller should keep them. */
  moves(state: number, letter: Uint8Array): Move[] {
    const present = this.states[state];
    const unfolding = new Unfolding(present, letter, this.form.finite, this.run);
    let ways = FREELY;
    for (const part of this.obligationsOf(present)) ways = unfolding.both(ways, unfolding.of(part));
    if (this.pastParts.length) ways = unfolding.least(ways.flatMap((way) => this.withMemory(way, unfolding)));
    return ways.map((way) => this.moveOf(way)).sort((a, b) => a.postponed.length - b.postponed.length);
  }

  private obligationsOf(burdens: Burdens): Part[] {
    this.run.tick(1 + (this.bits >> 6));
    return indicesOf(burdens).flatMap((index) => this.obligations.get(index) ?? []);
  }

  /** Decides, for each past operator that the way's obligations may consult, whether to establish it or lose it. */
  private withMemory(way: Burdens, unfolding: Unfolding): Ways {
    const needed = this.obligationsOf(way).reduce((burdens, { past }) => burdens | past, 0n);
    let ways: Ways = [way];
    for (const part of this.pastParts) {
      if (!(needed & part.own)) continue;
      const remembered = part.op === 'Y' || part.op === 'Z' ? part.operands[0] : part;
      ways = unfolding.both(ways, unfolding.least([...unfolding.of(remembered), part.own]));
    }
    return ways;
  }

  private moveOf(way: Burdens): Move {
    const postponed = indicesOf(way & ~this.stateBits).flatMap((index) => this.eventualities.get(index) ?? []);
    const final = this.form.finite ? !(way & MORE) : way === 0n;
    return { target: this.numberOf(way & this.stateBits), postponed, final };
  }

  private numberOf(burdens: Burdens): number {
    // Maps hash only the lowest digit of a big integer.
    const key = burdens.toString(32);
    if (!this.numbers.has(key)) this.numbers.set(key, this.states.push(burdens) - 1);
    return this.numbers.get(key) as number;
  }

  private partOf(node: Formula): Part {
    return this.parts.get(node) as Part;
  }

  private newBit(isKept: boolean): Burdens {
    const bit = 1n << BigInt(this.bits++);
    if (isKept) this.stateBits |= bit;
    return bit;
  }

  private literalOf(node: Formula): Part['literal'] {
    const opposite = this.leafIndices.get(not(node));
    if (opposite !== undefined) return { index: opposite, value: 0 };
    this.leafIndices.set(node, this.leaves.length);
    return { index: this.leaves.push(node) - 1, value: 1 };
  }

  private createPart(node: Formula, isPromised: boolean): Part {
    const { op } = node;
    const bit = (isPromised && node !== TRUE) || op === 'U' || op === 'R' ? this.newBit(true) : 0n;
    if (this.form.isLeaf(node)) {
      const literal = node === TRUE || node === FALSE ? undefined : this.literalOf(node);
      return { op: literal ? 'leaf' : op, operands: [], literal, bit, implied: bit, own: 0n, past: 0n };
    }
    const operands = node.args.map((arg) => this.partOf(arg));
    const isPast = yesterdayOf(node) !== undefined;
    const isEventuality = op === 'U' && !this.form.finite;
    const own = isPast || isEventuality ? this.newBit(isPast) : op === 'U' ? MORE : 0n;
    // With the implied obligations always listed, `G F a` is one state whether or not `F a` is pending.
    const consequences = op === 'and' ? operands : op === 'R' ? operands.slice(1) : [];
    const implied = consequences.reduce((burdens, part) => burdens | part.implied, bit);
    const past = operands.reduce((burdens, part) => burdens | part.past, isPast ? own : 0n);
    const part = { op, operands, bit, implied, own, past };
    if (isPast) this.pastParts.push(part);
    if (isEventuality) this.eventualities.set(this.bits - 1, this.eventualities.size);
    return part;
  }
}

/** The ways to satisfy each part in one state, on one letter. */
class Unfolding {
  private readonly known = new Map<Part, Ways>();

  constructor(
    private readonly present: Burdens,
    private readonly letter: Uint8Array,
    private readonly finite: boolean,
    private readonly run: Run,
  ) {}

  of(part: Part): Ways {
    if (part.literal) return this.letter[part.literal.index] === part.literal.value ? FREELY : NEVER;
    let ways = this.known.get(part);
    if (!ways) this.known.set(part, (ways = this.unfold(part)));
    return ways;
  }

  both(left: Ways, right: Ways): Ways {
    if (left === FREELY || right === FREELY) return left === FREELY ? right : left;
    this.run.tick(left.length * right.length);
    this.run.reserve(left.length * right.length * 64);
    return this.least(left.flatMap((one) => right.map((other) => one | other)));
  }

  /** Drops each way that bears all the burdens of another. */
  least(ways: Ways): Ways {
    let kept: Burdens[] = [];
    if (ways.includes(0n)) return FREELY;
    for (const way of ways) {
      if (kept.length > MAX_WAYS_COMPARED) return [...new Map(ways.map((each) => [each.toString(32), each])).values()];
      this.run.tick(kept.length + 1);
      if (kept.some((other) => (other & way) === other)) continue;
      kept = kept.filter((other) => (other & way) !== way);
      kept.push(way);
    }
    return kept;
  }

  private unfold(part: Part): Ways {
    const [a, b] = part.operands;
    const yesterday = this.present & part.own ? NEVER : FREELY;
    switch (part.op) {
      case 'and': {
        let ways = FREELY;
        for (const operand of part.operands) if (ways.length) ways = this.both(ways, this.of(operand));
        return ways;
      }
      case 'or': {
        const ways: Ways[] = [];
        for (const operand of part.operands) if (ways.at(-1) !== FREELY) ways.push(this.of(operand));
        return this.least(ways.flat());
      }
      case 'X':
        return [this.finite ? a.implied | MORE : a.implied];
      case 'WX':
        return [a.implied];
      case 'U':
        return this.least([...this.of(b), ...this.both(this.of(a), [part.implied | part.own])]);
      case 'R':
        return this.both(this.of(b), this.least([...this.of(a), part.implied]));
      case 'Y':
      case 'Z':
        return yesterday;
      case 'S':
        return this.least([...this.of(b), ...this.both(this.of(a), yesterday)]);
      case 'T':
        return this.both(this.of(b), this.least([...this.of(a), ...yesterday]));
      default:
        return part.op === 'true' ? FREELY : NEVER;
    }
  }
}
