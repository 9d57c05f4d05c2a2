// A Kripke structure without a symbolic view, encoded from its list: a state is its number in binary, and the inputs
// are the number of a step among those out of it.
import type { Run, Work } from '@tensekit/kernel';
import { explore, marksOf, stateSpaceOf, type Graph, type Kripke, type Path, type Predicate } from '@tensekit/models';
import {
  Aig,
  FALSE_BIT,
  type Literal,
  type Observation,
  type SymbolicView,
  type Trace,
  type TransitionSystem,
} from '@tensekit/symbolic';
import type { Formula } from '@tensekit/syntax';

const views = new WeakMap<Kripke, SymbolicView>();

const numberOf = (bits: Uint8Array): number => bits.reduceRight((high, bit) => 2 * high + bit, 0);

class ListedView implements SymbolicView {
  readonly system: TransitionSystem;
  private readonly gates = new Aig();
  private readonly state: Literal[];
  private readonly choice: Literal[];

  constructor(
    private readonly model: Kripke,
    private readonly graph: Graph,
    run: Run,
  ) {
    const { size, offsets, targets, initial } = graph;
    const widest = offsets.subarray(1).reduce((most, end, state) => Math.max(most, end - offsets[state]), 1);
    const variables = (values: number): Literal[] =>
      Array.from({ length: 32 - Math.clz32(Math.max(values, 2) - 1) }, () => this.gates.variable());
    this.state = variables(size);
    this.choice = variables(widest);
    const starts = new Set(initial);
    const literalOf = (predicate: Predicate): Literal => this.literalOf(predicate, run);
    this.system = {
      graph: this.gates,
      latches: this.state.map((now, bit) => ({ now, next: this.ofEdges((edge) => (targets[edge] >> bit) & 1, run) })),
      inputs: this.choice,
      vectors: [{ name: 'state', bits: this.state, size }],
      initial: [{ literal: this.table(this.state, size, (state) => Number(starts.has(state))) }],
      steps: [{ literal: this.ofEdges(() => 1, run) }],
      justice: model.justice.map(literalOf),
      compassion: model.compassion.map(({ request, response }) => ({
        request: literalOf(request),
        response: literalOf(response),
      })),
      errors: { initial: FALSE_BIT, step: FALSE_BIT },
      isListed: true,
    };
  }

  observe(atom: Formula, run: Run): Observation {
    const predicate = this.model.predicate(atom);
    return { literal: this.literalOf(predicate, run), onStep: predicate.onStep };
  }

  pathOf({ states: codes, inputs, loop, end, onward }: Trace, run: Run): Path {
    const space = stateSpaceOf(this.model, true);
    const states = codes.map(numberOf);
    const actions = inputs.map((step, i) => {
      const first = space.expand(states[i], run);
      return space.actions[first + numberOf(step)];
    });
    return {
      kind: 'path',
      states,
      actions,
      ...(loop !== undefined && { loop }),
      ...(end !== undefined && { end }),
      ...(onward && { onward: this.pathOf(onward, run) }),
    };
  }

  private literalOf(predicate: Predicate, run: Run): Literal {
    const { on, members } = marksOf(this.model, this.graph, predicate, run);
    return on === 'edges'
      ? this.ofEdges((edge) => members[edge], run)
      : this.table(this.state, this.graph.size, (state) => members[state]);
  }

  private ofEdges(valueOf: (edge: number) => Literal, run: Run): Literal {
    const { size, offsets } = this.graph;
    return this.table(this.state, size, (state) => {
      const count = offsets[state + 1] - offsets[state];
      run.tick(1 + count);
      return this.table(this.choice, count, (step) => valueOf(offsets[state] + step));
    });
  }

  /** The function of a binary number that has these values below `size`, and is false from there on. */
  private table(bits: readonly Literal[], size: number, valueOf: (index: number) => Literal): Literal {
    const from = (start: number, width: number): Literal => {
      if (start >= size) return FALSE_BIT;
      if (width === 0) return valueOf(start);
      return this.gates.ite(bits[width - 1], from(start + 2 ** (width - 1), width - 1), from(start, width - 1));
    };
    return from(0, bits.length);
  }
}

export function* listedView(model: Kripke, run: Run): Work<SymbolicView> {
  const view = views.get(model) ?? new ListedView(model, yield* explore(model, run), run);
  views.set(model, view);
  return view;
}
