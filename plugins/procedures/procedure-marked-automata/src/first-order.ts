// The operators of first-order logic on marked automata.
import type { Dfa } from '@tensekit/automata';
import { StateSets, type Board, type Colours } from '@tensekit/refinement';
import { relationHolds, type Relation } from '@tensekit/syntax';
import { bitOf, makeMarked, negated, NO, stepOf, unionOf, verdict, YES, type Marked, type Step } from './marked';

/** What the path after the last marked point can make of the runs whose quantified variable has not come yet. */
interface Prospects<C extends Colours> {
  readonly colouring: C;
  operandColour(colour: number): number;
  canAccept(state: number, colour: number): boolean;
}

export class FirstOrder<C extends Colours> {
  constructor(private readonly board: Board<C>) {}

  constant(holds: boolean): Marked<C> {
    return makeMarked(this.board, this.board.plain(), [], verdict(holds), () => NO);
  }

  /** The point `x` has the colour 1. */
  coloured(colouring: C, x: string): Marked<C> {
    return makeMarked(this.board, colouring, [x], 0, (_, colour, marks) => (marks ? verdict(colour === 1) : 0));
  }

  order(x: string, relation: Relation, y: string): Marked<C> {
    return this.relate(x, y, (_, atX, atY) =>
      atX || atY ? verdict(relationHolds(relation, Number(atY) - Number(atX))) : 0,
    );
  }

  /** `y = x + 1`. */
  successor(x: string, y: string): Marked<C> {
    return this.relate(x, y, (afterX, atX, atY) => (afterX ? verdict(atY) : atY ? NO : Number(atX)));
  }

  not(operand: Marked<C>): Marked<C> {
    return negated(operand);
  }

  and(...operands: Marked<C>[]): Marked<C> {
    return operands.reduce((first, second) => this.combine(first, second, (a, b) => a && b));
  }

  combine(first: Marked<C>, second: Marked<C>, connective: (first: boolean, second: boolean) => boolean): Marked<C> {
    const variables = unionOf(first.variables, second.variables);
    const [stepFirst, stepSecond] = [stepOf(first, variables), stepOf(second, variables)];
    const { colouring, left, right } = this.board.join(first.colouring, second.colouring);
    const width = second.dfa.size - NO;
    const pair = (a: number, b: number): number =>
      a < 0 && b < 0 ? verdict(connective(a === YES, b === YES)) : (a - NO) * width + b - NO;
    return makeMarked(
      this.board,
      colouring,
      variables,
      pair(first.meaning[0], second.meaning[0]),
      (both, colour, marks) =>
        pair(
          stepFirst(Math.floor(both / width) + NO, left[colour], marks),
          stepSecond((both % width) + NO, right[colour], marks),
        ),
    );
  }

  /** The formula with `to` in place of `from`. It may have `to` already. */
  rename(operand: Marked<C>, from: string, to: string): Marked<C> {
    if (!operand.variables.includes(from)) return operand;
    const newName = (name: string): string => (name === from ? to : name);
    const variables = unionOf(operand.variables.map(newName));
    return makeMarked(
      this.board,
      operand.colouring,
      variables,
      operand.meaning[0],
      stepOf(operand, variables, newName),
    );
  }

  /**
   * Follows one run in which `x` has not come, and the set of those in which it has. Once the other variables are
   * seen, the latter have their verdicts, and the colour says whether a later `x` would serve the former.
   */
  exists(x: string, operand: Marked<C>): Marked<C> {
    if (!operand.variables.includes(x)) return operand;
    const others = operand.variables.filter((name) => name !== x);
    const allSeen = (1 << others.length) - 1;
    const [step, atX] = [stepOf(operand, [...others, x]), allSeen + 1];
    const prospects = this.prospects(operand, step, atX);
    const sets = new StateSets(this.board.limit, this.board.run);
    const width = operand.dfa.size - NO;
    const pack = (runs: number, waiting: number, seen: number): number => (runs * width + waiting - NO) * atX + seen;
    return makeMarked(
      this.board,
      prospects.colouring,
      others,
      pack(0, operand.meaning[0], 0),
      (packed, colour, marks) => {
        const [seen, rest] = [packed % atX, Math.floor(packed / atX)];
        const [waiting, own, fresh] = [(rest % width) + NO, prospects.operandColour(colour), marks & ~seen];
        const runs = sets.members[Math.floor(rest / width)].map((state) => step(state, own, fresh));
        runs.push(step(waiting, own, fresh | atX));
        if (runs.includes(YES)) return YES;
        const stillWaiting = step(waiting, own, fresh);
        if ((seen | marks) === allSeen) return verdict(prospects.canAccept(stillWaiting, colour));
        return pack(sets.numberOf(runs.filter((state) => state !== NO)), stillWaiting, seen | marks);
      },
    );
  }

