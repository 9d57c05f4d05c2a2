import type { Run } from '@tensekit/kernel';
import {
  INPUT,
  member,
  NEXT,
  readsOf,
  type Assignment,
  type Read,
  type Relation,
  type Term,
  type Variable,
} from '@tensekit/smv';
import { TRUE_BIT, type Aig, type Constraint, type Literal } from '@tensekit/symbolic';
import { conjunctsOf } from '../solve/branches';
import { Encoder } from './encoder';
import type { Bits } from './numbers';

const BYTES_PER_NODE = 32;

/** The assignments, each after those that it reads, and the rest: processes may assign in opposite orders. */
function inOrder(assignments: readonly Assignment[]): { ordered: Assignment[]; tangled: Assignment[] } {
  const readers = new Map<Read, Assignment[]>(assignments.map(({ variable }) => [variable.next, []]));
  const missing = new Map<Assignment, number>();
  for (const assignment of assignments) {
    const needed = readsOf([assignment.term, assignment.fault], NEXT).filter((read) => readers.has(read));
    for (const read of needed) readers.get(read)?.push(assignment);
    missing.set(assignment, needed.length);
  }
  const ordered = assignments.filter((assignment) => !missing.get(assignment));
  for (const { variable } of ordered) {
    for (const reader of readers.get(variable.next) ?? []) {
      missing.set(reader, (missing.get(reader) ?? 0) - 1);
      if (!missing.get(reader)) ordered.push(reader);
    }
  }
  return { ordered, tangled: assignments.filter((assignment) => missing.get(assignment)) };
}

export interface Placing {
  /** The present state, which the initial moment lacks. */
  readonly now?: (variable: Variable) => Bits;
  /** Variables of the graph for a value that is chosen. */
  fresh(variable: Variable): Bits;
  /** Whether an assignment of one value gives the variable's bits outright, and needs no variables of the graph. */
  isInlined(assignment: Assignment): boolean;
}

/** One relation as gates: the choice of an initial state, or of a step. */
export class Moment {
  readonly encoder: Encoder;
  readonly constraints: Constraint[] = [];
  private readonly chosen = new Map<Variable, Bits>();
  /** For each variable: that it, and all that it is computed from, have values which their assignments allow. */
  private readonly allowed = new Map<Variable, Literal>();

  constructor(
    private readonly graph: Aig,
    variables: readonly Variable[],
    readonly relation: Relation,
    private readonly placing: Placing,
    tick: () => void,
  ) {
    const codeOfRead = ({ uses, variable }: Read): Bits =>
      uses & (INPUT | NEXT) ? this.bitsOf(variable) : (placing.now?.(variable) ?? []);
    this.encoder = new Encoder(graph, codeOfRead, tick);
    const assigned = new Set(relation.assignments.map(({ variable }) => variable));
    for (const variable of variables) if (!assigned.has(variable)) this.choose([variable], []);
    const { ordered, tangled } = inOrder(relation.assignments);
    for (const assignment of ordered) this.assign(assignment);
    if (tangled.length)
      this.choose(
        tangled.map(({ variable }) => variable),
        tangled,
      );
    for (const conjunct of relation.constraints.flatMap(({ term }) => conjunctsOf(term))) {
      this.constrain({ literal: this.encoder.truth(conjunct) });
    }
  }

  /** The code of an input, or of a variable in the state that is chosen. */
  bitsOf(variable: Variable): Bits {
    const bits = this.chosen.get(variable);
    if (!bits) throw new Error(`${variable.name} is read before it has a value`);
    return bits;
  }

  /** That the condition holds, of values that the variables which it reads can have. */
  possibly(condition: Term): Literal {
    return this.graph.and(this.encoder.truth(condition), this.supportOf([condition]));
  }

  private supportOf(terms: readonly Term[]): Literal {
    const { allowed, encoder } = this;
    const support = (read: Read): Literal =>
      read.uses & (INPUT | NEXT) ? (allowed.get(read.variable) ?? TRUE_BIT) : encoder.isValid(read);
    return this.graph.all(readsOf(terms).map(support));
  }

  private assign(assignment: Assignment): void {
    const { variable, term } = assignment;
    if (term.isSet) return this.choose([variable], [assignment]);
    const code = this.encoder.code(term, variable);
    const bits = this.placing.isInlined(assignment) ? code : this.placing.fresh(variable);
    const equations = bits.map((bit, i) => ({ literal: this.graph.iff(bit, code[i]), chooses: [bit] }));
    for (const equation of equations) this.constrain(equation);
    this.chosen.set(variable, bits);
    this.allowed.set(variable, this.graph.all([...equations.map(({ literal }) => literal), this.choicesOf([term])]));
  }

  private choicesOf(terms: readonly Term[]): Literal {
    return this.graph.all(readsOf(terms, INPUT | NEXT).map(({ variable }) => this.allowed.get(variable) ?? TRUE_BIT));
  }

  private choose(variables: readonly Variable[], assignments: readonly Assignment[]): void {
    const { graph, encoder } = this;
    for (const variable of variables) this.chosen.set(variable, this.placing.fresh(variable));
    const literal = graph.all([
      ...variables.map(({ next }) => encoder.isValid(next)),
      ...assignments.map(({ variable, term, fault }) =>
        graph.or(encoder.truth(member(variable.next, term)), encoder.truth(fault)),
      ),
    ]);
    this.constrain({ literal, chooses: variables.flatMap((variable) => this.bitsOf(variable)) });
    const allowed = graph.and(literal, this.choicesOf(assignments.map(({ term }) => term)));
    for (const variable of variables) this.allowed.set(variable, allowed);
  }

  private constrain(constraint: Constraint): void {
    if (constraint.literal !== TRUE_BIT) this.constraints.push(constraint);
  }
}

/** Counts the encoder's work, and the memory of a graph that has grown, against the run that is current. */
export function ticker(graph: Aig, currentRun: () => Run): () => void {
  let counted = graph.size;
  return () => {
    const run = currentRun();
    run.tick(1 + graph.size - counted);
    if (Math.clz32(graph.size) !== Math.clz32(counted)) run.reserve(graph.size * BYTES_PER_NODE);
    counted = graph.size;
  };
}
