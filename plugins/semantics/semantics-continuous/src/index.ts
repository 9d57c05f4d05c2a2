// The interval-based semantics of Bouyer, Chevalier and Markey, "On the Expressiveness of TPTL and MTL": a formula
// is judged at every instant, whether or not anything happens then.
import {
  definePlugin,
  flagOption,
  type Account,
  type Evidence,
  type Model,
  type Plugin,
  type Question,
  type Run,
} from '@tensekit/kernel';
import { breachedWord, casesOf, isBreach, isExplainable, isSignal, isWord } from '@tensekit/models';
import { TRUE, type Formula, type Rational } from '@tensekit/syntax';
import { withOpenEnd } from '@tensekit/terms';
import { accountOf, Definition, type Moment, type TimedBreach } from '@tensekit/timed';
import { courseOfSignal, courseOfWord, type Course } from './course';
import { covers, flowOf } from './flow';

const COLUMNS_BEFORE = 8;
const COLUMNS_AFTER = 15;

/** The signal, or the case of the log that the breach is about, or else its first. */
function courseOf({ model, options }: Question<Model>, breach?: TimedBreach): Course | undefined {
  if (isSignal(model)) return courseOfSignal(model);
  if (!isWord(model)) return undefined;
  return courseOfWord(
    breachedWord(model, { kind: 'breach', caseIndex: breach?.caseIndex ?? 0 }),
    flagOption(options, 'hold'),
  );
}

function satisfies(course: Course, formula: Formula, run: Run): boolean {
  const definition = new Definition(flowOf(course, run), run);
  return definition.holds(formula, definition.start);
}

function evaluate({ model, formula, options }: Question<Model>, run: Run): boolean | undefined {
  if (isSignal(model)) return satisfies(courseOfSignal(model), formula, run);
  if (!isWord(model)) return undefined;
  for (const word of casesOf(model))
    if (!satisfies(courseOfWord(word, flagOption(options, 'hold')), formula, run)) return false;
  return true;
}

function confirm(question: Question<Model>, evidence: Evidence, run: Run): boolean | undefined {
  if (!isBreach(evidence)) return undefined;
  const course = courseOf(question, evidence);
  if (!course) return undefined;
  const { instant }: TimedBreach = evidence;
  if (!instant) return !satisfies(course, question.formula, run);
  return (
    covers(course, instant) && new Definition(flowOf(course, run), run).breaksAt(question.formula, { time: instant })
  );
}

/** The instants near `time` at which the input changes, and one from each interval between them. */
function momentsAround({ flow, start }: Definition, time: Rational): Moment[] {
  const side = (direction: 1 | -1, count: number): Moment[] => {
    const moments: Moment[] = [];
    for (const stage of flow.onward({ ...start, moment: { time } }, direction, TRUE, []))
      if (moments.push(stage) === count) break;
    return moments;
  };
  return [...side(-1, COLUMNS_BEFORE).reverse(), { time }, ...side(1, COLUMNS_AFTER)];
}

function explain(question: Question<Model>, evidence: Evidence | undefined, run: Run): Account | undefined {
  const breach: TimedBreach | undefined = isBreach(evidence) ? evidence : undefined;
  const { model } = question;
  const input = isWord(model)
    ? breachedWord(model, { kind: 'breach', caseIndex: 0 })
    : isSignal(model) && model.segments;
  const course = input && isExplainable(input, breach) && courseOf(question, breach);
  if (!course) return undefined;
  const definition = new Definition(flowOf(course, run), run);
  if (breach?.instant) definition.breaksAt(question.formula, { time: breach.instant });
  return accountOf(definition, momentsAround(definition, breach?.instant ?? course.start));
}

export const continuous = (): Plugin =>
  definePlugin({
    name: '@tensekit/semantics-continuous',
    semantics: [
      withOpenEnd(
        {
          id: 'continuous',
          title: 'At every instant of a signal, or of a timed word',
          logics: ['mtl', 'tptl'],
          evaluate,
          confirm,
          explain,
        },
        false,
      ),
    ],
    flags: [
      {
        id: 'hold',
        title: 'Let each row last until the next, as for a sampled sensor; implies the continuous semantics',
        commands: ['check', 'monitor'],
        implies: { semantics: 'continuous' },
      },
    ],
  });