  forall(x: string, operand: Marked<C>): Marked<C> {
    return this.not(this.exists(x, this.not(operand)));
  }

  private relate(x: string, y: string, step: (state: number, atX: boolean, atY: boolean) => number): Marked<C> {
    const variables = unionOf([x, y]);
    const [bitX, bitY] = [bitOf(variables, x), bitOf(variables, y)];
    return makeMarked(this.board, this.board.plain(), variables, 0, (state, _, marks) =>
      step(state, (marks & bitX) > 0, (marks & bitY) > 0),
    );
  }

  /** Refines the board by its future, unless the quantified variable cannot come after all the others. */
  private prospects(operand: Marked<C>, step: Step, atX: number): Prospects<C> {
    const waiting = this.waitingStates(operand, step, atX);
    if (!waiting.length) return { colouring: operand.colouring, operandColour: Number, canAccept: () => false };
    const { dfa, numbers } = awaitingMark(waiting, operand.colouring.count, step, atX);
    const after = this.board.ownFuture({ dfa, colouring: operand.colouring });
    const { colouring, left, right } = this.board.join(operand.colouring, after.colouring);
    return {
      colouring,
      operandColour: (colour) => left[colour],
      canAccept: (state, colour) => after.sets[right[colour]].includes(numbers.get(state) ?? DEAD),
    };
  }

  /** The states, but for `NO`, in which the operand can be on seeing the last of the variables below the bit `atX`. */
  private waitingStates({ meaning, colouring }: Marked<C>, step: Step, atX: number): number[] {
    const waiting = new Set<number>();
    const pending = new Set([(meaning[0] - NO) * atX]);
    for (const packed of pending) {
      const [state, seen] = [Math.floor(packed / atX) + NO, packed % atX];
      this.board.run.tick(colouring.count * atX);
      for (let letter = 0; letter < colouring.count * atX; letter++) {
        const marks = letter % atX;
        const next = marks & seen ? NO : step(state, Math.floor(letter / atX), marks);
        if (next === NO) continue;
        if ((seen | marks) === atX - 1) waiting.add(next);
        else pending.add((next - NO) * atX + (seen | marks));
      }
    }
    return [...waiting];
  }
}

const DEAD = 0;
const SERVED = 1;

/** An automaton over colours alone that accepts, from a waiting state, a track whose last point would serve as `x`. */
function awaitingMark(
  waiting: readonly number[],
  letters: number,
  step: Step,
  atX: number,
): { dfa: Dfa; numbers: Map<number, number> } {
  const numbers = new Map(waiting.map((state, k) => [state, SERVED + 1 + k]));
  const next = new Array<number>(2 * letters).fill(DEAD);
  for (const state of numbers.keys()) {
    for (let colour = 0; colour < letters; colour++) {
      const target = step(state, colour, 0);
      if (target !== NO && !numbers.has(target)) numbers.set(target, SERVED + 1 + numbers.size);
      next.push(step(state, colour, atX) === YES ? SERVED : (numbers.get(target) ?? DEAD));
    }
  }
  const accepting = new Uint8Array(numbers.size + 2).fill(1, SERVED, SERVED + 1);
  return { dfa: { letters, size: accepting.length, next: Int32Array.from(next), accepting }, numbers };
}
