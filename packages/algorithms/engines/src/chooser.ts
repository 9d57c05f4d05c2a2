import { Stop, type Run } from '@tensekit/kernel';
import { nodeOf, type Aig, type Constraint, type Literal } from '@tensekit/symbolic';

const OPEN = 2;

interface Choice {
  readonly literal: Literal;
  readonly variables: readonly number[];
  /** The gates below the constraint, operands first. */
  readonly gates: Int32Array;
  readonly needs: readonly Choice[];
}

const valueOf = (values: Uint8Array, literal: Literal): number =>
  values[nodeOf(literal)] === OPEN ? OPEN : values[nodeOf(literal)] ^ (literal & 1);

/** Gives the variables that some constraints choose the least values that meet them. */
export class Chooser {
  private readonly choices = new Set<Choice>();

  constructor(
    private readonly graph: Aig,
    constraints: readonly Constraint[],
  ) {
    const owners = new Map<number, Choice>();
    const all = constraints.map(({ literal, chooses = [] }) => {
      const below = graph.nodesBelow([literal]);
      const gates = below.filter((node) => graph.isGate(node));
      const choice = { literal, variables: chooses.map(nodeOf), gates, needs: [] as Choice[] };
      for (const variable of choice.variables) owners.set(variable, choice);
      return { choice, below };
    });
    for (const { choice, below } of all) {
      for (const node of below)
        if ((owners.get(node) ?? choice) !== choice) choice.needs.push(owners.get(node) ?? choice);
    }
    const entered = new Set<Choice>();
    for (const stack: Choice[] = all.map(({ choice }) => choice); stack.length;) {
      const choice = stack[stack.length - 1];
      if (entered.has(choice)) this.choices.add(stack.pop() ?? choice);
      else stack.push(...choice.needs.filter((needed) => !entered.has(needed)));
      entered.add(choice);
    }
  }

  /** `values` has those of the other variables. */
  choose(values: Uint8Array, run: Run): void {
    for (const choice of this.choices) {
      for (const variable of choice.variables) values[variable] = OPEN;
      if (!this.search(choice, choice.variables.length, values, run)) {
        throw new Stop('a constraint that was said to leave a choice leaves none; please report this fault');
      }
    }
  }

  /** Tries the highest open bit, and gives up on a value as soon as three-valued evaluation refutes it. */
  private search(choice: Choice, open: number, values: Uint8Array, run: Run): boolean {
    const { graph } = this;
    run.tick(1 + (choice.gates.length >> 3));
    for (const node of choice.gates) {
      const a = valueOf(values, graph.left(node));
      const b = valueOf(values, graph.right(node));
      values[node] = a && b && Math.max(a, b);
    }
    const truth = valueOf(values, choice.literal);
    if (truth === 1) for (const variable of choice.variables.slice(0, open)) values[variable] = 0;
    if (truth !== OPEN) return truth === 1;
    const variable = choice.variables[open - 1];
    for (const bit of [0, 1]) {
      values[variable] = bit;
      if (this.search(choice, open - 1, values, run)) return true;
    }
    values[variable] = OPEN;
    return false;
  }
}
