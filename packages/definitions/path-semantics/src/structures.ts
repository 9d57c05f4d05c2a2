import {
  isStop,
  type Account,
  type Claim,
  type Doubt,
  type Model,
  type Place,
  type Question,
  type Run,
  type StateView,
  type Work,
} from '@tensekit/kernel';
import {
  exploredGraph,
  hasFairLoop,
  isPathOf,
  namedTrack,
  startsInitially,
  truthAlong,
  valuesAlong,
  type Kripke,
  type Path,
} from '@tensekit/models';
import { atomsOf, FALSE, InputError, isAtom, make, subformulas, TRUE, type Formula } from '@tensekit/syntax';
import { Branching, type Horizon } from './branching';
import { ifCheap, LISTING_STEPS } from './budget';
import { fairNodes } from './digraph';
import { needsAlong, type Need } from './needs';
import { isQuantifier, isUniversal, propositionalParts } from './operators';
import { columnsAround, focusOf, reasonsAlong, type Reasons } from './reasons';
import { MAX_GRAPH_SIZE, TooLarge } from './tableau';
import { Trail, type Sequence } from './trail';

/** What an explanation may spend on exploring the model, if the counterexample alone would do or there is none. */
const EXACT_EXPLANATION_STEPS = 500_000;
const MAX_STATES = MAX_GRAPH_SIZE / 8;

interface Branch {
  readonly path: Path;
  readonly trail: Trail;
  /** How to name it, if it is not the witness. */
  readonly aside?: string;
}

interface Point {
  readonly branch: Branch;
  readonly position: number;
}

/** A claim that no sub-witness shows. */
interface Open extends Need {
  readonly path: Path;
}

const nameOf = (view: StateView): string =>
  typeof view === 'string'
    ? view
    : Object.entries(view)
        .map(([name, value]) => `${name} = ${value}`)
        .join(', ');

/** An index of the witness's path. */
export function stepPlace(model: Kripke, path: Path, index: number, round = 1): Place {
  const view = model.describeState(path.states[index]);
  return {
    label: `step ${index}${typeof view === 'string' ? ` (${view})` : ''}${round > 1 ? `, round ${round}` : ''}`,
    position: index,
  };
}

/** The lasso that follows a track with its `onward` part. */
function continued({ states, actions, onward }: Path): Path | undefined {
  if (onward?.loop === undefined || onward.states[0] !== states.at(-1)) return undefined;
  const steps = states.length - 1;
  const known = steps === 0 ? [] : actions?.slice(0, steps);
  return {
    kind: 'path',
    states: states.slice(0, steps).concat(onward.states),
    actions: onward.actions && known?.concat(onward.actions),
    loop: steps + onward.loop,
    support: steps === 0 ? onward.support : undefined,
  };
}

/** One question about a Kripke structure, answered by the definition. Its methods may throw `TooLarge`. */
export class StructureJudge {
  private readonly formula: Formula;
  private readonly propositional: Set<Formula>;
  private readonly parts: readonly Formula[];
  private readonly isLinear: boolean;
  private readonly track?: Path;
  private branching?: Branching;

  constructor(
    private readonly model: Kripke,
    private readonly question: Question<Model>,
    private readonly horizon: Horizon,
    private readonly run: Run,
  ) {
    this.formula = question.formula;
    this.propositional = propositionalParts(this.formula);
    this.parts = subformulas(this.formula);
    this.isLinear = !this.parts.some(isQuantifier);
    this.track = namedTrack(model, question.options, run);
    if (this.track && horizon.endless) {
      throw new InputError({
        code: 'bad-track',
        message: '--track names a finite track',
        hint: 'add --semantics finite',
      });
    }
  }

  evaluate(): boolean | undefined {
    // The last position of a track has no step for an atom to read.
    if (!this.horizon.endless && atomsOf(this.formula).some((atom) => this.model.predicate(atom).onStep))
      return undefined;
    if (!this.track) return !this.exact().pathWhere(this.formula, false, this.starts);
    return this.hasFairFuture(this.track) ? this.trailOf(this.track, true).holds(this.formula, 0) : undefined;
  }

  confirm(evidence: Path): boolean | undefined {
    const path = this.judgedPart(evidence);
    if (!path) return false;
    if (this.track ? String(path.states) !== String(this.track.states) : !startsInitially(this.model, path, this.run))
      return false;
    if (!this.counts(path)) return false;
    if (path.support) {
      const open = this.follow(path, this.formula, false);
      return open !== undefined && this.settle(open);
    }
    if (this.refutesAlone(path)) return true;
    if (this.isLinear) return false;
    return this.isSmall() ? !this.trailOf(path, true).holds(this.formula, 0) : undefined;
  }

