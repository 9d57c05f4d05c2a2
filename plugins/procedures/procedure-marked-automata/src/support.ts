// Sub-witnesses for hybrid CTL*. The definition judges the counterexample and asks the automata about each path
// quantifier. Answers that it can do without are dropped; of the rest, each existential one gets a branch.
import { HybridTruth, indexAt, type Finding, type Point } from '@tensekit/hybrid-truth';
import { finishSync, type Run, type Work } from '@tensekit/kernel';
import type { Branch, PartAt, Path, Support } from '@tensekit/models';
import { unlessStopped } from '@tensekit/path-search';
import type { Colours, Machine } from '@tensekit/refinement';
import { memoise, subformulas, type Formula } from '@tensekit/syntax';
import type { Quantified } from './branching';
import { NOW } from './linear';
import { NO, stepOf, YES, type Marked } from './marked';

/** The rest are left as claims. Each costs a search. */
const MAX_BRANCHES = 50;
const MAX_STEPS = 50_000_000;
/** The definition recurses, a few calls for each operator. */
const MAX_DEPTH = 600;

/** A path of a board, from an initial state. */
export interface Course<P> {
  readonly points: readonly P[];
  readonly loop?: number;
  readonly support?: Support<Course<P>>;
}

export interface Ground<C extends Colours, P> {
  readonly quantified: ReadonlyMap<Formula, Quantified<C>>;
  colouringOf(atom: Formula): C;
  colourAt(colouring: C, point: P): number;
  /** A path from a point that counts, of the board and of the machine alike. */
  pathFrom(point: P, colouring: C, machine: Machine): Work<Course<P> | undefined>;
}

interface Answer extends PartAt {
  readonly quantifier: Formula;
  readonly holds: boolean;
}

/** Truth on one path, given its atoms and someone to ask. */
class AskingTruth extends HybridTruth {
  constructor(
    root: Formula,
    private readonly truthOf: (atom: Formula) => readonly number[],
    private readonly ask: (quantifier: Formula, from: number, to: number) => boolean | undefined,
    run: Run,
  ) {
    super(root, run);
  }

  protected holdsAt(atom: Formula, _: Path, index: number): boolean {
    return this.truthOf(atom)[index] === 1;
  }

  protected elsewhere(quantifier: Formula, { path, position, bindings }: Point): Finding {
    const to = this.isOfState(quantifier) ? indexAt(path, position) : position;
    const from = quantifier.free.length ? bindings[quantifier.free[0]] : to;
    return { truth: from > to ? undefined : this.ask(quantifier, from, to) };
  }
}

const pathOf = ({ points, loop }: Course<unknown>): Path => ({ kind: 'path', states: [...points.keys()], loop });

class Supporter<C extends Colours, P> {
  private readonly parts: readonly Formula[];
  private readonly colouringOf: (atom: Formula) => C;
  private left = MAX_BRANCHES;

  constructor(
    private readonly root: Formula,
    private readonly ground: Ground<C, P>,
    private readonly run: Run,
  ) {
    this.parts = subformulas(root);
    this.colouringOf = memoise((atom) => ground.colouringOf(atom));
  }

  support(course: Course<P>, formula: Formula, at: Omit<Point, 'path'>, value: boolean): Course<P> {
    const branches: Branch<Course<P>>[] = [];
    const denials: PartAt[] = [];
    for (const { quantifier, holds, ...place } of this.needed(course, formula, at, value)) {
      if (holds !== (quantifier.op === 'E')) denials.push(place);
      else if (this.left-- > 0) {
        const branch = this.branch(course, quantifier, place);
        const there = {
          position: place.to,
          bindings: Object.fromEntries(quantifier.free.map((name) => [name, place.from])),
        };
        if (branch) branches.push({ ...place, path: this.support(branch, quantifier.args[0], there, holds) });
      }
    }
    return { ...course, support: { labels: [], branches, denials } };
  }

