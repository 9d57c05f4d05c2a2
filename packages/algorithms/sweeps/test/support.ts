import { csv } from '@tensekit/format-csv';
import { json } from '@tensekit/format-json';
import { createChecker, createRun, finishSync, sourceOf, type Explanation, type Model } from '@tensekit/kernel';
import { ltl } from '@tensekit/logic-ltl';
import { mtl } from '@tensekit/logic-mtl';
import { tptl, tptlOperators } from '@tensekit/logic-tptl';
import { casesOf, type Word } from '@tensekit/models';
import { mtlIntervals } from '@tensekit/procedure-mtl-intervals';
import { tptlRegions } from '@tensekit/procedure-tptl-regions';
import { tptlWindows } from '@tensekit/procedure-tptl-windows';
import { wordSweep } from '@tensekit/procedure-word-sweep';
import { continuous } from '@tensekit/semantics-continuous';
import { pointwise } from '@tensekit/semantics-pointwise';
import { truthOnWord } from '@tensekit/sweeps';
import { make, parse } from '@tensekit/syntax';
import { formulas, seeded, signals, words, type WordJson } from '@tensekit/testing';
import fc from 'fast-check';

export const plugins = [
  csv,
  json,
  ltl,
  mtl,
  tptl,
  pointwise,
  continuous,
  wordSweep,
  mtlIntervals,
  tptlWindows,
  tptlRegions,
].map((plugin) => plugin());
export const checker = createChecker({ plugins });

/** A word from text such as `p@0 @1 p,q@2.5`. */
export function word(text: string, loop?: { start: number; period: number | string }) {
  const events = text.split(' ').map((event) => {
    const [labels, time] = event.split('@');
    return { labels: labels ? labels.split(',') : [], time };
  });
  return { kind: 'word', events, ...(loop && { loop }) };
}

/** A signal from text such as `p@[0,1) @[1,1] q@(1,2]`. */
export function signal(text: string, loop?: { start: number; period: number | string }) {
  const segments = word(text).events.map(({ labels, time }) => ({ labels, interval: time }));
  return { kind: 'signal', segments, ...(loop && { loop }) };
}

const BOUNDS = ['', '', '[0,1]', '(0,2)', '[1,1]', '[0,0]', '(1/2,3]', '[1,5/2)', '[2,inf)', '(1,inf)', '[0,2/3)'];
const variants = (ops: string, bounds: string[]) =>
  [...ops].flatMap((op) => ['', '+'].flatMap((strict) => bounds.map((bound) => op + strict + bound)));
const STEPS = ['X', 'Y', 'WX', 'Z', 'X[0,1]', 'Y(0,2)', 'X[1,inf)', 'Y[0,0]'];

export const mtlFormulas = (dense: boolean, depth = 3) =>
  formulas({
    unary: [...variants('FGOH', BOUNDS), ...(dense ? [] : [...STEPS, ...STEPS, ...STEPS])],
    binary: [...variants('US', BOUNDS), ...[...'RWT'].flatMap((op) => BOUNDS.map((bound) => op + bound))],
    depth,
  });

const CONSTRAINTS = [
  '$ <= 2',
  '$ < 1',
  '$ = 1',
  '$ > 1/2',
  '$ >= 2',
  '$ = 0',
  '$ >= -1',
  '$ < -1/2',
  '$ = -1',
  '$ > -2',
];

/** Formulas in which a clock is read under a temporal operator. */
export const tptlFormulas = (dense: boolean, depth = 5) =>
  formulas({
    unary: [...variants('FGOHF', ['', '', '', '', '[0,1]', '(1,inf)']), ...(dense ? [] : [...STEPS, 'X', 'Y'])],
    binary: ['W[1,2]', 'R(0,2)', 'T[1,inf)', ...variants('US', ['', '', '', '(0,2]']), ...'RWT'],
    binders: ['let'],
    withVariable: CONSTRAINTS,
    depth,
  }).filter((text) => /let (.)\. .*[FGOHUS].*\1 [<>=]/.test(text));

/** The formula, judged at some instant after the start. */
export const shifted = (formula: fc.Arbitrary<string>) =>
  fc.tuple(formula, fc.nat(16)).map(([text, quarters]) => `F=${quarters / 4} (${text})`);

/** Checks by the planner's procedure, holds that against the definition, and returns the result. */
export async function agreed(job: { input: object; formula: string; [option: string]: unknown }) {
  const result = await checker.check(job);
  const defined = await checker.check({ ...job, procedure: 'definition' });
  if (!['holds', 'fails'].includes(result.verdict) || result.verdict !== defined.verdict) {
    throw new Error(
      `${result.verdict} ${result.message ?? ''}, but by definition ${defined.verdict} ${defined.message ?? ''}`,
    );
  }
  return result;
}

/** All the claims of an explanation, the top one first. */
export const claimsOf = (node?: Explanation): Explanation[] => (node ? [node, ...node.because.flatMap(claimsOf)] : []);

export const log = (text: string) => sourceOf('log.csv', text);

