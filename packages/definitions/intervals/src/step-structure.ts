import type { InputSummary, Run, StateView } from '@tensekit/kernel';
import { convertedSupport, valuesAt, type Kripke, type Path, type Predicate, type Steps } from '@tensekit/models';
import type { Formula } from '@tensekit/syntax';

interface Step {
  readonly state: number;
  readonly action: number;
  readonly target: number;
}

/** A finite track of steps has one state more than it has points. */
export interface StepPath extends Path {
  /** Where the step out of the last state leads. */
  readonly leadsTo?: number;
}

/** What one step costs: its object, and its entry in a map. */
const BYTES_OF_A_STEP = 160;

/**
 * The Kripke structure whose states are the steps of another, so that an atom about a step is one about a point.
 * Steps between the same two states are one if neither the atoms nor fairness tell them apart.
 */
export class StepStructure implements Kripke {
  readonly kind = 'kripke';
  readonly justice: Kripke['justice'];
  readonly compassion: Kripke['compassion'];
  readonly isInitial?: Kripke['isInitial'];
  readonly hasStep?: Kripke['hasStep'];
  private readonly steps: Step[] = [];
  /** By state and key, the points that a path has brought before their state was listed. */
  private readonly adopted = new Map<number, Map<string, number>>();
  private readonly stepsOut = new Map<number, Int32Array>();
  private readonly telling: readonly Predicate[];
  private noActions = new Int32Array(0);

  constructor(
    private readonly model: Kripke,
    atoms: readonly Formula[],
  ) {
    const fairness = [...model.justice, ...model.compassion.flatMap(({ request, response }) => [request, response])];
    this.telling = [...atoms.map((atom) => model.predicate(atom)), ...fairness].filter(({ onStep }) => onStep);
    if (model.isInitial) this.isInitial = (point): boolean => model.isInitial?.(this.steps[point].state) === true;
    if (model.hasStep) this.hasStep = (point, _, next): boolean => this.steps[point].target === this.steps[next].state;
    this.justice = model.justice.map((condition) => this.onPoints(condition));
    this.compassion = model.compassion.map(({ request, response }) => ({
      request: this.onPoints(request),
      response: this.onPoints(response),
    }));
  }

  get discovered(): number {
    return this.steps.length;
  }

  initial(run: Run): Int32Array {
    return Int32Array.from([...this.model.initial(run)].flatMap((state) => [...this.leaving(state, run)]));
  }

  successors(point: number, run: Run): Steps {
    const targets = this.leaving(this.steps[point].target, run);
    run.tick(targets.length + 1);
    if (this.noActions.length < targets.length) this.noActions = new Int32Array(2 * targets.length);
    return { count: targets.length, targets, actions: this.noActions };
  }

  predicate(formula: Formula): Predicate {
    return this.onPoints(this.model.predicate(formula));
  }

  describeState(point: number): StateView {
    return this.model.describeState(this.steps[point].state);
  }

  describeAtom(atom: Formula, point: number): string | undefined {
    const { state, action, target } = this.steps[point];
    return valuesAt(this.model, atom, state, action, target);
  }

  /** The model has inspected the formula already. */
  inspect(): void {}

  summarise(): InputSummary {
    return { states: this.discovered };
  }

  /** A path of this structure as one of the model. */
  pathInModel(path: Path): StepPath {
    const { states, loop, end, onward } = path;
    const steps = states.map((point) => this.steps[point]);
    return {
      kind: 'path',
      states: steps.map(({ state }) => state),
      actions: steps.map(({ action }) => action),
      ...(loop === undefined ? { leadsTo: steps.at(-1)?.target } : { loop }),
      ...(end !== undefined && { end }),
      ...(onward && { onward: this.pathInModel(onward) }),
      ...convertedSupport(path, (branch) => this.pathInModel(branch)),
    };
  }

  /** The other way; nothing if the model lacks one of the path's steps. */
  pathOfSteps(path: StepPath, run: Run): Path | undefined {
    const { states, actions, loop, end, onward, leadsTo } = path;
    const last = loop === undefined ? (leadsTo ?? onward?.states[1] ?? onward?.states[0]) : states[loop];
    const points = states.map((state, i) => this.pointOf(state, actions?.[i] ?? 0, states[i + 1] ?? last, run));
    if (points.includes(-1)) return undefined;
    // A part that the model lacks becomes an empty path, which no replay accepts.
    const restated = (part: Path): Path => this.pathOfSteps(part, run) ?? { kind: 'path', states: [] };
    return {
      kind: 'path',
      states: points,
      actions: points.map(() => 0),
      loop,
      end,
      onward: onward && restated(onward),
      ...convertedSupport(path, restated),
    };
  }

  private pointOf(state: number, action: number, target: number | undefined, run: Run): number {
    if (target !== undefined && this.model.hasStep && !this.stepsOut.has(state))
      return this.model.hasStep(state, action, target) ? this.adopt({ state, action, target }) : -1;
    const { count, targets, actions } = this.model.successors(state, run);
    const fits = (next: number, i: number): boolean => i < count && actions[i] === action && next === (target ?? next);
    const reached = targets.find(fits);
    if (reached === undefined) return -1;
    const key = this.keyOf({ state, action, target: reached });
    return this.leaving(state, run).find((point) => this.keyOf(this.steps[point]) === key) ?? -1;
  }

  private adopt(step: Step): number {
    const points = this.adopted.get(step.state) ?? new Map<string, number>();
    const key = this.keyOf(step);
    const point = points.get(key) ?? this.steps.push(step) - 1;
    this.adopted.set(step.state, points.set(key, point));
    return point;
  }

  private keyOf({ state, action, target }: Step): string {
    return `${target} ${this.telling.map((predicate) => Number(predicate.test(state, action, target))).join('')}`;
  }

  private leaving(state: number, run: Run): Int32Array {
    const known = this.stepsOut.get(state);
    if (known) return known;
    const { count, targets, actions } = this.model.successors(state, run);
    const distinct = new Map<string, Step>();
    for (let i = 0; i < count; i++) {
      const step = { state, action: actions[i], target: targets[i] };
      const key = this.keyOf(step);
      if (!distinct.has(key)) distinct.set(key, step);
    }
    run.reserveHeap(distinct.size * BYTES_OF_A_STEP);
    run.countStates(this.steps.length + distinct.size);
    const adopted = this.adopted.get(state);
    const points = Int32Array.from(distinct, ([key, step]) => adopted?.get(key) ?? this.steps.push(step) - 1);
    this.stepsOut.set(state, points);
    return points;
  }

  private onPoints(predicate: Predicate): Predicate {
    const test = (point: number): boolean => {
      const { state, action, target } = this.steps[point];
      return predicate.test(state, action, target);
    };
    return { onStep: false, test };
  }
}
