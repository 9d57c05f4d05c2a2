// For each operator of HS, the automaton that reads an interval and accepts if the formula holds on it, given the
// automata of the operands. Intervals are never empty, so no automaton here accepts in its start state.
import { buildDfa, complementDfa, liveDfaStates, productDfa, type Dfa } from '@tensekit/automata';
import type { IntervalSemantics } from '@tensekit/intervals';
import {
  adapt,
  simplify,
  StateSets,
  type Board,
  type Colours,
  type Reader,
  type SetColouring,
} from '@tensekit/refinement';

/** The state of a new automaton that has read nothing. */
const START = -1;

type Step = (state: number, colour: number) => number;

const stepOf =
  ({ letters, next }: Dfa): Step =>
  (state, colour) =>
    next[Math.max(state, 0) * letters + colour];

/** A reader that also knows a set of the operand's states at each point. */
interface Surrounded<C extends Colours> {
  readonly colouring: C;
  readonly step: Step;
  setAt(colour: number): readonly number[];
}

export class IntervalAutomata<C extends Colours> {
  constructor(
    private readonly board: Board<C>,
    private readonly semantics: Pick<IntervalSemantics, 'before' | 'after'>,
  ) {}

  constant(value: boolean): Reader<C> {
    return this.make(
      this.board.plain(),
      () => 0,
      () => value,
    );
  }

  /** Every point has the colour 1. */
  everywhere(colouring: C): Reader<C> {
    return this.make(colouring, (soFar, colour) => (soFar === 0 ? 0 : colour), Boolean);
  }

  length(points: number): Reader<C> {
    return this.make(
      this.board.plain(),
      (last) => Math.min(last + 1, points),
      (last) => last + 1 === points,
    );
  }

  not({ dfa, colouring }: Reader<C>): Reader<C> {
    return this.make(colouring, stepOf(dfa), (state) => !dfa.accepting[state]);
  }

  combine(first: Reader<C>, second: Reader<C>, connective: (first: boolean, second: boolean) => boolean): Reader<C> {
    const { board } = this;
    const { colouring, left, right } = board.join(first.colouring, second.colouring);
    const dfa = productDfa(
      [adapt(board, first, left), adapt(board, second, right)],
      connective,
      board.run,
      board.limit,
    );
    return this.make(colouring, stepOf(dfa), (state) => dfa.accepting[state] === 1);
  }

  /** `<B>`: remembers that an accepting state was left. */
  properPrefix({ dfa, colouring }: Reader<C>): Reader<C> {
    const [step, found] = [stepOf(dfa), dfa.size];
    const next: Step = (state, colour) => (state === found || dfa.accepting[state] ? found : step(state, colour));
    return this.make(colouring, next, (state) => state === found);
  }

  /** `<E>`: starts a run at each point but the first. */
  properSuffix({ dfa, colouring }: Reader<C>): Reader<C> {
    return this.severalRuns(dfa, { colouring, step: stepOf(dfa), setAt: () => [] }, [0]);
  }

  /** `<Bi>`: accepts if the state reached can go on to accept after the last point. */
  rightExtension(operand: Reader<C>): Reader<C> {
    const { colouring, step, setAt } = this.surround(operand, this.after(operand));
    const canAccept = Array.from({ length: colouring.count }, (_, colour) => new Set(setAt(colour)));
    const next: Step = (pair, colour) => {
      const state = step(pair >> 1, colour);
      return 2 * state + Number(canAccept[colour].has(state));
    };
    return this.make(colouring, next, (pair) => pair % 2 === 1);
  }

  /** `<Ei>`: goes on with the runs that started before the first point. */
  leftExtension(operand: Reader<C>): Reader<C> {
    return this.severalRuns(operand.dfa, this.surround(operand, this.before(operand)), []);
  }

