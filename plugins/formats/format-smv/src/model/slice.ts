/**
 * The cone of influence. A variable may be left out if nothing that is
 * kept reads it, and if it always has a next value: then the model and its slice are bisimilar on what is kept, dead
 * ends and fairness included. So all that a constraint or a fairness condition reads is kept, and so is each variable
 * whose assignment may be a run-time error, which slicing thus never hides. The cost is linear in the model's text.
 */
import {
  FALSE,
  INPUT,
  isRead,
  memoised,
  NEXT,
  readsOf,
  termsBelow,
  termsOf,
  valueOfCode,
  type Assignment,
  type Relation,
  type System,
  type Term,
  type Variable,
} from '@tensekit/smv';
import { Layout, Registers } from '../compile/layout';
import { compileCondition } from '../compile/program';

const MOST_VALUATIONS = 1 << 16;

/** Whether a fault is false for all values of its variables. If they are too many to try, it may be true. */
function isImpossible(fault: Term): boolean {
  if (fault === FALSE) return true;
  const reads = readsOf([fault]);
  const valuations = reads.reduce((product, { variable }) => product * variable.domain.size, 1);
  if (valuations > MOST_VALUATIONS) return false;
  const layout = new Layout([...new Set(reads.map(({ variable }) => variable))]);
  const registers = new Registers(layout, layout);
  const holds = compileCondition(fault, registers);
  const isFalseFrom = (index: number): boolean => {
    if (index === reads.length) return !holds();
    const { uses, variable } = reads[index];
    const vector = uses === INPUT ? registers.input : uses === NEXT ? registers.next : registers.now;
    for (let code = 0; code < variable.domain.size; code++) {
      layout.write(vector, variable, valueOfCode(variable.domain, code));
      if (!isFalseFrom(index + 1)) return false;
    }
    return true;
  };
  return isFalseFrom(0);
}

/** Finds the variables that terms depend on. */
export class Cones {
  private readonly definitions = new Map<Variable, Assignment[]>();
  private readonly alwaysKept: Term[];
  private readonly isHarmless = memoised(isImpossible);

  constructor(private readonly system: System) {
    const { initial, step, justice, compassion, selector } = system;
    for (const assignment of [...initial.assignments, ...step.assignments]) {
      this.definitions.set(assignment.variable, [...(this.definitions.get(assignment.variable) ?? []), assignment]);
    }
    const fairness = [...justice, ...compassion.flatMap(({ request, response }) => [request, response])];
    this.alwaysKept = [
      ...termsOf([...initial.constraints, ...step.constraints, ...fairness]),
      ...(selector ? [selector.now] : []),
    ];
  }

  /** The variables to keep for these terms, or nothing if leaving out the others would save no state. */
  of(terms: readonly Term[]): Set<Variable> | undefined {
    const cone = new Set<Variable>();
    const seen = new Set<Term>();
    const include = (roots: readonly Term[]): void => {
      for (const pending = [roots]; pending.length;) {
        for (const term of termsBelow(pending.pop() ?? [], (below) => !seen.has(below))) {
          seen.add(term);
          if (!isRead(term) || cone.has(term.variable)) continue;
          cone.add(term.variable);
          pending.push(termsOf(this.definitions.get(term.variable) ?? []));
        }
      }
    };
    include([...terms, ...this.alwaysKept]);
    for (const [variable, assignments] of this.definitions) {
      if (!cone.has(variable) && !assignments.every(({ fault }) => this.isHarmless(fault))) include([variable.now]);
    }
    return this.system.variables.some((variable) => !cone.has(variable) && !this.isDerived(variable))
      ? cone
      : undefined;
  }

  /** Whether it is a function of the other variables in the same state, as `x := e` makes it. */
  private isDerived(variable: Variable): boolean {
    const [first, second] = this.definitions.get(variable) ?? [];
    return first !== undefined && first === second && !first.term.isSet;
  }
}

export function restricted(system: System, cone: ReadonlySet<Variable>): System {
  const restrict = ({ assignments, constraints }: Relation): Relation => ({
    assignments: assignments.filter(({ variable }) => cone.has(variable)),
    constraints,
  });
  const variables = system.variables.filter((variable) => cone.has(variable));
  return { ...system, variables, initial: restrict(system.initial), step: restrict(system.step) };
}
