import { finishSync, type Options, type Run, type Work } from '@tensekit/kernel';
import {
  explore,
  exploredGraph,
  fairnessOf,
  hasFairLoop,
  isPathOf,
  isWord,
  namedTrack,
  statesWhere,
} from '@tensekit/models';
import type { Fairness, Graph, Kripke, MarkSet, Path, Word } from '@tensekit/models';
import { fairNodes, ifCheap, LISTING_STEPS } from '@tensekit/path-semantics';
import { InputError, memoise, type Formula } from '@tensekit/syntax';
import { ENTRY_COST } from './judge';

/** A looping word as the Kripke structure with that one path. Its states are the events. */
function kripkeOfLasso(word: Word): Kripke {
  const steps = { count: 1, targets: new Int32Array(1), actions: new Int32Array(1) };
  return {
    kind: 'kripke',
    discovered: word.length,
    justice: [],
    compassion: [],
    initial: () => Int32Array.of(0),
    successors(event) {
      steps.targets[0] = event + 1 < word.length ? event + 1 : (word.loop?.start ?? event);
      return steps;
    },
    predicate(atom) {
      const truth = word.truth(atom);
      return { onStep: false, test: (event) => truth[event] === 1 };
    },
    describeState: (event) => `e${event}`,
    inspect: (formula, run) => word.inspect(formula, run),
    summarise: (run, complete) => word.summarise(run, complete),
  };
}

const lassos = new WeakMap<Word, Kripke>();

/** The model itself or, for a looping word, the Kripke structure with that one path. */
export function asKripke(model: Kripke | Word): Kripke {
  if (!isWord(model)) return model;
  const kripke = lassos.get(model) ?? kripkeOfLasso(model);
  lassos.set(model, kripke);
  return kripke;
}

export const badTrack = (message: string, hint?: string): InputError =>
  new InputError({ code: 'bad-track', message, hint });

/** The track that `--track` asks about, if it does. Unless it may start anywhere, it must be initial. */
export function chosenTrack(model: Kripke | Word, options: Options, anywhere: boolean, run: Run): Path | undefined {
  if (isWord(model)) {
    if (options.track === undefined) return undefined;
    throw badTrack('--track names states of a Kripke structure, but the input is a word');
  }
  const track = namedTrack(model, options, run);
  if (options.strict && track?.states.length === 1) throw badTrack('under --strict a track needs two states or more');
  if (!track || anywhere || model.initial(run).includes(track.states[0])) return track;
  throw badTrack('--track must start at an initial state', 'only under --semantics state-based may it start anywhere');
}

/** By plain fixed points, on the graph with a node for each state and, after those, one for each edge. */
function fairFutures(
  { size, offsets, targets }: Graph,
  { justice, compassion }: Fairness,
  run: Run,
): (state: number) => boolean {
  let isTotal = true;
  for (let state = 0; state < size && isTotal; state++) isTotal = offsets[state] < offsets[state + 1];
  if (isTotal && !justice.length && !compassion.length) return () => true;
  const next: number[][] = [];
  for (let state = 0; state < size; state++) {
    run.tick(ENTRY_COST * (offsets[state + 1] - offsets[state] + 1));
    next.push(Array.from({ length: offsets[state + 1] - offsets[state] }, (_, k) => size + offsets[state] + k));
  }
  for (const target of targets) next.push([target]);
  const test =
    ({ on, members }: MarkSet) =>
    (node: number) =>
      members[on === 'states' ? node : node - size] === 1;
  const pairs = compassion.map(({ request, response }) => ({ request: test(request), response: test(response) }));
  return fairNodes({ next, justice: justice.map(test), compassion: pairs }, run);
}

/** The state's name, or its variables' values. */
export function describeState(model: Kripke, state: number): string {
  const view = model.describeState(state);
  return typeof view === 'string'
    ? view
    : Object.entries(view)
        .map(([name, value]) => `${name} = ${value}`)
        .join(', ');
}

const tooLarge = new WeakSet<Kripke>();

/** Whether the model has this fair lasso, or this finite track with a fair way to go on; nothing if it cannot tell. */
export function counts(
  model: Kripke,
  path: Path,
  run: Run,
  listed: () => FairSystem | undefined = () => FairSystem.ifSmall(model, run),
): boolean | undefined {
  if (!isPathOf(model, path, run)) return false;
  const { states, loop, onward } = path;
  if (loop !== undefined) return hasFairLoop(model, path);
  const last = states[states.length - 1];
  if (!onward) return listed()?.isFair(last);
  return onward.states[0] === last && onward.loop !== undefined && counts(model, onward, run);
}

