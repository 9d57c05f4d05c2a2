import { modalityOf, operandOf } from '@tensekit/spans';
import { isConnective, TRUE, type Formula } from '@tensekit/syntax';
import { nounOf, type SpanJudge, type SpanPoint } from './judge';

/** Why a span fails, in one line. */
export interface Blame {
  readonly reason: string;
  /** The related spans that the reason speaks of. */
  readonly spans: readonly number[];
}

const MAX_PARTS = 3;
const MAX_DEPTH = 3;

class Blamer {
  constructor(
    private readonly judge: SpanJudge,
    private readonly print: (formula: Formula) => string,
  ) {}

  /** Why a formula has the value that it has. Nothing where the span's name says it all. */
  of(formula: Formula, point: SpanPoint, depth: number): Blame[] {
    const { judge } = this;
    const holds = judge.holds(formula, point);
    if (isConnective(formula))
      return this.deciding(formula, point, holds).flatMap((operand) => this.of(operand, point, depth));
    const modality = modalityOf(formula);
    if (modality && holds === modality.isBox) {
      const [noun, operand] = [nounOf(modality.relation, formula), operandOf(formula)];
      const reason =
        operand === TRUE && !holds
          ? `there is no ${noun}`
          : `no ${noun} ${holds ? 'breaks' : 'satisfies'} ${this.print(operand)}`;
      return [{ reason, spans: [] }];
    }
    const { claims, note } = judge.reasons(formula, point, holds);
    if (formula.op === 'let' || formula.op === 'native') return this.of(claims[0].formula, claims[0].point, depth);
    const spans = claims.map((claim) => claim.point.span);
    if (!modality) return note ? [{ reason: note, spans }] : [];
    const [{ formula: operand, point: other }] = claims;
    const inner = depth < MAX_DEPTH ? this.of(operand, other, depth + 1) : [];
    const subject = `the ${nounOf(modality.relation, formula)}, ${judge.place(other).label},`;
    const reason = `${subject} ${holds ? 'satisfies' : 'breaks'} ${this.print(operand)}${inner.length ? `: ${joined(inner).reason}` : ''}`;
    return [{ reason, spans: [...spans, ...joined(inner).spans] }];
  }

  private deciding({ op, args }: Formula, point: SpanPoint, holds: boolean): readonly Formula[] {
    // A premise only picks the spans that the property is about.
    if (op === 'implies') return this.judge.holds(args[0], point) ? [args[1]] : [args[0]];
    return op === 'and' || op === 'or'
      ? args.filter((arg) => this.judge.holds(arg, point) === holds).slice(0, MAX_PARTS)
      : args;
  }
}

const joined = (parts: readonly Blame[]): Blame => ({
  reason: [...new Set(parts.map(({ reason }) => reason))].slice(0, MAX_PARTS).join('; '),
  spans: [...new Set(parts.flatMap(({ spans }) => spans))],
});

/** The related spans that make a formula fail at a span, or what is missing. */
export function blame(judge: SpanJudge, formula: Formula, span: number, print: (formula: Formula) => string): Blame {
  const { reason, spans } = joined(new Blamer(judge, print).of(formula, { span }, 0));
  return { reason, spans: spans.filter((other) => other !== span) };
}
