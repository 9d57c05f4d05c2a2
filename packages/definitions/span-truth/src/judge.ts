import type { Claim, Judge, Place, Run } from '@tensekit/kernel';
import { formatTime, type Quantity } from '@tensekit/models';
import {
  durationOf,
  endOf,
  labelOf,
  modalityOf,
  operandOf,
  relationOfAggregate,
  startOf,
  TIME_COLUMNS,
  type SpanRelation,
  type Spans,
} from '@tensekit/spans';
import {
  aggregatesOf,
  evaluateConnective,
  formatBound,
  isConnective,
  propositionOf,
  testOf,
  type Aggregate,
  type Formula,
} from '@tensekit/syntax';
import { holdsIn, valuesIn, type Scene } from '@tensekit/terms';
import { relatedSpans } from './related';

/** A span, with those that the variables name. */
export interface SpanPoint {
  readonly span: number;
  readonly named?: ReadonlyMap<string, number>;
}

/** What each relation calls a span that it reaches. */
const NOUNS: Record<SpanRelation, string> = {
  ...{ child: 'child', descendant: 'descendant', parent: 'parent', ancestor: 'ancestor', any: 'span of its trace' },
  ...{ after: 'span after it', before: 'span before it', inside: 'span inside it', around: 'span around it' },
  concurrent: 'span concurrent with it',
  G: 'span within its time',
  A: 'span that starts as it ends',
  Ai: 'span that ends as it starts',
  L: 'span that starts later than it ends',
  Li: 'span that ends earlier than it starts',
  B: 'shorter span with its start',
  Bi: 'longer span with its start',
  E: 'shorter span with its end',
  Ei: 'longer span with its end',
  D: 'span strictly inside it',
  Di: 'span strictly around it',
  O: 'span that starts in it and outlasts it',
  Oi: 'span that starts earlier and ends in it',
};

export const nounOf = (relation: SpanRelation, { bound }: Pick<Formula, 'bound'>): string =>
  NOUNS[relation] + (bound ? ` with a gap in ${formatBound(bound)}` : '');

/** What a test costs, in ticks of a run, as its arithmetic is on exact fractions. */
const TEST_STEPS = 50;

/** The truth of formulas at spans, straight from the definition. */
export class SpanJudge implements Judge<SpanPoint> {
  private readonly settled = new Map<Formula, Map<number, boolean>>();

  constructor(
    private readonly spans: Spans,
    private readonly run: Run,
  ) {}

  holds(formula: Formula, point: SpanPoint): boolean {
    this.run.tick();
    if (formula.free.length || !formula.args.length) return this.evaluate(formula, point);
    const known = this.settled.get(formula) ?? new Map<number, boolean>();
    const holds = known.get(point.span) ?? this.evaluate(formula, point);
    this.settled.set(formula, known.set(point.span, holds));
    return holds;
  }

  reasons(formula: Formula, point: SpanPoint, holds: boolean): { claims: Claim<SpanPoint>[]; note?: string } {
    if (formula.op === 'let') return { claims: [{ formula: formula.args[0], point: this.binding(formula, point) }] };
    if (formula.op === 'native') return { claims: [{ formula: propositionOf(formula, { terms: true }), point }] };
    const modality = modalityOf(formula);
    if (!modality) {
      const claims = aggregatesOf(formula.test).flatMap((aggregate) => {
        const filter = formula.args[aggregate.filter];
        return this.counted(aggregate, filter, point).map((other) => ({ formula: filter, point: other }));
      });
      return { claims, note: testOf(formula) && valuesIn(formula, this.sceneAt(point), this.run) };
    }
    const claims = this.reached(modality.relation, formula, point).map((other) => ({
      formula: operandOf(formula),
      point: other,
    }));
    if (!claims.length) return { claims, note: `there is no ${nounOf(modality.relation, formula)}` };
    // One span settles a diamond that holds, or a box that fails.
    const deciding =
      holds !== modality.isBox && claims.find((claim) => this.holds(claim.formula, claim.point) === holds);
    return { claims: deciding ? [deciding] : claims };
  }

  place({ span, named = new Map() }: SpanPoint): Place {
    const { spans } = this;
    const bindings = Object.fromEntries([...named].map(([variable, other]) => [variable, labelOf(spans, other)]));
    const time = formatTime(startOf(spans.times, span), spans.times);
    return { label: labelOf(spans, span), row: span + 1, time, ...(named.size && { bindings }) };
  }

  private evaluate(formula: Formula, point: SpanPoint): boolean {
    const { op, args, name = '' } = formula;
    if (isConnective(formula)) return evaluateConnective(formula, (operand) => this.holds(operand, point));
    if (op === 'atom') return this.spans.rows.truth(formula)[point.span] === 1;
    if (op === 'defined') return this.cell(name, point.span) !== undefined;
    if (op === 'native') return this.holds(propositionOf(formula, { terms: true }), point);
    if (op === 'let') return this.holds(args[0], this.binding(formula, point));
    const modality = modalityOf(formula);
    if (!modality) {
      this.run.tick(TEST_STEPS);
      return holdsIn(formula, this.sceneAt(point), this.run);
    }
    const [related, operand] = [this.reached(modality.relation, formula, point), operandOf(formula)];
    return related[modality.isBox ? 'every' : 'some']((other) => this.holds(operand, other));
  }

  private binding({ binds = '' }: Formula, { span, named }: SpanPoint): SpanPoint {
    return { span, named: new Map(named).set(binds, span) };
  }

  private reached(relation: SpanRelation, { bound }: Pick<Formula, 'bound'>, { span, named }: SpanPoint): SpanPoint[] {
    return relatedSpans(this.spans, relation, bound, span, this.run).map((other) => ({ span: other, named }));
  }

  private counted(aggregate: Aggregate, filter: Formula, point: SpanPoint): SpanPoint[] {
    return this.reached(relationOfAggregate(aggregate), aggregate, point).filter((other) => this.holds(filter, other));
  }

  private cell(column: string, span: number): string | Quantity | undefined {
    const { times } = this.spans;
    if (!TIME_COLUMNS.includes(column)) return this.spans.text(column, span);
    if (column === 'duration') return { type: 'duration', amount: durationOf(times, span) };
    return { type: times.calendar ? 'instant' : 'time', amount: (column === 'start' ? startOf : endOf)(times, span) };
  }

  private sceneAt(point: SpanPoint): Scene {
    const { spans } = this;
    return {
      scale: { unitSeconds: spans.times.unitSeconds },
      columnNamed: (name) => spans.rows.column(name)?.name,
      cell: (column, variable) =>
        this.cell(column, variable === undefined ? point.span : (point.named?.get(variable) as number)),
      over: (aggregate, filter) => {
        const counted = this.counted(aggregate, filter, point);
        if (aggregate.value) this.run.tick(TEST_STEPS * counted.length);
        return counted.map((other) => this.sceneAt(other));
      },
    };
  }
}
