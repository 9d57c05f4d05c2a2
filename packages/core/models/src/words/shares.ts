import type { Answer, Result } from '@tensekit/kernel';
import type { Diagnostic } from '@tensekit/syntax';
import { MAX_LISTED, MAX_SAMPLES, NEVER_TRIGGERED, noteOnOpen } from './answers';
import type { Word } from './word';

/**
 * One of `count` runs of adjacent cases, about equal in events, as a log of its own; nothing if it has no case.
 * Rows keep their numbers, and names are checked against the whole log. A word without cases is all in share 0.
 */
export function shareOfCases(log: Word, index: number, count: number): Word | undefined {
  const { cases } = log;
  if (!cases) return index === 0 ? log : undefined;
  const [first, end] = [index, index + 1].map((share) =>
    cases.offsets.findIndex((offset) => offset * count >= share * log.length),
  );
  if (first < 0 || end <= first) return undefined;
  const start = cases.offsets[first];
  const part = log.slice(start, cases.offsets[end]);
  const offsets = cases.offsets.slice(first, end + 1).map((offset) => offset - start);
  return {
    kind: 'word',
    length: part.length,
    times: part.times,
    data: part.data,
    valueScale: part.valueScale,
    cases: { count: end - first, offsets, id: (own) => cases.id(first + own) },
    truth: (atom, run) => part.truth(atom, run),
    packedTruth: (atom) => part.packedTruth?.(atom),
    column: (name) => part.column(name),
    slice: (from, to) => part.slice(from, to),
    row: (event) => part.row(event),
    describe: (event) => part.describe(event),
    inspect: (formula, run) => log.inspect(formula, run),
    summarise: (run, complete) => log.summarise(run, complete),
  };
}

const sum = (numbers: readonly number[]): number => numbers.reduce((total, number) => total + number, 0);

function mergeCounts(results: readonly Result[]): Answer {
  const violations = results.flatMap((result) => result.violations ?? []);
  const cases = results.flatMap((result) => result.cases ?? []);
  const samples = violations.flatMap((part) => part.samples ?? []).sort((a, b) => a.row - b.row);
  const rows = violations.flatMap((part) => part.rows).sort((a, b) => a - b);
  return {
    ...(violations.length && {
      violations: {
        count: sum(violations.map((part) => part.count)),
        rows: rows.slice(0, MAX_LISTED),
        ...(samples.length && { samples: samples.slice(0, MAX_SAMPLES) }),
      },
    }),
    ...(cases.length && {
      cases: {
        total: sum(cases.map((part) => part.total)),
        failing: sum(cases.map((part) => part.failing)),
        ids: cases.flatMap((part) => part.ids).slice(0, MAX_LISTED),
      },
    }),
  };
}

function mergeWarnings(results: readonly Result[]): Diagnostic[] {
  const untriggered = results.every(({ warnings }) => warnings?.some(({ code }) => code === NEVER_TRIGGERED));
  const warnings = results
    .flatMap((result) => result.warnings ?? [])
    .filter(({ code }) => untriggered || code !== NEVER_TRIGGERED);
  return [
    ...new Map(
      warnings.map((warning) => [JSON.stringify([warning.code, warning.message, warning.location]), warning]),
    ).values(),
  ];
}

/** Whether a result was judged with an open end, as its note tells. */
const hasOpenEnd = (result: Result): boolean =>
  result.openAtEnd === 0 ||
  Boolean(result.openAtEnd && result.notes?.includes(noteOnOpen(result.openAtEnd, result, true)));

const robustnessOf = ({ robustness = 'inf' }: Result): number =>
  robustness === 'inf' ? Infinity : robustness === '-inf' ? -Infinity : robustness;

function mergeNotes(results: readonly Result[], counts: Answer, open: number): string[] {
  const openEnd = results.some(hasOpenEnd);
  const others = results.flatMap((result) => {
    const own = result.openAtEnd && noteOnOpen(result.openAtEnd, result, openEnd);
    return result.notes?.filter((note) => note !== own) ?? [];
  });
  const undecided = results.find(({ verdict }) => verdict === 'unknown');
  return [
    ...(open ? [noteOnOpen(open, counts, openEnd)] : []),
    ...new Set(others),
    ...(undecided ? [`the counts leave out some cases, which were not decided: ${undecided.message}`] : []),
  ];
}

/** The result for a whole log, from those of its shares, in their order. There must be at least one. */
export function mergeShares(results: readonly Result[]): Result {
  const withVerdict = (wanted: string): Result[] => results.filter(({ verdict }) => verdict === wanted);
  const failing = withVerdict('fails').sort((a, b) => (a.violations?.rows[0] ?? 0) - (b.violations?.rows[0] ?? 0));
  const decisive = withVerdict('error')[0] ?? failing[0] ?? withVerdict('unknown')[0] ?? results[0];
  if (decisive.verdict === 'error' || decisive.verdict === 'unknown') return decisive;
  const { notes: _notes, warnings: _warnings, ...rest } = decisive;
  const counts = mergeCounts(results);
  const openAtEnd = sum(results.map((result) => result.openAtEnd ?? 0));
  const notes = mergeNotes(results, counts, openAtEnd);
  const warnings = mergeWarnings(results);
  const { robustness, robustnessCurve } = results.reduce((a, b) => (robustnessOf(b) < robustnessOf(a) ? b : a));
  return {
    ...rest,
    ...(robustness !== undefined && { robustness }),
    ...(robustnessCurve && { robustnessCurve }),
    ...counts,
    ...(openAtEnd && { openAtEnd }),
    ...(notes.length && { notes }),
    ...(warnings.length && { warnings }),
  };
}