  /** `<A>`: a label on the last point. */
  meeting(operand: Reader<C>): Reader<C> {
    const reader = this.somePrefix(operand);
    const { accepting, next } = reader.dfa;
    const live = liveDfaStates(reader.dfa);
    const pointDecides = next.subarray(0, reader.colouring.count).every((state) => accepting[state] || !live[state]);
    const { colouring, step, setAt } = this.surround(reader, pointDecides ? undefined : this.after(reader));
    const labels = this.label(
      colouring,
      (colour) => accepting[step(0, colour)] === 1 || setAt(colour).includes(step(0, colour)),
    );
    return this.make(labels, (_, label) => label, Boolean);
  }

  /** `<Ai>`: a label on the first point. */
  metBy(operand: Reader<C>): Reader<C> {
    const { accepting, next, letters } = operand.dfa;
    const pointDecides = next.every((state, move) => !accepting[state] || accepting[next[move % letters]]);
    const { colouring, step, setAt } = this.surround(operand, pointDecides ? undefined : this.before(operand));
    const labels = this.label(colouring, (colour) =>
      [0, ...setAt(colour)].some((state) => accepting[step(state, colour)]),
    );
    return this.make(labels, (first, label) => (first === START ? label : first), Boolean);
  }

  private before(reader: Reader<C>): SetColouring<C> {
    return this.semantics.before({ any: () => this.board.anyPast(reader), own: () => this.board.ownPast(reader) });
  }

  private after(reader: Reader<C>): SetColouring<C> {
    return this.semantics.after({ any: () => this.board.anyFuture(reader), own: () => this.board.ownFuture(reader) });
  }

  private surround(reader: Reader<C>, side: SetColouring<C> | undefined): Surrounded<C> {
    const step = stepOf(reader.dfa);
    if (!side) return { colouring: reader.colouring, step, setAt: () => [] };
    const { colouring, left, right } = this.board.join(reader.colouring, side.colouring);
    return {
      colouring,
      step: (state, colour) => step(state, left[colour]),
      setAt: (colour) => side.sets[right[colour]],
    };
  }

  private label(colouring: C, test: (colour: number) => boolean): C {
    const labels = Array.from({ length: colouring.count }, (_, colour) => Number(test(colour)));
    return this.board.recolour(colouring, 2, labels);
  }

  /** Accepts from the first accepted prefix on, which leaves fewer states to tell apart. */
  private somePrefix({ dfa, colouring }: Reader<C>): Reader<C> {
    const step = stepOf(dfa);
    return this.make(
      colouring,
      (state, colour) => (dfa.accepting[state] ? state : step(state, colour)),
      (state) => dfa.accepting[state] === 1,
    );
  }

  /** The subset construction. The runs begin as the first point's set, and `fresh` joins them at each later point. */
  private severalRuns(dfa: Dfa, { colouring, step, setAt }: Surrounded<C>, fresh: readonly number[]): Reader<C> {
    const [canAccept, canReject] = [liveDfaStates(dfa), liveDfaStates(complementDfa(dfa))];
    const sets = new StateSets(this.board.limit, this.board.run);
    const next: Step = (set, colour) => {
      const runs = (set === START ? setAt(colour) : [...fresh, ...sets.members[set]]).map((state) =>
        step(state, colour),
      );
      const sure = runs.find((state) => !canReject[state]);
      return sets.numberOf(sure === undefined ? runs.filter((state) => canAccept[state]) : [sure]);
    };
    return this.make(colouring, next, (set) => sets.members[set].some((state) => dfa.accepting[state]));
  }

  /** The minimal automaton whose states, but for `START`, are numbers from 0. */
  private make(colouring: C, step: Step, accepts: (state: number) => boolean): Reader<C> {
    const { board } = this;
    const rules = {
      letters: colouring.count,
      start: START,
      key: Number,
      step,
      accepts: (state: number) => state !== START && accepts(state),
    };
    return simplify(board, { dfa: buildDfa(rules, board.run, board.limit), colouring });
  }
}
