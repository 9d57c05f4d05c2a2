import type { Evidence, InputSummary, Run, Survey, Witness } from '@tensekit/kernel';
import {
  atomsOf,
  didYouMean,
  evaluateConnective,
  InputError,
  isConnective,
  propositionOf,
  type Formula,
} from '@tensekit/syntax';
import type { Kripke, Predicate, Steps } from './kripke';
import { presentPath } from './present';
import { abridgedList } from './readings';

/** A Kripke structure whose states are all listed, by number. The caller has checked that the numbers are in range. */
export interface KripkeListing {
  readonly names: readonly string[];
  readonly initial: readonly number[];
  readonly next: readonly (readonly number[])[];
  readonly labels: readonly (readonly string[])[];
  /** Atoms that exist though no state may have them. */
  readonly atoms?: readonly string[];
  readonly fairness?: readonly (readonly number[])[];
}

class ListedKripke implements Kripke {
  readonly kind = 'kripke';
  readonly discovered: number;
  readonly justice: readonly Predicate[];
  readonly compassion = [];
  private readonly statesOfAtom = new Map<string, number[]>();
  private readonly steps: { count: number } & Omit<Steps, 'count'>;

  constructor(private readonly listing: KripkeListing) {
    this.discovered = listing.names.length;
    for (const name of listing.atoms ?? []) this.statesOfAtom.set(name, []);
    listing.labels.forEach((labels, state) => {
      for (const label of labels) {
        const states = this.statesOfAtom.get(label);
        if (states) states.push(state);
        else this.statesOfAtom.set(label, [state]);
      }
    });
    this.justice = (listing.fairness ?? []).map((states) => this.memberOf(states));
    const widest = listing.next.reduce((most, next) => Math.max(most, next.length), 0);
    this.steps = { count: 0, targets: new Int32Array(widest), actions: new Int32Array(widest) };
  }

  initial(run: Run): Int32Array {
    run.countStates(this.discovered);
    return Int32Array.from(new Set(this.listing.initial));
  }

  successors(state: number, run: Run): Steps {
    const next = this.listing.next[state];
    run.tick(next.length + 1);
    this.steps.targets.set(next);
    this.steps.count = next.length;
    return this.steps;
  }

  predicate(formula: Formula): Predicate {
    if (isConnective(formula)) {
      const operands = new Map(formula.args.map((operand) => [operand, this.predicate(operand)]));
      const test = (state: number): boolean =>
        evaluateConnective(formula, (operand) => operands.get(operand)?.test(state) === true);
      return { onStep: false, test };
    }
    if (formula.op === 'native') return this.predicate(propositionOf(formula));
    const states = formula.op === 'atom' ? this.statesOfAtom.get(formula.name ?? '') : undefined;
    if (states) return this.memberOf(states);
    if (formula.op !== 'atom') {
      throw new InputError({
        code: 'no-values',
        message: 'the states of this model have labels, but no values to compare',
        about: formula,
      });
    }
    throw new InputError({
      code: 'unknown-atom',
      message: `the model has no ${JSON.stringify(formula.name)}`,
      hint: didYouMean(formula.name ?? '', this.statesOfAtom.keys()),
      about: formula,
    });
  }

  describeState(state: number): string {
    return this.listing.names[state];
  }

  describeAtom({ op, name = '' }: Formula, state: number): string | undefined {
    const labels = this.listing.labels[state];
    if (op === 'atom' && labels.includes(name)) return undefined;
    return labels.length ? `the state has ${abridgedList(labels)}` : 'the state has no label';
  }

  stateNamed(name: string): number | undefined {
    const state = this.listing.names.indexOf(name);
    return state < 0 ? undefined : state;
  }

  inspect(formula: Formula): void {
    for (const atom of atomsOf(formula)) this.predicate(atom);
  }

  summarise(): InputSummary {
    return { states: this.discovered };
  }

  survey(): Survey {
    const fields = Array.from(this.statesOfAtom, ([name, { length }]) => ({ name, type: 'boolean', present: length }));
    const initial = this.listing.initial.slice(0, 10).map((state) => this.describeState(state));
    return { noun: 'label', fields, facts: { initial: initial.join(', ') } };
  }

  present(evidence: Evidence): Witness | undefined {
    return presentPath(this, evidence);
  }

  private memberOf(states: readonly number[]): Predicate {
    const members = new Uint8Array(this.discovered);
    for (const state of states) members[state] = 1;
    return { onStep: false, test: (state) => members[state] === 1 };
  }
}

export function createKripke(listing: KripkeListing): Kripke {
  return new ListedKripke(listing);
}
