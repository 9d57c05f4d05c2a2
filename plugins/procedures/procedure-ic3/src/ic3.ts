// IC3: Bradley, "SAT-Based Model Checking without Unrolling", in the form of Eén, Mishchenko and Brayton, "Efficient
// Implementation of Property Directed Reachability". Frame k holds all states within k steps, and perhaps more. Bad
// states of the last frame are traced back until they reach the start or are blocked, and each blocked cube is widened
// into a lemma. Once two frames are equal they are an inductive invariant. The worst case is exponential.
import type { Work } from '@tensekit/kernel';
import { clausesOf, type Context, type Finding, type Induction, type Machine, type Reached } from '@tensekit/safety';
import { negate } from '@tensekit/symbolic';
import { Circuit } from './circuit';
import { Frames } from './frames';
import { Generaliser, PLAIN, type Effort } from './generalising';
import { Lifter } from './lifting';
import { Obligations, type Obligation } from './obligations';

const SOME_TROUBLE = 10;
const MUCH_TROUBLE = 40;

/** More effort goes where obligations keep coming back, as in Su et al., "Extended CTG Generalization and Dynamic Adjustment of Generalization Strategies in IC3". */
function effortFor({ successor }: Obligation): Effort {
  let trouble = 0;
  for (let i = 0, at = successor; at && i < 3; i++, at = at.successor) trouble = Math.max(trouble, at.trouble);
  if (trouble < SOME_TROUBLE) return PLAIN;
  if (trouble < MUCH_TROUBLE) return { obstacles: 2 + Math.floor((trouble - SOME_TROUBLE) / 10), questions: 1 };
  return { obstacles: 5, questions: Math.round(5 + 2 * (trouble - MUCH_TROUBLE) ** 0.45) };
}

export class Ic3 {
  private readonly frames: Frames;
  private readonly lifter: Lifter;
  private readonly generaliser: Generaliser;
  private readonly obligations = new Obligations();
  private examined = 0;

  private constructor(
    private readonly machine: Machine,
    private readonly circuit: Circuit,
    private readonly context: Context,
  ) {
    this.frames = new Frames(circuit, context.run);
    this.lifter = new Lifter(circuit, context.run);
    this.generaliser = new Generaliser(circuit, this.frames, this.lifter);
  }

  static *search(machine: Machine, context: Context): Work<Finding> {
    return yield* new Ic3(machine, new Circuit(machine, yield* clausesOf(machine, context.run)), context).decide();
  }

  private *decide(): Work<Finding> {
    const { frames, obligations } = this;
    for (;;) {
      const start = yield* this.discharge();
      if (start) return this.pathFrom(start);
      const model = yield* frames.badState();
      if (model) {
        obligations.add(frames.top, {
          ...(yield* this.lifter.lift(model, [this.circuit.bad])),
          distance: 0,
          trouble: 0,
        });
        continue;
      }
      this.context.cleared(frames.top);
      frames.extend();
      const closed = yield* this.pushLemmas();
      if (closed) return { kind: 'safe', induction: this.inductionAbove(closed) };
      yield;
    }
  }

  /** Blocks the obligations up to the last frame, or else finds one that has an initial state. */
  private *discharge(): Work<Obligation | undefined> {
    const { frames, obligations } = this;
    for (let obligation; (obligation = obligations.take(frames.top));) {
      const { level } = obligations;
      const { cube, distance } = obligation;
      this.context.run.countStates(++this.examined);
      if (this.circuit.meetsStart(cube)) return obligation;
      let blockedAt = frames.coveredAt(level, cube);
      if (!blockedAt) {
        obligation.trouble++;
        frames.focus(level, cube);
        const core = yield* frames.blocked(level, cube);
        if (core) blockedAt = yield* this.generaliser.learn(level, core, effortFor(obligation));
      }
      if (blockedAt) {
        obligation.trouble *= 0.6 ** (blockedAt + 1 - level);
        obligations.add(blockedAt + 1, obligation);
        continue;
      }
      const move = yield* this.lifter.before(frames.before(level), cube);
      obligations.add(level, obligation);
      obligations.add(level - 1, { ...move, successor: obligation, distance: distance + 1, trouble: 0 });
    }
    return undefined;
  }

  /** Moves each lemma up as far as it goes. Returns a level that is left with none, or 0. */
  private *pushLemmas(): Work<number> {
    const { frames } = this;
    frames.renew();
    for (let level = frames.changedFrom; level < frames.top; level++) {
      for (const lemma of frames.lemmas[level].slice().sort((a, b) => a.cube.length - b.cube.length)) {
        if (lemma.level !== level) continue;
        frames.focus(level + 1, lemma.cube);
        const core = yield* frames.blocked(level + 1, lemma.cube);
        if (core) frames.add(level + 1, core);
      }
      if (!frames.lemmas[level].length) return level;
    }
    frames.changedFrom = frames.top;
    return 0;
  }

  private inductionAbove(level: number): Induction {
    const { circuit, machine } = this;
    const lemmas = this.frames.lemmas.slice(level + 1).flat();
    const cubes = lemmas.map(({ cube }) => machine.graph.all(cube.map((literal) => circuit.sourceOf(literal))));
    return { invariant: cubes.map(negate), depth: 1 };
  }

  private pathFrom(first: Obligation): Reached {
    const raised = (literals: readonly number[]): number[] =>
      literals.filter((literal) => (literal & 1) === 0).map((literal) => this.circuit.sourceOf(literal));
    const inputs: number[][] = [];
    for (let at: Obligation | undefined = first; at; at = at.successor) inputs.push(raised(at.inputs));
    return { kind: 'reached', start: raised(first.cube), inputs };
  }
}
