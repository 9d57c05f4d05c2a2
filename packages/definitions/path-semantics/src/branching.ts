import type { Model, Question, Run } from '@tensekit/kernel';
import type { Kripke, Path } from '@tensekit/models';
import { atomsOf, memoise, subformulas, type Formula } from '@tensekit/syntax';
import type { NodeTest, NodeWalk } from './digraph';
import { Moments } from './moments';
import { isQuantifier, propositionalParts } from './operators';
import { tableauOf, type Tableau } from './tableau';

/** What a semantics quantifies over: infinite paths or finite tracks. */
export interface Horizon {
  /** Whether its paths, and its words, go on for ever. */
  readonly endless: boolean;
  /** The fairness that it honours. */
  fairness(model: Kripke, question: Question<Model>): Pick<Kripke, 'justice' | 'compassion'>;
  /** The nodes at which a path starts that counts and bears out the node's guesses. */
  viable(tableau: Tableau, run: Run): NodeTest;
  /** Such a path from a viable node. */
  pathFrom(tableau: Tableau, node: number, run: Run): NodeWalk;
}

/** The paths of a model sorted by the truth of one formula. */
interface Survey {
  readonly tableau: Tableau;
  /** For each state that has one, a node that starts a path on which the formula fails, and one on which it holds. */
  readonly failing: ReadonlyMap<number, number>;
  readonly holding: ReadonlyMap<number, number>;
}

/** The meaning of the path quantifiers in a formula, at the states that `roots` reach. */
export class Branching {
  readonly graph: Moments;
  private readonly propositional: Set<Formula>;
  /** The states where an `A` fails, or an `E` holds. */
  private readonly exceptions = new Map<Formula, Set<number>>();
  private readonly nodesWhere = memoise((formula) => this.graph.where(this.model.predicate(formula)));

  constructor(
    private readonly model: Kripke,
    question: Question<Model>,
    private readonly horizon: Horizon,
    roots: Iterable<number>,
    private readonly run: Run,
  ) {
    const { formula } = question;
    const readsSteps = atomsOf(formula).some((atom) => model.predicate(atom).onStep);
    this.graph = new Moments(model, horizon.fairness(model, question), roots, readsSteps, run);
    this.propositional = propositionalParts(formula);
    for (const node of subformulas(formula).filter(isQuantifier)) {
      const { failing, holding } = this.survey(node.args[0]);
      this.exceptions.set(node, new Set((node.op === 'A' ? failing : holding).keys()));
    }
  }

  holds(quantified: Formula, state: number): boolean {
    return this.exceptions.get(quantified)?.has(state) === (quantified.op === 'E');
  }

  /** A path from one of the states on which the formula has this value, if there is one. */
  pathWhere(formula: Formula, value: boolean, states: readonly number[]): Path | undefined {
    const { tableau, failing, holding } = this.survey(formula);
    const start = states.map((state) => (value ? holding : failing).get(state)).find((node) => node !== undefined);
    if (start === undefined) return undefined;
    const { nodes, loop } = this.horizon.pathFrom(tableau, start, this.run);
    const moments = nodes.map((node) => this.graph.moments[tableau.origin(node)]);
    const actions = moments.flatMap(({ action }) => action ?? []);
    return { kind: 'path', states: moments.map(({ state }) => state), ...(actions.length > 0 && { actions }), loop };
  }

  private survey(formula: Formula): Survey {
    const { moments } = this.graph;
    const given = (node: Formula): NodeTest | undefined => {
      if (isQuantifier(node)) return (moment) => this.holds(node, moments[moment].state);
      return this.propositional.has(node) ? this.nodesWhere(node) : undefined;
    };
    const tableau = tableauOf(this.graph, formula, given, this.run);
    const viable = this.horizon.viable(tableau, this.run);
    const [failing, holding] = [new Map<number, number>(), new Map<number, number>()];
    for (let node = tableau.next.length - 1; node >= 0; node--) {
      if (viable(node) && tableau.canStart(node))
        (tableau.holds(node) ? holding : failing).set(moments[tableau.origin(node)].state, node);
    }
    return { tableau, failing, holding };
  }
}
