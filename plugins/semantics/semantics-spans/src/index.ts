// HS on spans. The intervals are the spans, a modality stays within a trace, and a formula holds if it does at each span.
import {
  definePlugin,
  type Account,
  type Model,
  type Plugin,
  type Question,
  type Run,
  type Semantics,
} from '@tensekit/kernel';
import { SpanJudge, type SpanPoint } from '@tensekit/span-truth';
import { isSpanBreach, isSpans } from '@tensekit/spans';

/** Without a breach to start from, an explanation must judge every span, so it is tried only on a few. */
const MAX_SEARCHED = 5000;

/** The first span that fails, or -1. */
function firstFailing({ formula }: Question<Model>, length: number, judge: SpanJudge): number {
  for (let span = 0; span < length; span++) if (!judge.holds(formula, { span })) return span;
  return -1;
}

/** Where a formula that holds is most telling: at a span that meets its premise. */
function firstTriggered({ formula }: Question<Model>, length: number, judge: SpanJudge): number {
  if (formula.op === 'implies')
    for (let span = 0; span < length; span++) if (judge.holds(formula.args[0], { span })) return span;
  return 0;
}

const semantics: Semantics = {
  id: 'spans',
  title: 'The intervals are the spans of a trace, and every span must satisfy the formula',
  logics: ['hs'],
  evaluate(question, run: Run) {
    const { model } = question;
    return isSpans(model) ? firstFailing(question, model.length, new SpanJudge(model, run)) < 0 : undefined;
  },
  confirm({ model, formula }, evidence, run) {
    if (!isSpans(model) || !isSpanBreach(evidence) || !(evidence.span in model.parents)) return false;
    return !new SpanJudge(model, run).holds(formula, { span: evidence.span });
  },
  explain(question, evidence, run): Account<SpanPoint> | undefined {
    const { model } = question;
    if (!isSpans(model) || (!isSpanBreach(evidence) && model.length > MAX_SEARCHED)) return undefined;
    const judge = new SpanJudge(model, run);
    const failing = isSpanBreach(evidence) ? evidence.span : firstFailing(question, model.length, judge);
    return { judge, start: { span: failing < 0 ? firstTriggered(question, model.length, judge) : failing } };
  },
};

export const spanSemantics = (): Plugin => definePlugin({ name: '@tensekit/semantics-spans', semantics: [semantics] });
