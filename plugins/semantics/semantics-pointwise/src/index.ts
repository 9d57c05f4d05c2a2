// The pointwise semantics of Bouyer, Chevalier and Markey, "On the Expressiveness of TPTL and MTL": a formula is
// judged at the events of a timed word, and at no time in between.
import {
  definePlugin,
  type Account,
  type Evidence,
  type Model,
  type Plugin,
  type Question,
  type Run,
} from '@tensekit/kernel';
import { breachedPart, breachedWord, casesOf, isBreach, isExplainable, isWord } from '@tensekit/models';
import { withOpenEnd } from '@tensekit/terms';
import { accountOf, Definition } from '@tensekit/timed';
import { flowOf } from './flow';

const COLUMNS = 24;
const COLUMNS_BEFORE = 8;

function evaluate({ model, formula }: Question<Model>, run: Run): boolean | undefined {
  if (!isWord(model)) return undefined;
  for (const word of casesOf(model)) {
    const definition = new Definition(flowOf(word, run), run);
    if (!definition.holds(formula, definition.start)) return false;
  }
  return true;
}

function confirm({ model, formula }: Question<Model>, evidence: Evidence, run: Run): boolean | undefined {
  if (!isWord(model) || !isBreach(evidence)) return undefined;
  if (model.cases && evidence.caseIndex === undefined) return false;
  const flow = flowOf(breachedWord(model, evidence), run);
  const definition = new Definition(flow, run);
  const { event } = evidence;
  if (event === undefined) return !definition.holds(formula, definition.start);
  return event >= 0 && event < flow.count && definition.breaksAt(breachedPart(formula, evidence), flow.momentOf(event));
}

function explain({ model, formula }: Question<Model>, evidence: Evidence | undefined, run: Run): Account | undefined {
  if (!isWord(model)) return undefined;
  const breach = isBreach(evidence) ? evidence : undefined;
  const word = breachedWord(model, { kind: 'breach', caseIndex: breach?.caseIndex ?? 0 });
  if (!isExplainable(word, breach)) return undefined;
  const flow = flowOf(word, run);
  const definition = new Definition(flow, run);
  if (breach?.event !== undefined) definition.breaksAt(breachedPart(formula, breach), flow.momentOf(breach.event));
  const first = Math.max(0, (breach?.event ?? 0) - COLUMNS_BEFORE);
  const shown = Math.min(COLUMNS, (word.loop ? 2 * word.length - word.loop.start : word.length) - first);
  return accountOf(
    definition,
    Array.from({ length: shown }, (_, k) => flow.momentOf(first + k)),
  );
}

export const pointwise = (): Plugin =>
  definePlugin({
    name: '@tensekit/semantics-pointwise',
    semantics: [
      withOpenEnd({
        id: 'pointwise',
        title: 'At the events of a timed word',
        logics: ['mtl', 'tptl'],
        evaluate,
        confirm,
        explain,
      }),
    ],
  });
