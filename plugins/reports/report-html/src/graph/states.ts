import type { StateView } from '@tensekit/kernel';
import type { Kripke, Path } from '@tensekit/models';
import { atomsOf, type Formula } from '@tensekit/syntax';
import { checkedVariables } from '../checked';
import { abridged, amount, linesOf, varyingIn } from '../text';
import type { Picture, PictureEdge, PictureNode } from './picture';
import { Survey } from './survey';

/** A model is drawn whole up to so many states and steps. */
const MAX_STATES = 64;
const MAX_EDGES = 256;
const MAX_PATH_STEPS = 18;
const MAX_NEIGHBOURS = 16;
const MAX_NEIGHBOURS_OF_ONE = 2;
const MAX_LINES = 6;
const MAX_STATES_IN_A_ROW = 8;

/** The steps that a long path must keep. */
interface Landmarks {
  readonly failing?: number;
  readonly cited?: number;
}

const NO_PATH: Path = { kind: 'path', states: [] };

const limited = (lines: readonly string[], most: number): readonly string[] =>
  lines.length > most ? [...lines.slice(0, most - 1), '…'] : lines;

/** A Kripke structure, or the part of it around a path, with the path marked. */
class StateDrawing {
  private readonly survey: Survey;
  /** The indices of the path that are drawn. */
  private readonly steps: readonly number[];
  private readonly isWhole: boolean;
  private readonly views: ReadonlyMap<number, StateView>;
  private readonly atoms: readonly Formula[];
  private readonly checked: readonly string[];
  /** For a state beside the path, or later on it, the state of the path that leads to it. */
  private readonly parents = new Map<number, number>();

  constructor(
    private readonly model: Kripke,
    private readonly path: Path,
    formulas: readonly Formula[],
    private readonly landmarks: Landmarks,
  ) {
    this.atoms = [...new Set(formulas.flatMap(atomsOf))].filter(
      (atom) => atom.op === 'atom' && !model.predicate(atom).onStep,
    );
    const survey = (this.survey = new Survey(model));
    const near = survey.reachable(MAX_STATES);
    this.isWhole =
      survey.complete &&
      near.length <= MAX_STATES &&
      near.flatMap((state) => survey.successors(state)).length <= MAX_EDGES;
    this.steps = abridged(path.states.length, this.isWhole ? Infinity : MAX_PATH_STEPS, [
      path.loop,
      landmarks.failing,
      landmarks.cited,
    ]);
    const onPath = this.steps.map((step) => path.states[step]);
    const others = this.isWhole ? near : onPath.length ? this.neighboursOf(onPath) : near.slice(0, MAX_NEIGHBOURS);
    this.views = new Map([...new Set([...onPath, ...others])].map((state) => [state, model.describeState(state)]));
    this.checked = checkedVariables(model, formulas, [...this.views.keys()]);
  }

  picture(): Picture {
    const initial = new Set(this.path.states.length && !this.isWhole ? [this.path.states[0]] : this.survey.initial());
    const varying = varyingIn([...this.views.values()]);
    const nodes = [...this.views.keys()].map((state) => ({
      ...this.node(state, varying),
      initial: initial.has(state),
    }));
    const direction = nodes.length <= MAX_STATES_IN_A_ROW ? 'LR' : 'TB';
    return { caption: this.caption(), direction, nodes, edges: this.edges() };
  }

  private neighboursOf(onPath: readonly number[]): number[] {
    const taken = new Set(this.path.states);
    const neighbours: number[] = [];
    const share = Math.max(1, Math.min(MAX_NEIGHBOURS_OF_ONE, Math.floor(MAX_NEIGHBOURS / onPath.length)));
    onPath.forEach((state, index) => index && !this.parents.has(state) && this.parents.set(state, onPath[index - 1]));
    // The end of a path is where it goes wrong, so it is served first.
    for (const state of [...new Set(onPath)].reverse()) {
      const fresh = this.survey.successors(state).filter((target) => !taken.has(target));
      for (const target of fresh.slice(0, Math.min(share, MAX_NEIGHBOURS - neighbours.length))) {
        taken.add(target);
        neighbours.push(target);
        this.parents.set(target, state);
      }
    }
    return neighbours;
  }

