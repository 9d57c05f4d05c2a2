// From the spans that fail to the answer that users read.
import type { Outcome, Run, Violation, Work } from '@tensekit/kernel';
import { blame, SpanJudge, type Blame } from '@tensekit/span-truth';
import { describeSpan, type SpanBreach, type Spans } from '@tensekit/spans';
import type { Formula } from '@tensekit/syntax';

/** How many spans and traces an answer lists, and how many spans it shows in full. */
const MAX_LISTED = 100;
const MAX_SAMPLES = 5;
/** So many failing traces are described for a report, each with the blame for so many of its spans. */
const MAX_TRACES = 20;
const BLAMED_PER_TRACE = 3;
const MAX_BLAMED = 3;
/** The ticks that all the blame for one answer may take. */
const BLAME_STEPS = 10_000_000;

export interface Failures {
  readonly model: Spans;
  readonly formula: Formula;
  /** In the input's order. */
  readonly spans: readonly number[];
  /** How many of them to describe in full. */
  readonly samples?: number;
}

function* blameFor(
  { model, formula }: Failures,
  spans: Iterable<number>,
  print: (formula: Formula) => string,
  run: Run,
): Work<Map<number, Blame>> {
  const [judge, found] = [new SpanJudge(model, run), new Map<number, Blame>()];
  yield* run.within(BLAME_STEPS, () => {
    for (const span of spans) found.set(span, blame(judge, formula, span, print));
  });
  return found;
}

function sampleOf(model: Spans, span: number, found: Blame | undefined): Violation {
  const related = found?.spans.slice(0, MAX_BLAMED).map((other) => describeSpan(model, other));
  return {
    ...describeSpan(model, span),
    ...(found?.reason && { reason: found.reason }),
    ...(related?.length && { related }),
  };
}

export function* answerOf(failures: Failures, print: (formula: Formula) => string, run: Run): Work<Outcome> {
  const { model, spans, samples = MAX_SAMPLES } = failures;
  const { traces } = model;
  const hasFailed = new Uint8Array(traces.count);
  const [failing, described]: [number[], Map<number, number[]>] = [[], new Map()];
  for (const span of spans) {
    const trace = traces.of[span];
    if (!hasFailed[trace] && failing.push(trace) <= MAX_TRACES) described.set(trace, []);
    hasFailed[trace] = 1;
    described.get(trace)?.push(span);
  }
  const shown = spans.slice(0, samples);
  const toBlame = new Set([...shown, ...[...described.values()].flatMap((some) => some.slice(0, BLAMED_PER_TRACE))]);
  const blames = yield* blameFor(failures, toBlame, print, run);
  const evidence: SpanBreach = {
    kind: 'span-breach',
    span: spans[0],
    traces: [...described.values()].map((some) => ({
      failing: some,
      blamed: some.slice(0, BLAMED_PER_TRACE).flatMap((span) => blames.get(span)?.spans ?? []),
      reason: blames.get(some[0])?.reason,
    })),
  };
  return {
    verdict: spans.length ? 'fails' : 'holds',
    nouns: { row: 'span', case: 'trace' },
    violations: {
      count: spans.length,
      rows: spans.slice(0, MAX_LISTED).map((span) => span + 1),
      ...(shown.length && { samples: shown.map((span) => sampleOf(model, span, blames.get(span))) }),
    },
    cases: {
      total: traces.count,
      failing: failing.length,
      ids: failing.slice(0, MAX_LISTED).map((trace) => traces.id(trace)),
    },
    ...(spans.length && { evidence }),
  };
}
