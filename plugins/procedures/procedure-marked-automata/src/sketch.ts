// A path formula is compiled on a sketch of the model: the graph of the colours that its leaves tell apart. Guesses
// about the future then stay out of the model, where a path quantifier must be free to choose another future, and
// a large model is touched once for the whole formula rather than once for each operator.
import type { Delegate, Work } from '@tensekit/kernel';
import { Arena, NO_FAIRNESS, type Board, type Colours, type Machine } from '@tensekit/refinement';
import type { Formula } from '@tensekit/syntax';
import { compileLinear } from './linear';
import { truthAtStart, type Marked } from './marked';

/** One colour for each combination that occurs and, for each given colouring, its own colour in each of those. */
function joinAll<C extends Colours>(model: Board<C>, colourings: readonly C[]): { joint: C; parts: Int32Array[] } {
  let joint = model.plain();
  let parts: Int32Array[] = [];
  for (const next of colourings) {
    const { colouring, left, right } = model.join(joint, next);
    parts = [...parts.map((part) => left.map((colour) => part[colour])), right];
    joint = colouring;
  }
  return { joint, parts };
}

export class Sketch<C extends Colours> {
  /** By a state of the sketch, then by a colour of the model, the successors of that colour. */
  private readonly successors: (readonly number[] | undefined)[][] = [];

  /** `joint` colours the model's states, and its colours are the first states of `arena`. */
  private constructor(
    readonly joint: C,
    readonly arena: Arena,
    readonly automaton: Marked,
  ) {}

  static *of<C extends Colours>(
    model: Board<C>,
    formula: Formula,
    leaves: ReadonlyMap<Formula, Marked<C>>,
    checker: Pick<Delegate, 'print'>,
  ): Work<Sketch<C>> {
    const { joint, parts } = joinAll(
      model,
      [...leaves.values()].map(({ colouring }) => colouring),
    );
    const ends = model.isFinite ? new Uint8Array(joint.count).fill(1) : undefined;
    const arena = new Arena({ graph: model.graphOf(joint), fairness: NO_FAIRNESS, ends }, model.options, model.run);
    const moved = [...leaves].map(
      ([node, leaf], k) => [node, { ...leaf, colouring: arena.colouring(leaf.colouring.count, parts[k]) }] as const,
    );
    return new Sketch(joint, arena, yield* compileLinear(arena, formula, new Map(moved), checker));
  }

  /** Stands for the sketch's state before the first point of a path. */
  get outset(): number {
    return this.arena.stage.graph.size;
  }

  /** The states of the sketch that can come next if the model goes to a state of this colour. */
  after(state: number, colour: number): readonly number[] {
    return (this.successors[state] ??= this.successorsByColour(state))[colour] ?? [];
  }

  /** Runs the sketch along the model's paths, from its initial states that `mayStart`. The tags are its states. */
  machine(mayStart: (state: number) => boolean = () => true): Machine {
    const { fairness, ends } = this.arena.stage;
    const { outset } = this;
    return {
      size: outset,
      after: (tag, colour) => (tag === outset ? this.after(tag, colour).filter(mayStart) : this.after(tag, colour)),
      justice: fairness.justice.map(({ members }) => members),
      ends,
    };
  }

  /** The machine that follows just the paths on which the formula fails. */
  refuter(): Machine {
    const holdsFrom = truthAtStart(this.arena, this.automaton);
    return this.machine((state) => !holdsFrom(state));
  }

  private successorsByColour(state: number): number[][] {
    const { initial, offsets, targets } = this.arena.stage.graph;
    const byColour: number[][] = [];
    for (const next of state === this.outset ? initial : targets.subarray(offsets[state], offsets[state + 1])) {
      (byColour[this.arena.rootOf(next)] ??= []).push(next);
    }
    return byColour;
  }
}