export const formulaOf = (text: string) => parse(text, tptlOperators).formula;

export const modelOf = (input: object) => checker.load(input) as Promise<Model>;

/** One log with a case for each word. */
export function logOfCases(cases: WordJson[]) {
  const rows = cases.flatMap(({ events }, id) =>
    events.map(({ labels, time }) => `c${id},${time},${+labels.includes('p')},${+labels.includes('q')}`),
  );
  return log(['case,time,p,q', ...rows].join('\n'));
}

/** The word with one more event, so soon after the last that its times need BigInts. */
export function withFineTimes(input: WordJson): WordJson {
  const last = input.events[input.events.length - 1];
  const time = `${Number(last.time).toFixed(1)}0000000000000000001`;
  return { ...input, events: [...input.events, { ...last, time }], loop: undefined };
}

/** Holds the engine against the pointwise definition at every event of every case. */
export async function expectSameAtEachEvent(input: object, text: string) {
  const model = (await modelOf(input)) as Word;
  const formula = formulaOf(text);
  const [{ confirm }] = pointwise().semantics ?? [];
  const question = { logic: 'tptl', semantics: 'pointwise', options: {}, formula: make('G', [formula]) };
  const defined = [...casesOf(model)].flatMap((one) =>
    Array.from({ length: one.length }, (_, event) => {
      const breach = { kind: 'breach', event };
      return confirm({ ...question, model: one }, breach, createRun()) ? 0 : 1;
    }),
  );
  const swept = finishSync(truthOnWord(model, formula, createRun()));
  if (swept.join('') !== defined.join('')) throw new Error(`${swept.join('')}, but by definition ${defined.join('')}`);
}

const CUES = ['true', 'p', 'q', '!p', '(p | q)'];

/** Chains of eventualities under a deadline, ahead and back. */
export const chains = fc
  .tuple(
    fc.boolean(),
    fc.constantFrom(...CUES),
    fc.array(fc.tuple(fc.constantFrom('', '+'), fc.constantFrom(...CUES)), { minLength: 1, maxLength: 4 }),
    fc.constantFrom('', '='),
    fc.integer({ min: -1, max: 9 }),
  )
  .map(([ahead, first, steps, closed, halves]) => {
    const deadline = ahead ? `x <${closed} ${halves / 2}` : `x >${closed} ${-halves / 2}`;
    return `let x. ${first} & ${steps.reduceRight((rest, [strict, cue]) => `${ahead ? 'F' : 'O'}${strict} (${cue} & ${rest})`, deadline)}`;
  });

/** Formulas of TPTL_F, with up to so many eventualities below one binder. */
export function existentialFormulas(eventualities: number) {
  const relation = fc.constantFrom('<', '<=', '=', '>=', '>');
  const literal = fc.constantFrom('p', 'q', '!p', '!q', 'true');
  function body(budget: number, clocks: string[]): fc.Arbitrary<string> {
    const constraint = fc.tuple(fc.constantFrom(...clocks), relation, fc.nat(3)).map((parts) => parts.join(' '));
    const here = fc
      .tuple(literal, fc.oneof(constraint, literal), fc.constantFrom('&', '&', '&', '|'))
      .map(([a, b, op]) => `(${a} ${op} ${b})`);
    if (budget === 0) return here;
    const clock = `x${clocks.length}`;
    const operator = fc.constantFrom('F+', 'F+', 'F+', 'F', 'F[1,2)', 'F+[0,1]');
    const later = (left: number) =>
      fc.tuple(operator, body(left, [...clocks, clock])).map(([op, rest]) => `(let ${clock}. ${op} ${rest})`);
    const joined = (a: fc.Arbitrary<string>, b: fc.Arbitrary<string>) =>
      fc.tuple(a, fc.constantFrom('&', '&', '&', '|'), b).map((parts) => `(${parts.join(' ')})`);
    return fc.oneof(joined(here, later(budget - 1)), joined(later(0), body(budget - 1, clocks)));
  }
  return body(eventualities, ['x']).map((text) => `let x. ${text}`);
}

const timedWords = words({ timed: true, maxLength: 5 });

/** Each kind of input that is read in dense time, with its share of the runs. */
export const DENSE_INPUTS: [string, fc.Arbitrary<object>, number][] = [
  ['signals', signals(), 1],
  ['looping signals', signals({ looping: true, maxSegments: 3 }), 1 / 2],
  ['words', timedWords, 1],
  ['lassos', words({ timed: true, looping: true, maxLength: 3 }), 1 / 4],
  ['logs with cases', fc.array(timedWords, { minLength: 1, maxLength: 3 }).map(logOfCases), 1 / 4],
  ['times that need BigInts', timedWords.map(withFineTimes), 1 / 4],
];

export function agreeInDenseTime(inputs: fc.Arbitrary<object>, texts: fc.Arbitrary<string>, runs: number) {
  const property = fc.asyncProperty(inputs, texts, fc.boolean(), async (input, formula, hold) => {
    await agreed({ input, formula, hold, semantics: 'continuous' });
  });
  return fc.assert(property, seeded(runs));
}
