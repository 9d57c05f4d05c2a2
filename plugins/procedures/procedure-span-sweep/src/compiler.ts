// Turns a formula into a predicate on spans. Each part is judged only where it is asked for. In a small trace a
// modality visits its related spans; in a large one, the first question starts a sweep that answers them all.
import { compileExpression, compileIdentity, compileTest, type TermSource } from '@tensekit/models';
import { modalityOf, operandOf, relationOfAggregate, TIME_COLUMNS, type SpanRelation } from '@tensekit/spans';
import {
  columnsRead,
  isAtom,
  isConnective,
  not,
  partsOfExpression,
  testOf,
  type Aggregate,
  type Formula,
  type Test,
} from '@tensekit/syntax';
import { connective, type Predicate } from './booleans';
import { distinctByPass, distinctBySweeps, identitiesOf } from './distinct';
import { foldByVisits, type Valuation } from './folds';
import type { Layout, Trace } from './layout';
import { regionOf, type Region } from './regions';
import { Selection, type Tools } from './selection';
import { equalityOf } from './simplify';
import { countTable, valueTable } from './tables';
import { keysOf, sourceFor, type Slot } from './values';
import { visitorOf } from './visits';

/** How many parents above each variable's span the span at hand is, for the variables of which that is known. */
type Hops = ReadonlyMap<string, number>;

const NO_HOPS: Hops = new Map();

const hopsAfter = (relation: SpanRelation, hops: Hops): Hops =>
  relation === 'parent' ? new Map([...hops].map(([variable, count]) => [variable, count + 1])) : NO_HOPS;

/** A selection, and the variable that names the span which asks. */
interface Plan {
  readonly selection: Selection;
  readonly asker?: Slot;
}

export class Compiler implements Tools {
  private readonly compiled = new Map<string, Predicate>();
  private readonly slots = new Map<string, Slot>();

  constructor(readonly layout: Layout) {}

  predicateOf(formula: Formula): Predicate {
    const body = this.compile(formula, NO_HOPS);
    return formula.free.length ? this.binding(formula.free[0], body) : body;
  }

  private readonly slotOf = (variable: string): Slot =>
    this.slots.get(variable) ?? (this.slots.set(variable, { span: 0 }).get(variable) as Slot);

  private compile(formula: Formula, hops: Hops): Predicate {
    const key = [formula.id, ...formula.free.map((variable) => hops.get(variable))].join();
    const predicate = this.compiled.get(key) ?? this.create(formula, hops);
    this.compiled.set(key, predicate);
    return predicate;
  }

  private create(formula: Formula, hops: Hops): Predicate {
    const { op, args, binds = '', free } = formula;
    if (isConnective(formula))
      return connective(
        formula,
        args.map((arg) => this.compile(arg, hops)),
      );
    if (op === 'let')
      return this.remembered(formula, this.binding(binds, this.compile(args[0], new Map(hops).set(binds, 0))));
    const modality = modalityOf(formula);
    if (!modality)
      return args.length || free.length ? this.remembered(formula, this.test(formula, hops)) : this.atom(formula);
    const goal = modality.isBox ? not(operandOf(formula)) : operandOf(formula);
    const exists = this.exists(modality.relation, formula, goal, hops);
    return this.remembered(formula, modality.isBox ? (span): boolean => !exists(span) : exists);
  }

  private binding(variable: string, body: Predicate): Predicate {
    const slot = this.slotOf(variable);
    return (span) => {
      const outer = slot.span;
      slot.span = span;
      const holds = body(span);
      slot.span = outer;
      return holds;
    };
  }

  /** A formula without free variables is judged at most once at each span. */
  private remembered({ free }: Formula, predicate: Predicate): Predicate {
    if (free.length) return predicate;
    this.layout.run.reserve(this.layout.model.length);
    const known = new Uint8Array(this.layout.model.length);
    return (span) => (known[span] ||= predicate(span) ? 2 : 1) === 2;
  }

  private atom(formula: Formula): Predicate {
    const { columns, others } = columnsRead(formula);
    const readsTimes = [...columns, ...others].some((name) => TIME_COLUMNS.includes(name));
    if (readsTimes || !isAtom(formula))
      return formula.op === 'defined' ? (): boolean => true : this.test(formula, NO_HOPS);
    const truth = this.layout.model.rows.truth(formula);
    return (span) => truth[span] === 1;
  }

