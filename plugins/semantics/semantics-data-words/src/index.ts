import {
  definePlugin,
  settle,
  type Evidence,
  type Model,
  type Plugin,
  type Question,
  type Run,
} from '@tensekit/kernel';
import type { Account, Semantics, Work } from '@tensekit/kernel';
import {
  breachedPart,
  breachedWord,
  casesOf,
  isBreach,
  isExplainable,
  isKripke,
  isPath,
  isWord,
  type Word,
} from '@tensekit/models';
import { finite } from '@tensekit/semantics-finite';
import { infinite } from '@tensekit/semantics-infinite';
import { FALSE, type Formula } from '@tensekit/syntax';
import { withOpenEnd } from '@tensekit/terms';
import { Definition } from './definition';
import { accountOf } from './explain';
import { sequenceOfPath, sequenceOfWord, type Sequence } from './sequence';

const satisfies = (sequence: Sequence, formula: Formula, run: Run): boolean =>
  new Definition(sequence, formula, run).holds(formula, 0, new Map());

function failingCase(log: Word, formula: Formula, run: Run): Word | undefined {
  for (const word of casesOf(log)) if (!satisfies(sequenceOfWord(word), formula, run)) return word;
  return undefined;
}

const isCountedByRow = ({ op }: Formula): boolean => op === 'G' || op === 'forall';

/** Whether the formula is `G φ` or `forall x. φ`, and this event is one that it covers and where `φ` fails. */
function breaksAt(definition: Definition, formula: Formula, event: number): boolean {
  if (!isCountedByRow(formula) || !(event >= Number(formula.strict ?? false) && event < definition.sequence.length))
    return false;
  const assignment = new Map(formula.binds ? [[formula.binds, event]] : []);
  return definition.timing(formula, 0, event) === 0 && !definition.holds(formula.args[0], event, assignment);
}

function confirmOnWord(log: Word, formula: Formula, evidence: Evidence, run: Run): boolean {
  if (!isBreach(evidence)) return false;
  const { caseIndex, event } = evidence;
  if (caseIndex === undefined && log.cases) return failingCase(log, formula, run) !== undefined;
  if (caseIndex !== undefined && !(caseIndex >= 0 && caseIndex < (log.cases?.count ?? 1))) return false;
  const definition = new Definition(sequenceOfWord(breachedWord(log, evidence)), formula, run);
  const byRow = event !== undefined && isCountedByRow(formula) && !log.loop;
  return byRow ? breaksAt(definition, formula, event) : !definition.holds(formula, 0, new Map());
}

function explain({ model, formula }: Question<Model>, evidence: Evidence | undefined, run: Run): Account | undefined {
  if (isKripke(model) && isPath(evidence)) {
    return accountOf(new Definition(sequenceOfPath(model, evidence), formula, run), formula, undefined);
  }
  if (!isWord(model)) return undefined;
  const breach = isBreach(evidence) ? evidence : undefined;
  const named = breach && (!model.cases || breach.caseIndex !== undefined);
  const word = named
    ? breachedWord(model, breach)
    : ((breach && failingCase(model, formula, run)) ?? (casesOf(model).next().value as Word));
  if (!isExplainable(word, breach)) return undefined;
  const definition = new Definition(sequenceOfWord(word), formula, run);
  const event = breach?.event !== undefined && breaksAt(definition, formula, breach.event) ? breach.event : undefined;
  return accountOf(definition, formula, event);
}

/** `paths` is the semantics of LTL with the same id: it knows which paths of a Kripke structure count. */
function semanticsLike(paths: Plugin, title: string): Semantics {
  const [linear] = paths.semantics ?? [];
  const endless = linear.id === 'infinite';
  const fits = (model: Model): model is Word => isWord(model) && (model.loop !== undefined) === endless;
  return {
    id: linear.id,
    title,
    logics: ['htl', 'freeze-ltl', 'fo'],
    evaluate: ({ model, formula }, run) => (fits(model) ? !failingCase(model, formula, run) : undefined),
    *confirm(question, evidence, run): Work<boolean | undefined> {
      const { model, formula } = question;
      if (fits(model)) return confirmOnWord(model, breachedPart(formula, evidence), evidence, run);
      if (!isKripke(model) || !isPath(evidence) || (evidence.loop !== undefined) !== endless) return false;
      // Exactly the paths that count are counterexamples to `false`.
      const counts = yield* settle(linear.confirm({ ...question, logic: 'ltl', formula: FALSE }, evidence, run));
      return counts && !satisfies(sequenceOfPath(model, evidence), formula, run);
    },
    explain,
  };
}

export const dataWords = (): Plugin =>
  definePlugin({
    name: '@tensekit/semantics-data-words',
    semantics: [
      withOpenEnd(semanticsLike(finite(), 'Data words that end, and each case of a log')),
      semanticsLike(infinite(), 'Data words that loop for ever'),
    ],
  });