/** A Kripke structure as the definitions see it: only the states that have a fair future. */
export class FairSystem {
  /** For each state, 1 if the atom holds there. */
  readonly truth: (atom: Formula) => Uint8Array;
  private hasFairFuture?: (state: number) => boolean;

  private constructor(
    readonly model: Kripke,
    readonly graph: Graph,
    private readonly run: Run,
  ) {
    this.truth = memoise((atom) => statesWhere(model, graph, atom, run));
  }

  static *of(model: Kripke, run: Run): Work<FairSystem> {
    return new FairSystem(model, yield* explore(model, run), run);
  }

  /** The system if the model has been listed, or is quick to list. One that cannot check a step alone must be listed. */
  static ifSmall(model: Kripke, run: Run): FairSystem | undefined {
    if (exploredGraph(model) || !model.hasStep) return finishSync(FairSystem.of(model, run));
    if (tooLarge.has(model) || model.discovered > LISTING_STEPS) return undefined;
    const system = ifCheap(LISTING_STEPS, () => FairSystem.of(model, run), run);
    if (!system) tooLarge.add(model);
    return system;
  }

  readonly isFair = (state: number): boolean => {
    this.hasFairFuture ??= fairFutures(this.graph, fairnessOf(this.model, this.graph, this.run), this.run);
    return this.hasFairFuture(state);
  };

  initial(): number[] {
    return [...this.graph.initial].filter(this.isFair);
  }

  successors(state: number): number[] {
    const { offsets, targets } = this.graph;
    return [...new Set(targets.subarray(offsets[state], offsets[state + 1]))].filter(this.isFair);
  }

  /** The state's name, if it has a short one. */
  name(state: number): string | undefined {
    const view = this.model.describeState(state);
    return typeof view === 'string' ? view : undefined;
  }

  /** The state's name, or its variables' values. */
  describe(state: number): string {
    return describeState(this.model, state);
  }

  /** Whether the model has this fair lasso, or this finite track with a fair way to go on. */
  has(path: Path): boolean {
    return counts(this.model, path, this.run, () => this) === true;
  }

  /**
   * Whether a test passes on each finite track that begins with one of `stems` or, if `endless`, on each such fair
   * infinite path. It tries the shortest tracks, `most` at most, or the lassos that close them, so it knows that
   * all pass only if there are no others. A test may be undecided, too. `passesAlready` may vouch for all the
   * paths that begin with a track.
   */
  everyPath(
    stems: readonly (readonly number[])[],
    endless: boolean,
    most: number,
    test: (path: Path) => boolean | undefined,
    passesAlready?: (track: Path) => boolean,
  ): boolean | undefined {
    const tracks = [...stems];
    let allPass: true | undefined = true;
    for (const [index, states] of tracks.entries()) {
      if (index >= most) return undefined;
      this.run.tick(states.length);
      if (passesAlready?.({ kind: 'path', states })) continue;
      const next = this.successors(states[states.length - 1]);
      const paths: Path[] = endless ? this.lassosClosing(states, next) : [{ kind: 'path', states }];
      for (const path of paths) {
        const passes = test(path);
        if (passes === false) return false;
        allPass &&= passes;
      }
      const isOnlyFuture = ({ loop }: Path): boolean =>
        endless && states.slice(loop).every((state) => this.successors(state).length === 1);
      if (!paths.some(isOnlyFuture)) for (const state of next) tracks.push([...states, state]);
    }
    return allPass;
  }

  private lassosClosing(states: readonly number[], next: readonly number[]): Path[] {
    const actionOf = (state: number, target: number): number => {
      const { targets, actions } = this.model.successors(state, this.run);
      return actions[targets.indexOf(target)];
    };
    return states.flatMap((state, loop): Path[] => {
      if (!next.includes(state)) return [];
      const lasso: Path = {
        kind: 'path',
        states,
        loop,
        actions: states.map((from, i) => actionOf(from, states[i + 1] ?? state)),
      };
      return hasFairLoop(this.model, lasso) ? [lasso] : [];
    });
  }
}