  /** Answers that give the formula its value, none of which can be left out. It drops the universal ones first. */
  private needed(course: Course<P>, formula: Formula, at: Omit<Point, 'path'>, value: boolean): Answer[] {
    const truthOf = memoise((atom) => this.coloursOf(course.points, this.colouringOf(atom)));
    const answers = new Map<string, Answer>();
    const shows = (mayAsk: boolean): boolean => {
      const ask = (quantifier: Formula, from: number, to: number): boolean | undefined => {
        const part = this.parts.indexOf(quantifier);
        const key = `${part} ${from} ${to}`;
        if (mayAsk && !answers.has(key))
          answers.set(key, { part, from, to, quantifier, holds: this.holds(course, quantifier, { part, from, to }) });
        return answers.get(key)?.holds;
      };
      return new AskingTruth(this.root, truthOf, ask, this.run).of(formula, { ...at, path: pathOf(course) }) === value;
    };
    if (!shows(true)) return [];
    const isExistential = ([, { quantifier, holds }]: [string, Answer]): number =>
      Number(holds === (quantifier.op === 'E'));
    for (const [key, answer] of [...answers].reverse().sort((a, b) => isExistential(a) - isExistential(b))) {
      answers.delete(key);
      if (!shows(false)) answers.set(key, answer);
    }
    return [...answers.values()].sort((a, b) => a.to - b.to);
  }

  private holds(course: Course<P>, quantifier: Formula, place: PartAt): boolean {
    const { automaton } = this.ground.quantified.get(quantifier) as Quantified<C>;
    const step = this.stepAt(automaton, quantifier, place);
    const colours = this.coloursOf(this.history(course, place), automaton.colouring);
    return colours.reduce((state, colour, position) => step(state, colour, position), automaton.meaning[0]) === YES;
  }

  /** Follows the operand along the history under every guess, and goes on with one that gives it the wanted value. */
  private branch(course: Course<P>, quantifier: Formula, place: PartAt): Course<P> | undefined {
    const { inner, wanted } = this.ground.quantified.get(quantifier) as Quantified<C>;
    const history = this.history(course, place);
    const step = this.stepAt(wanted, quantifier, place);
    const colours = inner.arena.coloursOf(wanted.colouring);
    let runs = [{ guess: inner.outset, state: wanted.meaning[0] }];
    for (const [position, colour] of this.coloursOf(history, inner.joint).entries()) {
      this.run.tick(runs.length);
      const longer = runs.flatMap((run) =>
        inner.after(run.guess, colour).map((guess) => ({ guess, state: step(run.state, colours[guess], position) })),
      );
      runs = [
        ...new Map(
          longer.filter(({ state }) => state !== NO).map((run) => [`${run.guess} ${run.state}`, run]),
        ).values(),
      ];
    }
    const guesses = runs.filter(({ state }) => state === YES).map(({ guess }) => guess);
    const after = (tag: number, colour: number): readonly number[] =>
      tag === inner.outset ? guesses : inner.after(tag, colour);
    const onward = finishSync(this.ground.pathFrom(history[place.to], inner.joint, { ...inner.machine(), after }));
    const loop = onward?.loop === undefined ? undefined : place.to + onward.loop;
    return onward && { points: [...history.slice(0, -1), ...onward.points], loop };
  }

  private stepAt(
    automaton: Marked<Colours>,
    { free }: Formula,
    { from, to }: PartAt,
  ): (state: number, colour: number, position: number) => number {
    const step = stepOf(automaton, [NOW, ...free]);
    return (state, colour, position) =>
      step(state, colour, Number(position === to) + (free.length && position === from ? 2 : 0));
  }

  private history(course: Course<P>, { to }: PartAt): P[] {
    const path = pathOf(course);
    this.run.tick(to + path.states.length);
    return Array.from({ length: to + 1 }, (_, position) => course.points[indexAt(path, position)]);
  }

  private coloursOf(points: readonly P[], colouring: C): number[] {
    return points.map((point) => this.ground.colourAt(colouring, point));
  }
}

/** A counterexample with the branches that it needs, and the universal claims that it rests on. */
export function* supported<C extends Colours, P>(
  course: Course<P>,
  formula: Formula,
  ground: Ground<C, P>,
  run: Run,
): Work<Course<P>> {
  if (!ground.quantified.size || formula.depth > MAX_DEPTH) return course;
  const attempt = (): Course<P> =>
    new Supporter(formula, ground, run).support(course, formula, { position: 0, bindings: {} }, false);
  return (yield* unlessStopped(run.within(MAX_STEPS, attempt), undefined)) ?? course;
}
