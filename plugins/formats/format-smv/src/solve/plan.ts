/**
 * Orders the work of finding all solutions of a branch. A variable is computed as soon as an assignment or an
 * equation fixes it, and a constraint is tested as soon as its variables have values. Only when nothing is left to
 * compute is a variable chosen: from the values that the constraints still leave to it, and after testing whether
 * they can still be met at all. The order is fixed here, once; the search itself is nested loops in generated code.
 */
import type { Run } from '@tensekit/kernel';
import {
  FALSE,
  fitsIn,
  INPUT,
  NEXT,
  readsOf,
  termsUsing,
  TRUE,
  type Assignment,
  type Read,
  type Term,
} from '@tensekit/smv';
import type { Branch } from './branches';
import { PartialView, solveFor } from './partial';

export type Step =
  /** Go on only if the term holds. */
  | { readonly kind: 'test'; readonly term: Term }
  /** It is a run-time error if the term holds. */
  | { readonly kind: 'refuse'; readonly term: Term }
  | { readonly kind: 'set'; readonly read: Read; readonly term: Term }
  /** Go on with each value of the set or, without one, of the variable's domain. */
  | { readonly kind: 'choose'; readonly read: Read; readonly term?: Term };

/** A constraint or an assignment, and how many of the variables that it reads have no value yet. */
interface Waiting {
  readonly term: Term;
  readonly reads: readonly Read[];
  readonly assignment?: Assignment;
  missing: number;
  isDone?: boolean;
}

/** Trying this many values is cheaper than working out which can do. */
const FEW_VALUES = 4;
const MANY_VALUES = 64;

const isLess = (a: readonly number[], b: readonly number[]): boolean => {
  const differing = a.findIndex((value, i) => value !== b[i]);
  return differing >= 0 && a[differing] < b[differing];
};

class Planner {
  private readonly steps: Step[] = [];
  private readonly waitingFor = new Map<Read, Waiting[]>();
  private readonly assignments = new Map<Read, Waiting>();
  /** Constraints that have learnt of a value since they were last looked at. */
  private readonly touched = new Set<Waiting>();
  /** What may fix a variable now. Those that can fail come last, when the tests have had their say. */
  private readonly ready = { safe: new Set<Waiting>(), fallible: new Set<Waiting>() };
  private readonly equations = new Map<Read, Read[][]>();

  constructor(
    private readonly unknown: Set<Read>,
    private readonly run: Run,
  ) {}

  plan({ fixed, assignments, guards, faults, conjuncts }: Branch): Step[] {
    for (const read of fixed.keys()) this.unknown.delete(read);
    const late = new Set(faults.filter((fault) => this.unknownIn([fault]).length));
    for (const guard of guards) this.addConstraint(guard);
    for (const [read, term] of fixed) this.steps.push({ kind: 'set', read, term });
    for (const term of faults) if (!late.has(term)) this.steps.push({ kind: 'refuse', term });
    for (const conjunct of conjuncts) this.addConstraint(conjunct);
    for (const assignment of assignments) {
      const { variable, term, fault } = assignment;
      this.assignments.set(variable.next, this.add(term, this.unknownIn([term, fault]), assignment));
    }
    while (this.unknown.size) {
      this.run.tick();
      if (!this.compute()) this.choose();
    }
    for (const term of late) this.steps.push({ kind: 'refuse', term });
    return this.steps;
  }

  private readonly isKnown = (read: Read): boolean => !this.unknown.has(read);

  private unknownIn(terms: readonly Term[]): Read[] {
    return terms.some(({ uses }) => uses & (INPUT | NEXT))
      ? readsOf(terms, INPUT | NEXT).filter((read) => this.unknown.has(read))
      : [];
  }

  private addConstraint(term: Term): void {
    const { reads } = this.add(term, this.unknownIn([term]));
    if (reads.length > 1 && reads.some(({ variable }) => variable.domain.size > FEW_VALUES)) this.noteEquations(term);
  }

  /** Records which variables each variable could be computed from, so that those are chosen first. */
  private noteEquations(constraint: Term): void {
    for (const equation of termsUsing([constraint], INPUT | NEXT).filter(({ op }) => op === 'equal')) {
      const reads = this.unknownIn([equation]);
      for (const read of reads.filter(({ variable }) => variable.domain.size > FEW_VALUES)) {
        this.run.tick(reads.length);
        if (!solveFor(read, equation, new PartialView((other) => other !== read).isSettled)) continue;
        const sources = this.equations.get(read) ?? [];
        sources.push(reads.filter((other) => other !== read));
        this.equations.set(read, sources);
      }
    }
  }

