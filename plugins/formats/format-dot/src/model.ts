import type { Evidence, InputSummary, Run, StateView, Value, Witness } from '@tensekit/kernel';
import { createKripke, presentPath, type Kripke, type Predicate, type Steps } from '@tensekit/models';
import {
  atomsOf,
  didYouMean,
  evaluateConnective,
  InputError,
  isConnective,
  memoise,
  propositionOf,
  type Formula,
} from '@tensekit/syntax';
import type { DotListing } from './listing';
import { bare, type TlaValue } from './tla-values';
import { flattened, Variables } from './variables';

const ACTION = 'action';

function shown(value: TlaValue): Value {
  if (value.text === 'TRUE' || value.text === 'FALSE') return value.text === 'TRUE';
  return /^-?\d{1,15}$/.test(value.text) ? Number(value.text) : bare(value);
}

/** Listed states that have variables besides their labels. Those of TLC are shown by their values. */
class ValuedKripke implements Kripke {
  readonly kind = 'kripke';
  readonly discovered: number;
  readonly justice: Kripke['justice'];
  readonly compassion = [];
  readonly describeAction?: (action: number) => StateView;
  readonly describeAtom?: Kripke['describeAtom'];
  readonly predicate = memoise((formula) => this.compile(formula));
  private readonly labelled: Kripke;
  private readonly labels: ReadonlySet<string>;
  private readonly variables: Variables;
  private readonly actionNames: readonly string[];
  private readonly actionNumbers: ReadonlyMap<string, number>;

  constructor(private readonly listing: DotListing) {
    this.labelled = createKripke(listing);
    this.discovered = this.labelled.discovered;
    this.justice = this.labelled.justice;
    this.labels = new Set([...(listing.atoms ?? []), ...listing.labels.flat()]);
    this.variables = new Variables(listing, listing.actions !== undefined);
    this.actionNames = [...new Set(['', ...(listing.actions?.flat() ?? [])])];
    this.actionNumbers = new Map(this.actionNames.map((name, number) => [name, number]));
    if (this.actionNames.length > 1) this.describeAction = (action): StateView => this.actionNames[action];
    if (!listing.actions) this.describeAtom = this.labelled.describeAtom?.bind(this.labelled);
  }

  initial(run: Run): Int32Array {
    return this.labelled.initial(run);
  }

  successors(state: number, run: Run): Steps {
    const steps = this.labelled.successors(state, run);
    const names = this.listing.actions?.[state];
    for (let i = 0; names && i < steps.count; i++) steps.actions[i] = this.actionNumbers.get(names[i]) ?? 0;
    return steps;
  }

  describeState(state: number): StateView {
    if (!this.listing.actions) return this.listing.names[state];
    const values = [...(this.listing.valuations?.[state] ?? [])].flatMap(([name, value]) => flattened(name, value));
    return Object.fromEntries(values.map(([path, value]) => [path, shown(value)]));
  }

  stateNamed(name: string): number | undefined {
    return this.labelled.stateNamed?.(name);
  }

  inspect(formula: Formula, run: Run): void {
    for (const atom of atomsOf(formula)) {
      if (atom.op === 'native') this.inspect(propositionOf(atom), run);
      const doubt = this.predicate(atom).onStep ? this.doubtAboutAction(atom) : this.variables.doubtAbout(atom);
      if (doubt) run.warn(doubt);
    }
  }

  summarise(): InputSummary {
    return { states: this.discovered };
  }

  present(evidence: Evidence): Witness | undefined {
    return presentPath(this, evidence);
  }

  private compile(formula: Formula): Predicate {
    const { op, name = '', left } = formula;
    if (op === 'native') return this.predicate(propositionOf(formula));
    if (isConnective(formula)) {
      return {
        onStep: formula.args.some((operand) => this.predicate(operand).onStep),
        test: (state, action) => evaluateConnective(formula, (operand) => this.predicate(operand).test(state, action)),
      };
    }
    if (op === 'compare' && left?.text === ACTION && !this.variables.column(ACTION)) return this.onAction(formula);
    if (op === 'atom' && this.labels.has(name)) return this.labelOrVariable(formula);
    const truth = this.variables.truthOf(formula);
    return { onStep: false, test: (state) => truth[state] };
  }

  /** One state may say `busy` and another `busy = true`. */
  private labelOrVariable(atom: Formula): Predicate {
    const label = this.labelled.predicate(atom);
    const column = this.variables.column(atom.name ?? '');
    return { onStep: false, test: (state) => label.test(state) || column?.[state]?.text.toLowerCase() === 'true' };
  }

  private onAction(about: Formula): Predicate {
    const { relation, right } = about;
    if (this.actionNames.length < 2) {
      const hint = this.listing.actions && 'TLC writes them with -dump dot,actionlabels';
      throw new InputError({ code: 'unknown-atom', message: 'the steps of this graph have no names', hint, about });
    }
    if (relation !== '=' && relation !== '!=')
      throw new InputError({ code: 'no-values', message: 'an action is compared with = or !=', about });
    const wanted = this.actionNumbers.get(right?.text ?? '');
    return { onStep: true, test: (_state, action = 0) => (action === wanted) === (relation === '=') };
  }

  private doubtAboutAction(about: Formula): ReturnType<Variables['doubtAbout']> {
    const name = about.right?.text;
    if (name === undefined || this.actionNumbers.has(name)) return undefined;
    const hint = didYouMean(name, this.actionNames.slice(1));
    return { code: 'unknown-action', message: `no step is called ${JSON.stringify(name)}`, hint, about };
  }
}

export const modelOf = (listing: DotListing): Kripke =>
  listing.valuations ? new ValuedKripke(listing) : createKripke(listing);