  private test(formula: Formula, hops: Hops): Predicate {
    const equality = equalityOf(formula);
    const keys = equality && keysOf(equality, this.layout);
    if (keys) {
      const slot = this.slotOf(equality.variable);
      // A missing value is NaN, which is neither equal nor different.
      return (span) => Math.abs(Math.sign(keys.here(span) - keys.there(slot.span))) === Number(equality.isNegated);
    }
    const columns = sourceFor(testOf(formula) as Test, this.layout, this.slotOf);
    const sourceAt = (at: Hops): TermSource<number> => ({
      ...columns,
      aggregate: (aggregate) =>
        this.aggregate(aggregate, formula, at, sourceAt(hopsAfter(relationOfAggregate(aggregate), at))),
    });
    return compileTest(formula, sourceAt(hops));
  }

  private exists(relation: SpanRelation, { bound }: Formula, goal: Formula, hops: Hops): Predicate {
    const region = regionOf(relation, bound, this.layout.model.times);
    const [visitor, meets] = [visitorOf(relation, region, this.layout), this.compile(goal, hopsAfter(relation, hops))];
    const byVisits: Predicate = (span) => visitor(span, meets);
    const plan = this.plan(relation, region, goal, hops);
    if (!plan) return byVisits;
    return this.tabled(plan, byVisits, (trace) => {
      const counts = plan.selection.pick(trace).fold('sum');
      return (place) => counts[place] > 0;
    });
  }

  private aggregate(aggregate: Aggregate, { args }: Formula, hops: Hops, source: TermSource<number>): Valuation {
    const { fn, value, bound } = aggregate;
    const [relation, filter] = [relationOfAggregate(aggregate), args[aggregate.filter]];
    const region = regionOf(relation, bound, this.layout.model.times);
    const passes = this.compile(filter, hopsAfter(relation, hops));
    const byVisits = foldByVisits(aggregate, passes, visitorOf(relation, region, this.layout), source);
    const valueReadsVariable = (value ? partsOfExpression(value) : []).some(
      (part) => part.kind === 'field' || (part.kind === 'aggregate' && args[part.filter].free.length),
    );
    const plan = valueReadsVariable ? undefined : this.plan(relation, region, filter, hops);
    if (!plan) return byVisits;
    return this.tabled(plan, byVisits, (trace) => {
      if (!value) return countTable(plan.selection.pick(trace).fold('sum'));
      if (fn !== 'distinct') return valueTable(fn, plan.selection.pick(trace), trace, compileExpression(value, source));
      const identityOf = compileIdentity(value, source);
      const ofPicked = (span: number): string | undefined => (passes(span) ? identityOf(span) : undefined);
      const counts =
        (plan.asker ? undefined : distinctByPass(relation, trace, () => identitiesOf(trace, ofPicked))) ??
        distinctBySweeps(
          plan.selection.pick(trace),
          identitiesOf(trace, plan.asker ? identityOf : ofPicked),
          this.layout.small,
        );
      return counts && countTable(counts);
    });
  }

  private plan(relation: SpanRelation, region: Region, goal: Formula, hops: Hops): Plan | undefined {
    const [variable, second] = goal.free;
    const distance = variable === undefined ? 0 : hops.get(variable);
    // Each span is the child of one, so visiting is linear, unless many ask about one parent's children.
    if (second !== undefined || distance === undefined || relation === 'parent' || (relation === 'child' && !distance))
      return undefined;
    const selection = Selection.of(goal, region, distance, this);
    return selection && { selection, asker: variable === undefined ? undefined : this.slotOf(variable) };
  }

  /** Answers in a large trace from its table, if `tabulate` can make one. */
  private tabled<T>(
    { asker }: Plan,
    byVisits: (span: number) => T,
    tabulate: (trace: Trace) => ((place: number) => T) | undefined,
  ): (span: number) => T {
    const { layout } = this;
    let [tabulated, table]: [Trace?, ((place: number) => T)?] = [];
    return (span) => {
      if (layout.isInSmallTrace(span)) return byVisits(span);
      const trace = layout.traceOf(span);
      if (trace !== tabulated) [tabulated, table] = [trace, tabulate(trace)];
      return table ? table(layout.places[asker ? asker.span : span]) : byVisits(span);
    };
  }
}
