// A path formula is compiled on a sketch of the model: the graph of the colours that its leaves tell apart. Guesses
// about the future then stay out of the model, where a path quantifier must be free to choose another future, and
// a large model is touched once for the whole formula rather than once for each operator.
import type { Delegate, Work } from '@tensekit/kernel';
import type { Graph } from '@tensekit/models';
import { Arena, NO_FAIRNESS, Pairs, type Colouring, type Tagging } from '@tensekit/refinement';
import type { Formula } from '@tensekit/syntax';
import { compileLinear } from './linear';
import type { Marked } from './marked';

function graphOfColours(model: Arena, colouring: Colouring): Graph {
  const { size, offsets, targets, initial } = model.stage.graph;
  const colours = model.coloursOf(colouring);
  const steps = new Pairs(colouring.count, model.run);
  for (let state = 0; state < size; state++) {
    model.run.tick();
    for (let edge = offsets[state]; edge < offsets[state + 1]; edge++)
      steps.add(colours[state], colours[targets[edge]]);
  }
  const next = Array.from({ length: colouring.count }, (): number[] => []);
  for (let step = 0; step < steps.count; step++) next[steps.states[step]].push(steps.tags[step]);
  const starts = new Int32Array(colouring.count + 1);
  next.forEach(({ length }, colour) => (starts[colour + 1] = starts[colour] + length));
  return {
    size: colouring.count,
    initial: Int32Array.from(new Set(initial.map((state) => colours[state]))),
    offsets: starts,
    targets: Int32Array.from(next.flat()),
  };
}

/** One colour for each combination that occurs and, for each given colouring, its own colour in each of those. */
function joinAll(model: Arena, colourings: readonly Colouring[]): { joint: Colouring; parts: Int32Array[] } {
  const joint = colourings.reduce((soFar, colouring) => model.join(soFar, colouring).colouring, model.plain());
  const samples = new Int32Array(joint.count);
  model.coloursOf(joint).forEach((colour, state) => (samples[colour] = state));
  return { joint, parts: colourings.map((colouring) => samples.map((state) => model.coloursOf(colouring)[state])) };
}

export class Sketch {
  /** By a state of the sketch, then by a colour of the model, the successors of that colour. */
  private readonly successors: (readonly number[] | undefined)[][] = [];

  /** `joint` colours the model's states, and its colours are the first states of `arena`. */
  private constructor(
    readonly joint: Colouring,
    readonly arena: Arena,
    readonly automaton: Marked,
  ) {}

  static *of(model: Arena, formula: Formula, leaves: ReadonlyMap<Formula, Marked>, checker: Delegate): Work<Sketch> {
    const { joint, parts } = joinAll(
      model,
      [...leaves.values()].map(({ colouring }) => colouring),
    );
    const ends = model.stage.ends && new Uint8Array(joint.count).fill(1);
    const arena = new Arena(
      { graph: graphOfColours(model, joint), fairness: NO_FAIRNESS, ends },
      model.options,
      model.run,
    );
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
  along(colours: Int32Array, mayStart: (state: number) => boolean): Tagging {
    const { fairness, ends } = this.arena.stage;
    const { outset } = this;
    return {
      start: outset,
      send: (tag) => tag,
      receive: (from, state, tags) => {
        let count = 0;
        for (const next of this.after(from, colours[state]))
          if (from !== outset || mayStart(next)) tags[count++] = next;
        return count;
      },
      justice: fairness.justice.map(
        ({ members }) =>
          (tag: number) =>
            members[tag] === 1,
      ),
      mayEnd: (tag) => ends?.[tag] === 1,
    };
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
