/** A truth value, or the gate that will have one. */
export type Value = boolean | Gate;

export const [AND, OR, NOT, WATCH] = [0, 1, 2, 3];

const NO_GATES: readonly Gate[] = [];
const RECENT = 4;

/** A node of the circuit. An `OR` without inputs is a promise, which a search will `fulfil`. */
export class Gate {
  value: boolean | undefined = undefined;
  /** How many inputs have no value yet. */
  waiting = 0;
  inputs = NO_GATES;
  parents: Gate[] | undefined = undefined;
  /** The last collection that reached this gate, and what stands for it since. */
  epoch = 0;
  substitute: Gate | undefined = undefined;

  /** The `tag` of a watch is the index of its row; a collection numbers the other gates. */
  constructor(
    readonly kind: number,
    public tag = 0,
  ) {}

  connect(inputs: readonly Gate[]): this {
    this.inputs = inputs;
    this.waiting = inputs.length;
    for (const input of inputs) {
      if (input.parents) input.parents.push(this);
      else input.parents = [this];
    }
    return this;
  }
}

export const current = (value: Value): Value => (typeof value === 'boolean' ? value : (value.value ?? value));

/** Kleene's connectives, which pass values on as they become known. */
export class Circuit {
  /** Counts what has been made, so that collections can be paid for. */
  made = 0;
  private readonly settled: Gate[] = [];

  constructor(private readonly onFalseWatch: (index: number) => void) {}

  promise(): Gate {
    this.made++;
    return new Gate(OR);
  }

  watch(gate: Gate, index: number): Gate {
    this.made++;
    return new Gate(WATCH, index).connect([gate]);
  }

  not(operand: Value): Value {
    const value = current(operand);
    if (typeof value === 'boolean') return !value;
    return value.kind === NOT ? value.inputs[0] : this.gate(NOT, value);
  }

  and(left: Value, right: Value): Value {
    return this.join(AND, current(left), current(right));
  }

  or(left: Value, right: Value): Value {
    return this.join(OR, current(left), current(right));
  }

  fulfil(promise: Gate, outcome: Value): void {
    const value = current(outcome);
    if (typeof value !== 'boolean') return void promise.connect([value]);
    promise.value = value;
    for (let gate: Gate | undefined = promise; gate; gate = this.settled.pop()) this.announce(gate);
  }

  private join(kind: number, left: Value, right: Value): Value {
    const decisive = kind === OR;
    if (typeof left === 'boolean') return left === decisive ? left : right;
    if (typeof right === 'boolean') return right === decisive ? right : left;
    return left === right ? left : this.gate(kind, left, right);
  }

  /** Row after row often asks for the same gate, so the latest ones over this input are tried first. */
  private gate(kind: number, first: Gate, second?: Gate): Gate {
    const parents = first.parents ?? NO_GATES;
    for (let place = Math.max(0, parents.length - RECENT); place < parents.length; place++) {
      const { kind: own, inputs } = parents[place];
      if (own === kind && inputs[0] === first && inputs[1] === second && inputs.length < 3) return parents[place];
    }
    this.made++;
    return new Gate(kind).connect(second ? [first, second] : [first]);
  }

  private announce(gate: Gate): void {
    const { value, parents } = gate;
    gate.inputs = NO_GATES;
    gate.parents = undefined;
    if (gate.kind === WATCH && !value) this.onFalseWatch(gate.tag);
    for (const parent of parents ?? NO_GATES) {
      if (parent.value !== undefined || (--parent.waiting > 0 && value !== (parent.kind === OR))) continue;
      parent.value = parent.kind === NOT ? !value : value;
      this.settled.push(parent);
    }
  }
}