  doubts(evidence: Path): Doubt[] | undefined {
    const path = this.judgedPart(evidence);
    if (!path?.support) return undefined;
    return this.follow(path, this.formula, false)?.map(({ formula, holds, index, path: on }) => ({
      formula,
      holds,
      at: this.place({
        branch: { path: on, trail: this.trailOf(on, false), aside: on === path ? undefined : 'a branch' },
        position: index,
      }),
    }));
  }

  *explain(evidence: Path | undefined): Work<Account<Point> | undefined> {
    const sample = (): Work<Path | undefined> => this.run.within(EXACT_EXPLANATION_STEPS, () => this.samplePath());
    const path = evidence ? this.judgedPart(evidence) : (this.track ?? (yield* sample()));
    if (!path) return undefined;
    const isExact =
      this.isLinear ||
      !(path.support || this.refutesAlone(path)) ||
      (yield* this.run.within(EXACT_EXPLANATION_STEPS, () => this.isSmall())) === true;
    const aside = evidence || this.track ? undefined : 'a sample path';
    const branch = { path, trail: this.trailOf(path, isExact), aside };
    const shown = evidence && evidence !== path ? evidence.states.length : branch.trail.size;
    return {
      start: { branch, position: 0 },
      // Along one path a quantifier is known only where that path refutes it, which is not enough for a timeline.
      columns: isExact
        ? columnsAround(focusOf(branch.trail, this.formula), shown).map((position) => ({ branch, position }))
        : undefined,
      judge: {
        holds: (formula, point) => point.branch.trail.holds(formula, point.position),
        reasons: (formula, point, holds) =>
          this.reasons(
            { formula, point },
            holds,
            point.branch === branch && evidence !== undefined && evidence !== path,
          ),
        place: (point) => this.place(point),
      },
    };
  }

  private get starts(): number[] {
    return this.track?.states.slice(0, 1) ?? [...this.model.initial(this.run)];
  }

  /** The claims that are left if the formula is to have this value on the path; nothing if the evidence is wrong. */
  private follow(path: Path, formula: Formula, value: boolean): Open[] | undefined {
    const needs = needsAlong(this.sequenceOf(path, false), formula, value, this.run);
    const open: Open[] = [];
    for (const need of needs ?? []) {
      const branch = need.isExistential ? this.branchOf(path, need.formula, need.index) : undefined;
      const left = branch ? this.follow(branch, need.formula.args[0], need.holds) : [{ ...need, path }];
      if (!left) return undefined;
      for (const claim of left) open.push(claim);
    }
    return needs && open;
  }

  /** Judges open claims by the part of the model that their states reach, which may be small where the whole is not. */
  private settle(open: readonly Open[]): boolean | undefined {
    if (!open.length) return true;
    const { model, question, horizon, run } = this;
    const stateOf = ({ path, index }: Open): number => path.states[index];
    const formula = make('and', [...new Set(open.map((claim) => claim.formula))]);
    const isListed = (exploredGraph(model)?.size ?? Infinity) <= MAX_STATES;
    const build = (): Branching => new Branching(model, { ...question, formula }, horizon, open.map(stateOf), run);
    const branching = ifCheap(isListed ? Infinity : LISTING_STEPS, build, run);
    return branching && open.every((claim) => branching.holds(claim.formula, stateOf(claim)) === claim.holds);
  }

  /** Whether it is a path of the model that counts, and so is each of its branches, from the state that it names. */
  private counts(path: Path): boolean {
    if ((path.loop !== undefined) !== this.horizon.endless) return false;
    if (!isPathOf(this.model, path, this.run) || !this.hasFairFuture(path)) return false;
    const branches = path.support?.branches ?? [];
    return branches.every(({ to, path: branch }) => branch.states[0] === path.states[to] && this.counts(branch));
  }

  private branchOf({ states, support }: Path, quantifier: Formula, index: number): Path | undefined {
    return support?.branches.find(({ part, to }) => this.parts[part] === quantifier && states[to] === states[index])
      ?.path;
  }

  private exact(): Branching {
    if (!this.branching && this.model.discovered > MAX_STATES) throw new TooLarge();
    return (this.branching ??= new Branching(this.model, this.question, this.horizon, this.starts, this.run));
  }

  /** Whether the quantifiers can be evaluated. A model that was checked by a slice may exceed any budget. */
  private isSmall(): boolean {
    try {
      return this.exact() !== undefined;
    } catch (error) {
      if (error instanceof TooLarge || isStop(error)) return false;
      throw error;
    }
  }

