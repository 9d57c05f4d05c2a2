import { shortestWalk, type Walk } from '@tensekit/automata';
import { countOption, type Flag, type Options, type Run } from '@tensekit/kernel';
import { nearbyLasso } from './futures';
import { Pairs } from './pairs';
import { gather, prune, refine, type Derivation, type Stage, type Tagging } from './stage';

/** A number below `count` for each state. It outlives refinements: read it through `Arena.coloursOf`. */
export interface Colouring {
  readonly count: number;
  /** The colours of the states as they were after `level` refinements. */
  colours: Int32Array;
  level: number;
}

/** Two colourings in one. Its colour `c` stands for the colours `left[c]` and `right[c]`. */
export interface JointColouring {
  readonly colouring: Colouring;
  readonly left: Int32Array;
  readonly right: Int32Array;
}

const DEFAULT_AUTOMATON_LIMIT = 200_000;

export const automatonLimit = (options: Options): number =>
  countOption(options, 'maxAutomaton') ?? DEFAULT_AUTOMATON_LIMIT;

/** The flag that an arena reads, for a procedure to list. */
export const maxAutomatonFlag: Flag = {
  id: 'maxAutomaton',
  title: 'give up if the automaton of an HS, FO or hybrid subformula needs more states (default 200000)',
  value: 'N',
  commands: ['check', 'sat', 'equiv'],
};

/** A graph that is refined step by step. Each of its states lies on a path that counts. */
export class Arena {
  /** The most states that an automaton may have. */
  readonly limit: number;
  private readonly origins: Int32Array[] = [];

  /** The stage must have been pruned. With a derivation, `rootOf` leads back to the stage that it came from. */
  constructor(
    public stage: Stage,
    readonly options: Options,
    readonly run: Run,
    origin?: Int32Array,
  ) {
    this.limit = automatonLimit(options);
    if (origin) this.origins.push(origin);
  }

  /** The state of the first graph that a present state stands for. */
  rootOf(state: number): number {
    return this.origins.reduceRight((at, origin) => origin[at], state);
  }

  /** A colouring of the present states. */
  colouring(count: number, colours: Int32Array): Colouring {
    return { count, colours, level: this.origins.length };
  }

  /** A colouring by 0 and 1, from a flag for each state of the first graph. */
  rootColouring(flags: Uint8Array): Colouring {
    this.run.reserve(flags.length * 4);
    return { count: 2, colours: new Int32Array(flags), level: 0 };
  }

  /** The colouring that tells no states apart. */
  plain(): Colouring {
    return this.colouring(1, new Int32Array(this.stage.graph.size));
  }

  /** The colour of each present state. */
  coloursOf(colouring: Colouring): Int32Array {
    for (; colouring.level < this.origins.length; colouring.level++) {
      colouring.colours = gather(colouring.colours, this.origins[colouring.level], this.run);
    }
    return colouring.colours;
  }

  /** The colouring that has `newColours[c]` for each colour `c`. */
  recolour(colouring: Colouring, count: number, newColours: ArrayLike<number>): Colouring {
    return count === 1 ? this.plain() : this.colouring(count, gather(newColours, this.coloursOf(colouring), this.run));
  }

  /** One colour for each pair of colours that some state has. */
  join(first: Colouring, second: Colouring): JointColouring {
    const [left, right] = [this.coloursOf(first), this.coloursOf(second)];
    const pairs = new Pairs(first.count, this.run);
    this.run.reserve(left.length * 4);
    this.run.tick(1 + (left.length >> 3));
    const colours = new Int32Array(left.length);
    for (let state = 0; state < colours.length; state++) colours[state] = pairs.add(left[state], right[state]);
    const { count, states, tags } = pairs;
    return { colouring: this.colouring(count, colours), left: states.slice(0, count), right: tags.slice(0, count) };
  }

  /** Splits the states by their tags, drops those that are left without a future, and gives each state's tag. */
  refine(tagging: Tagging): Int32Array {
    const { run } = this;
    const refined = refine(this.stage, tagging, run);
    this.stage = refined.stage;
    const pruned = tagging.isTotal ? undefined : prune(refined.stage, run, true);
    this.advance(pruned ? { stage: pruned.stage, origin: gather(refined.origin, pruned.origin, run) } : refined);
    return pruned ? gather(refined.tags, pruned.origin, run) : refined.tags;
  }

  /** A short path that counts, from one of these states: a fair lasso or, if paths are finite, a shortest walk. */
  pathFrom(states: Iterable<number>): Walk | undefined {
    const { graph, fairness, ends } = this.stage;
    if (ends) return shortestWalk(graph, states, (state) => ends[state] === 1, this.run);
    return nearbyLasso(graph, fairness, [...states], this.run);
  }

  private advance({ stage, origin }: Derivation): void {
    this.stage = stage;
    this.origins.push(origin);
  }
}
