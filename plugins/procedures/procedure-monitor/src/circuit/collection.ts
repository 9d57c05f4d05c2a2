import { current, NOT, WATCH, type Gate, type Value } from './gates';

/** A gate takes over the inputs of an input of its own kind that has at most so many. */
const MAX_ADOPTED = 8;

/**
 * One pass over the gates that still matter. It drops settled inputs, skips gates with one input, and merges equal
 * gates, so that the circuit does not grow with the stream. A search whose promise it does not reach can be given up.
 */
export class Collection {
  /** How many things are alive. */
  size = 0;
  private readonly byInputs = new Map<string, Gate>();

  /** `epoch` differs from that of all earlier collections. */
  constructor(private readonly epoch: number) {}

  reached(gate: Gate): boolean {
    return gate.epoch === this.epoch;
  }

  /** Keeps a value alive. From now on the result must be used in its place. */
  keep(kept: Value): Value {
    const root = current(kept);
    this.size++;
    if (typeof root === 'boolean') return root;
    for (const stack = [root]; stack.length;) {
      const gate = stack[stack.length - 1];
      const height = stack.length;
      if (!this.reached(gate))
        for (const input of gate.inputs) if (input.value === undefined && !this.reached(input)) stack.push(input);
      if (stack.length > height) continue;
      stack.pop();
      if (!this.reached(gate)) this.rebuild(gate);
    }
    return root.substitute ?? root;
  }

  /** Its inputs have been rebuilt. */
  private rebuild(gate: Gate): void {
    gate.epoch = this.epoch;
    gate.parents = undefined;
    gate.substitute = undefined;
    if (!gate.inputs.length) return void (gate.tag = this.size++);
    const inputs = this.inputsOf(gate);
    if (gate.kind === WATCH) return void gate.connect(inputs);
    if (gate.kind !== NOT && inputs.length === 1) return void (gate.substitute = inputs[0]);
    const key = `${gate.kind} ${inputs.map(({ tag }) => tag).join()}`;
    gate.substitute = this.byInputs.get(key);
    if (gate.substitute) return;
    gate.tag = this.size++;
    this.byInputs.set(key, gate.connect(inputs));
  }

  private inputsOf({ kind, inputs }: Gate): Gate[] {
    const open = inputs.filter(({ value }) => value === undefined).map((input) => input.substitute ?? input);
    if (open.length === 1) return open;
    const adopted = open.flatMap((input) =>
      input.kind === kind && input.inputs.length > 0 && input.inputs.length <= MAX_ADOPTED ? input.inputs : input,
    );
    return [...new Set(adopted)].sort((a, b) => a.tag - b.tag);
  }
}