  private samplePath(): Path | undefined {
    return (
      this.exact().pathWhere(this.formula, false, this.starts) ??
      this.exact().pathWhere(this.formula, true, this.starts)
    );
  }

  private judgedPart(evidence: Path): Path | undefined {
    return this.horizon.endless && evidence.loop === undefined ? continued(evidence) : evidence;
  }

  private hasFairFuture(path: Path): boolean {
    const fair = this.horizon.fairness(this.model, this.question);
    if (path.loop !== undefined) return hasFairLoop(fair, path);
    const lasso = continued(path);
    if (lasso)
      return isPathOf(this.model, lasso, this.run) && path.onward !== undefined && hasFairLoop(fair, path.onward);
    const { graph } = this.exact();
    return graph.at(path.states[path.states.length - 1]).some(fairNodes(graph, this.run));
  }

  /** Whether the formula fails even if each universal quantifier is asked about this path alone. */
  private refutesAlone(path: Path): boolean {
    return isUniversal(this.formula) && !this.trailOf(path, false).holds(this.formula, 0);
  }

  private trailOf(path: Path, isExact: boolean): Trail {
    return new Trail(this.sequenceOf(path, isExact), this.formula, this.run);
  }

  /** Unless it is exact, a quantifier has the value that the path's support gives it, if any. */
  private sequenceOf(path: Path, isExact: boolean): Sequence {
    const branching = isExact && !this.isLinear ? this.exact() : undefined;
    const given = (node: Formula): ((index: number) => boolean) | undefined => {
      if (node === TRUE || node === FALSE) return () => node === TRUE;
      if (isQuantifier(node)) {
        if (branching) return (index) => branching.holds(node, path.states[index]);
        const label = path.support?.labels.find(({ part }) => this.parts[part] === node);
        return label && ((index) => label.marks[index] === 1);
      }
      if (!this.propositional.has(node)) return undefined;
      const truth = truthAlong(this.model, path, node);
      return (index) => truth[index] === 1;
    };
    return { length: path.states.length, loop: path.loop, given };
  }

  /** `isHidden` says that the point's path goes on beyond what the witness shows. */
  private reasons({ formula, point }: Claim<Point>, holds: boolean, isHidden: boolean): Reasons<Point> {
    const { branch, position } = point;
    if (isAtom(formula))
      return { claims: [], note: valuesAlong(this.model, branch.path, formula, branch.trail.index(position)) };
    if (!isQuantifier(formula)) {
      const { claims, note } = reasonsAlong(branch.trail, formula, position);
      return {
        claims: claims.map((claim) => ({ formula: claim.formula, point: { branch, position: claim.point } })),
        note,
      };
    }
    const [operand] = formula.args;
    const noun = this.horizon.endless ? 'path' : 'track';
    if (holds !== (formula.op === 'E')) {
      const isInstance = !isHidden && this.branching && branch.trail.holds(operand, position) === holds;
      return {
        claims: isInstance ? [{ formula: operand, point }] : [],
        note: `its operand holds on ${holds ? 'every' : 'no'} ${noun} from here${isInstance ? '; take this one' : ''}`,
      };
    }
    if (!(isHidden && this.branching) && branch.trail.holds(operand, position) === holds)
      return { claims: [{ formula: operand, point }] };
    const index = branch.trail.index(position);
    const path = this.branching
      ? this.branching.pathWhere(operand, holds, [branch.path.states[index]])
      : this.branchOf(branch.path, formula, index);
    if (!path) return { claims: [] };
    const other = { path, trail: this.trailOf(path, this.branching !== undefined), aside: 'a branch' };
    return { claims: [{ formula: operand, point: { branch: other, position: 0 } }], note: `on ${this.spelled(path)}` };
  }

  private spelled({ states, loop }: Path): string {
    const views = states.map((state) => this.model.describeState(state));
    if (views.length > 12 || views.some((view) => typeof view !== 'string'))
      return `a branch of ${views.length} states`;
    return `the branch ${views.join(' → ')}${loop === undefined ? '' : ` → ${nameOf(views[loop])} …`}`;
  }

  private place({ branch: { path, trail, aside }, position }: Point): Place {
    const index = trail.index(position);
    const place = stepPlace(this.model, path, index, trail.round(position));
    if (!aside) return place;
    const states = path.states.slice(0, index + 1).map((state) => nameOf(this.model.describeState(state)));
    return { label: `${place.label} of ${aside}`, states };
  }
}