  private caption(): string {
    const hasPath = this.path.states.length > 0;
    if (this.isWhole)
      return `The model's ${amount(this.views.size, 'reachable state')}${hasPath ? ', with the counterexample in red' : ''}.`;
    return hasPath
      ? 'The counterexample, in red, with some states one step away; the whole model would not fit. A state may list only what changed.'
      : `The first ${amount(this.views.size, 'state')}; the whole model would not fit.`;
  }

  private node(state: number, varying: ReadonlySet<string>): PictureNode {
    const view = this.views.get(state) ?? '';
    const visits = this.steps.filter((step) => this.path.states[step] === state);
    const parent = this.views.get(this.parents.get(state) ?? -1);
    const isBrief = !visits.length || varying.size > MAX_LINES;
    const isNews = (name: string): boolean =>
      isBrief && typeof parent === 'object' && typeof view === 'object'
        ? view[name] !== parent[name]
        : varying.has(name);
    const checked = typeof view === 'string' ? [] : linesOf(view, (name) => this.checked.includes(name));
    const others = linesOf(view, (name) => !this.checked.includes(name) && isNews(name));
    const steps = `step${visits.length > 1 ? 's' : ''} ${limited(visits.map(String), 5).join(', ')}`;
    const fails = visits.some((step) => step === this.landmarks.failing);
    return {
      id: state,
      above: visits.length ? `${steps}${fails ? ': fails' : ''}` : '',
      lines: limited([...checked, ...others], Math.min(2 * MAX_LINES, Math.max(MAX_LINES, checked.length + 2))),
      below: typeof view === 'string' ? this.labelsOf(state) : '',
      emphasis: visits.length ? 'marked' : parent === undefined ? 'plain' : 'faint',
    };
  }

  private labelsOf(state: number): string {
    const holding = this.atoms.filter((atom) => this.model.predicate(atom).test(state));
    return holding.map(({ name }) => name).join(', ');
  }

  private edges(): PictureEdge[] {
    const edges = new Map<string, PictureEdge>();
    const add = (edge: PictureEdge): void => {
      if (!edges.has(`${edge.from} ${edge.to}`)) edges.set(`${edge.from} ${edge.to}`, edge);
    };
    this.pathEdges().forEach(add);
    // Where only the first edge into a state places it, a graph with many cycles stays shallow and quick to lay out.
    const placed = new Set([...this.path.states, ...this.survey.initial()]);
    const isLoose = (to: number): boolean => this.views.size > MAX_STATES_IN_A_ROW && placed.has(to);
    for (const from of this.views.keys()) {
      if (!this.isWhole && this.path.states.length && !this.path.states.includes(from)) continue;
      for (const to of this.survey.successors(from)) {
        if (this.views.has(to) && edges.size < MAX_EDGES) add({ from, to, emphasis: 'plain', isLoose: isLoose(to) });
        placed.add(to);
      }
    }
    return [...edges.values()];
  }

  private pathEdges(): PictureEdge[] {
    const { states, actions, loop } = this.path;
    return this.steps.flatMap((step, index): PictureEdge[] => {
      const next = this.steps[index + 1] ?? loop;
      if (next === undefined) return [];
      const ends = { from: states[step], to: states[next] };
      if (next > step + 1) return [{ ...ends, label: amount(next - step, 'step'), emphasis: 'faint' }];
      const action = actions?.[step] === undefined ? undefined : this.model.describeAction?.(actions[step]);
      const choices = action === undefined ? [] : limited(linesOf(action), 2);
      return [{ ...ends, label: [...choices, ...(next <= step ? ['loop'] : [])].join(', '), emphasis: 'marked' }];
    });
  }
}

/** States that have names also show which of the formulas' plain atoms hold in them. */
export function pictureOfStates(
  model: Kripke,
  formulas: readonly Formula[],
  path: Path = NO_PATH,
  landmarks: Landmarks = {},
): Picture {
  return new StateDrawing(model, path, formulas, landmarks).picture();
}
