import type { Run } from '@tensekit/kernel';
import type { Kripke, Predicate } from '@tensekit/models';
import type { Digraph, NodeTest } from './digraph';
import { MAX_GRAPH_SIZE, TooLarge } from './tableau';

/** A position of a path: a state and, if any predicate reads it, the step that leaves the state. */
interface Moment {
  readonly state: number;
  readonly action?: number;
  readonly target?: number;
}

/** The part of a model that some states reach, as a graph on whose nodes every predicate has a value. */
export class Moments implements Digraph {
  readonly moments: Moment[] = [];
  readonly next: number[][];
  readonly justice: Digraph['justice'];
  readonly compassion: Digraph['compassion'];
  private readonly nodesOfState = new Map<number, number[]>();

  constructor(
    model: Kripke,
    { justice, compassion }: Pick<Kripke, 'justice' | 'compassion'>,
    roots: Iterable<number>,
    readsSteps: boolean,
    private readonly run: Run,
  ) {
    const conditions = [...justice, ...compassion.flatMap(({ request, response }) => [request, response])];
    const successors = this.discover(model, roots, readsSteps || conditions.some(({ onStep }) => onStep));
    let size = 0;
    this.next = successors.map((states) => {
      const nodes = states.flatMap((state) => this.at(state));
      run.tick(nodes.length);
      if ((size += nodes.length) > MAX_GRAPH_SIZE) throw new TooLarge();
      return nodes;
    });
    this.justice = justice.map((predicate) => this.where(predicate));
    this.compassion = compassion.map(({ request, response }) => ({
      request: this.where(request),
      response: this.where(response),
    }));
  }

  /** The nodes of a state. */
  at(state: number): readonly number[] {
    return this.nodesOfState.get(state) ?? [];
  }

  where(predicate: Predicate): NodeTest {
    this.run.tick(this.moments.length);
    const values = this.moments.map(({ state, action, target }) => predicate.test(state, action, target));
    return (node) => values[node];
  }

  /** Lists the moments, and returns the states that can follow each. */
  private discover(model: Kripke, roots: Iterable<number>, bySteps: boolean): number[][] {
    const successors: number[][] = [];
    const states = new Set(roots);
    let size = 0;
    for (const state of states) {
      const { count, targets, actions } = model.successors(state, this.run);
      if ((size += count + 1) > MAX_GRAPH_SIZE) throw new TooLarge();
      const steps = Array.from({ length: count }, (_, i) => ({ state, action: actions[i], target: targets[i] }));
      for (const { target } of steps) states.add(target);
      const nodes = (bySteps ? steps : [{ state }]).map((moment: Moment) => {
        successors.push(moment.target === undefined ? [...new Set(targets.subarray(0, count))] : [moment.target]);
        return this.moments.push(moment) - 1;
      });
      this.nodesOfState.set(state, nodes);
    }
    return successors;
  }
}