  private add(term: Term, reads: readonly Read[], assignment?: Assignment): Waiting {
    const waiting = { term, reads, assignment, missing: reads.length };
    for (const read of reads) {
      const list = this.waitingFor.get(read);
      if (list) list.push(waiting);
      else this.waitingFor.set(read, [waiting]);
    }
    this.review(waiting);
    return waiting;
  }

  private review(waiting: Waiting): void {
    const { term, assignment, missing, isDone } = waiting;
    if (assignment) {
      if (missing === 0 && !term.isSet) this.ready[assignment.fault === FALSE ? 'safe' : 'fallible'].add(waiting);
    } else if (missing === 0) {
      if (!isDone) this.test(term);
      waiting.isDone = true;
    } else {
      this.touched.add(waiting);
      if (missing === 1) this.ready.safe.add(waiting);
    }
  }

  private test(term: Term): void {
    if (term !== TRUE) this.steps.push({ kind: 'test', term });
  }

  private settle(step: Step & { readonly read: Read }): void {
    const fault = this.assignments.get(step.read)?.assignment?.fault ?? FALSE;
    if (fault !== FALSE) this.steps.push({ kind: 'refuse', term: fault });
    this.steps.push(step);
    this.unknown.delete(step.read);
    for (const waiting of this.waitingFor.get(step.read) ?? []) {
      waiting.missing--;
      this.review(waiting);
    }
  }

  /** Sets what is fixed by now, and tells whether there was anything. */
  private compute(): boolean {
    const before = this.unknown.size;
    const { safe, fallible } = this.ready;
    const drain = (): void => {
      for (const waiting of safe) this.fix(waiting);
      safe.clear();
    };
    drain();
    for (const waiting of fallible) {
      this.fix(waiting);
      drain();
    }
    fallible.clear();
    return this.unknown.size < before;
  }

  private fix(waiting: Waiting): void {
    if (waiting.assignment)
      return this.settle({ kind: 'set', read: waiting.assignment.variable.next, term: waiting.term });
    const read = waiting.reads.find((candidate) => this.unknown.has(candidate));
    const term =
      read && !this.assignments.has(read) && solveFor(read, waiting.term, new PartialView(this.isKnown).isSettled);
    if (!term) return;
    waiting.isDone = true;
    this.test(fitsIn(term, read.variable));
    this.settle({ kind: 'set', read, term });
  }

  private choose(): void {
    const view = new PartialView(this.isKnown);
    for (const { term, isDone, reads } of this.touched) {
      this.run.tick(reads.length);
      if (!isDone) this.test(view.possible(term));
    }
    this.touched.clear();
    const read = this.bestChoice();
    const constraints = (this.waitingFor.get(read) ?? [])
      .filter(({ assignment }) => !assignment)
      .map(({ term }) => term);
    const narrowed = (): Term | undefined =>
      read.variable.domain.size > FEW_VALUES ? view.candidates(read, constraints) : undefined;
    this.settle({ kind: 'choose', read, term: this.assignments.get(read)?.term ?? narrowed() });
  }

  private bestChoice(): Read {
    let best: { read: Read; cost: number[] } | undefined;
    this.run.tick(this.unknown.size);
    for (const read of this.unknown) {
      if (this.assignments.get(read)?.missing) continue;
      const cost = this.costOf(read);
      if (!best || isLess(cost, best.cost)) best = { read, cost };
    }
    if (!best) throw new Error('the assignments have a cycle');
    return best.read;
  }

  /** Compared in order: what nothing reads comes last, then what an equation could give later, then what is large. */
  private costOf(read: Read): number[] {
    const readers = this.waitingFor.get(read) ?? [];
    const isFree = !this.assignments.has(read);
    const equations = (isFree && this.equations.get(read)) || [];
    const solvable = equations.filter((sources) => sources.every(this.isKnown)).length;
    const { size } = read.variable.domain;
    return [
      readers.length ? 0 : 1,
      solvable === equations.length ? 0 : solvable ? 1 : 2,
      isFree && size > MANY_VALUES ? (solvable ? 1 : 2) : 0,
      readers.reduce((fewest, { assignment, missing }) => (assignment ? fewest : Math.min(fewest, missing)), Infinity),
      size,
    ];
  }
}

/** The steps that give every one of `unknown` its values, in each way that the branch allows, once. */
export function planOf(branch: Branch, unknown: readonly Read[], run: Run): Step[] {
  return new Planner(new Set(unknown), run).plan(branch);
}
