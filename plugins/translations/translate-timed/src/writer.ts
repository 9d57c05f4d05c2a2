import { Stop, type Run } from '@tensekit/kernel';
import {
  FALSE,
  ZERO,
  add,
  anyOf,
  compareRationals,
  make,
  rational,
  type Bound,
  type Formula,
  type Rational,
  type TimeUnit,
} from '@tensekit/syntax';
import { constantOf, isStrict, type Range } from '@tensekit/timed';

/** Distances, in the unit of the formula that is being written. Without `to` they reach to infinity. */
export interface Span {
  readonly from: Rational;
  readonly fromOpen: boolean;
  readonly to?: Rational;
  readonly toOpen: boolean;
}

export const at = (distance: Rational): Span => ({ from: distance, fromOpen: false, to: distance, toOpen: false });
export const before = (distance: Rational): Span => ({ from: ZERO, fromOpen: true, to: distance, toOpen: true });

function spanOf({ bound, strict }: Formula): Span {
  const from = bound?.lower.value ?? ZERO;
  const fromOpen = Boolean(bound?.lowerOpen || (strict && from.n === 0n));
  return { from, fromOpen, to: bound?.upper?.value, toOpen: bound?.upperOpen ?? true };
}

const isEmpty = ({ from, fromOpen, to, toOpen }: Span): boolean =>
  to !== undefined && compareRationals(to, from) < (fromOpen || toOpen ? 1 : 0);

/** Builds simplified formulas of MTL_F for the continuous semantics, within the size budget. */
export class Writer {
  constructor(
    private readonly unit: TimeUnit | undefined,
    private readonly ticksPerUnit: bigint,
    readonly run: Run,
  ) {}

  lengthOf(ticks: bigint): Rational {
    return rational(ticks, this.ticksPerUnit);
  }

  /** `F` over a range of ticks that holds no negative distance. */
  within({ ahead, back = 1n }: Range, operand: Formula): Formula {
    const to = ahead === undefined ? undefined : this.lengthOf(constantOf(ahead));
    const toOpen = ahead === undefined || isStrict(ahead);
    return this.eventually({ from: this.lengthOf(-constantOf(back)), fromOpen: isStrict(back), to, toOpen }, operand);
  }

  /** `F true` stays as it is: it says that a finite signal lasts long enough. */
  eventually(span: Span, operand: Formula): Formula {
    this.run.tick();
    if (operand === FALSE || span.to?.n === 0n) return operand;
    const inner = this.ownSpanOf(operand);
    if (inner) {
      // In dense time there is an instant to stop at on the way, so two steps are one.
      const to = span.to && inner.to && add(span.to, inner.to);
      const [fromOpen, toOpen] = [span.fromOpen || inner.fromOpen, span.toOpen || inner.toOpen];
      return this.eventually({ from: add(span.from, inner.from), fromOpen, to, toOpen }, operand.args[0]);
    }
    if (!span.to && span.from.n === 0n) return make('F', [operand], { strict: span.fromOpen });
    return make('F', [operand], { bound: this.boundOf(span) });
  }

  /** The disjunction. It stops as soon as the parts so far are too large. */
  some(parts: Iterable<Formula>): Formula {
    const kept = new Set<Formula>();
    const limit = this.run.limits.formulaSize;
    let size = 0;
    for (const part of parts) {
      if (!kept.has(part)) size += part.size;
      if (size > limit)
        throw new Stop(`tptl-to-mtl reached ${size} nodes; --max-formula-size raises the limit of ${limit}`);
      kept.add(part);
    }
    return anyOf([...kept]);
  }

  /** Of an `F` whose bound is in this writer's unit, and is not empty. */
  private ownSpanOf(formula: Formula): Span | undefined {
    const ends = [formula.bound?.lower, formula.bound?.upper];
    const fits = ends.every((end) => !end || end.unit === this.unit || end.value.n === 0n);
    return formula.op === 'F' && fits && !isEmpty(spanOf(formula)) ? spanOf(formula) : undefined;
  }

  private boundOf({ from, fromOpen, to, toOpen }: Span): Bound {
    const { unit } = this;
    const lower = { value: from, unit: from.n === 0n ? undefined : unit };
    return { lower, lowerOpen: fromOpen, upper: to && { value: to, unit }, upperOpen: toOpen };
  }
}
