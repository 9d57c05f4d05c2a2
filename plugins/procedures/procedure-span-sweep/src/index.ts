// HS on spans. Each relation reaches a region of a plane (regions.ts), and one sweep with a segment tree answers a
// modality or an aggregate for a whole trace (sweep.ts). That is n log n for each operator, also under a binder that is
// read through equalities (selection.ts). Other binders visit each related span.
import {
  countOption,
  definePlugin,
  flagOption,
  type CheckProcedure,
  type Plugin,
  type Run,
  type Work,
} from '@tensekit/kernel';
import type { Spans } from '@tensekit/spans';
import type { Formula } from '@tensekit/syntax';
import { answerOf } from './answer';
import type { Predicate } from './booleans';
import { Compiler } from './compiler';
import { Layout } from './layout';
import { simplified } from './simplify';

const SMALL_TRACE = 48;
const SPANS_BETWEEN_PAUSES = 16_384;

/** The spans at which a predicate has a value, at most `limit` of them. It is asked trace by trace. */
function* spansWhere(
  { traces: { members } }: Spans,
  holds: Predicate,
  value: boolean,
  limit: number,
  run: Run,
): Work<number[]> {
  const found: number[] = [];
  const search = (from: number, to: number): void => {
    for (let at = from; at < to && found.length < limit; at++)
      if (holds(members[at]) === value) found.push(members[at]);
  };
  for (let from = 0; from < members.length && found.length < limit; from += SPANS_BETWEEN_PAUSES) {
    search(from, Math.min(from + SPANS_BETWEEN_PAUSES, members.length));
    run.tick(SPANS_BETWEEN_PAUSES);
    run.progress('judging', from, 'spans', members.length);
    yield;
  }
  return found.sort((a, b) => a - b);
}

/** The premise of `trigger -> demand`. One that is an atom gets its own warning if it never occurs. */
function triggerOf(formula: Formula): Formula | undefined {
  while (formula.op === 'let') formula = formula.args[0];
  const [trigger] = formula.args;
  return formula.op === 'implies' && !trigger.free.length && trigger.op !== 'atom' ? trigger : undefined;
}

/** `smallTrace` is the most spans that a trace may have for its pairs to be looked at one by one. */
export function spanSweep({ smallTrace = SMALL_TRACE }: { readonly smallTrace?: number } = {}): Plugin {
  const procedure: CheckProcedure<Spans> = {
    id: 'span-sweep',
    title: 'Sorts each trace, and sweeps it once for each operator',
    task: 'check',
    logics: ['hs'],
    semantics: ['spans'],
    models: ['spans'],
    *decide({ model, formula, options }, run, { print }) {
      const compiler = new Compiler(new Layout(model, run, smallTrace));
      const where = (part: Formula, value: boolean, limit: number): Work<number[]> =>
        spansWhere(model, compiler.predicateOf(simplified(part)), value, limit, run);
      const spans = yield* where(formula, false, Infinity);
      const trigger = spans.length || flagOption(options, 'partial') ? undefined : triggerOf(formula);
      if (trigger && !(yield* where(trigger, true, 1)).length) {
        const message = 'the property holds only because its trigger never occurs';
        run.warn({ code: 'never-triggered', message, about: trigger });
      }
      return yield* answerOf({ model, formula, spans, samples: countOption(options, 'samples') }, print, run);
    },
  };
  return definePlugin({ name: '@tensekit/procedure-span-sweep', procedures: [procedure] });
}
