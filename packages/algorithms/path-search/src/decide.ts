import { flagOption, type Outcome, type Question, type Refusal, type Run, type Work } from '@tensekit/kernel';
import { namedTrack, type Kripke, type Path } from '@tensekit/models';
import { atomsOf, InputError } from '@tensekit/syntax';
import type { Arena } from './product';
import { warnIfNoFairPath, warnOfDeadEnd, warnOfHiddenViolation } from './warnings';

/** A model together with the paths of it that a question is about. */
export interface Subject extends Arena {
  /** Whether finite tracks count, and not infinite paths. */
  readonly finite: boolean;
  /** The one track to judge, if the user named one. */
  readonly track?: Path;
}

export interface Refutation {
  readonly path: Path;
  /** The index from which the failure is certain, however the path goes on. */
  readonly certainAt?: number;
  /** Whether the first state alone shows the failure. */
  readonly atStart?: boolean;
}

/** The refusal for a question with the option `track`, unless the semantics is the one that has tracks. */
export function refuseTrack({ options, semantics }: Question): Refusal | undefined {
  if (options.track === undefined || semantics === 'finite') return undefined;
  return { reason: '--track names a finite track, so it needs --semantics finite' };
}

/** Throws an `InputError` for an atom that describes a step, where the reading has only states. */
export function rejectStepAtoms({ model, formula, logic, semantics }: Question<Kripke>): void {
  if (logic === 'ltl' && semantics !== 'finite') return;
  const about = atomsOf(formula).find((atom) => model.predicate(atom).onStep);
  if (!about) return;
  const reason = logic === 'ltl' ? 'and a finite track has no step out of its last state' : 'so only LTL can use it';
  throw new InputError({
    code: 'input-in-state-formula',
    message: `this atom describes a step, not a state, ${reason}`,
    about,
  });
}

/** Whether the model's compassion counts under this reading. It warns where it does not. */
export function honoursCompassion({ model, logic, semantics }: Question<Kripke>, run: Run): boolean {
  if (logic !== 'ctl' || semantics !== 'infinite' || !model.compassion.length) return true;
  run.warn({
    code: 'compassion-ignored',
    message: 'CTL ignores COMPASSION, as in NuSMV',
    hint: 'LTL and --logic ctl-star honour it',
  });
  return false;
}

function subjectOf(model: Kripke, question: Question<Kripke>, run: Run): Subject {
  const { semantics, options } = question;
  return {
    model,
    compassion: honoursCompassion(question, run) ? model.compassion : [],
    finite: semantics === 'finite',
    track: namedTrack(model, options, run),
    predicate: (formula) => model.predicate(formula),
  };
}

/** The outcome that shows this refutation to the user. */
export function failure({ path, certainAt, atStart }: Refutation): Outcome {
  if (atStart && path.loop !== undefined)
    return { verdict: 'fails', evidence: { kind: 'path', states: [path.states[0]], onward: path } as Path };
  if (certainAt === undefined || certainAt >= path.states.length - 1) return { verdict: 'fails', evidence: path };
  return {
    verdict: 'fails',
    evidence: path,
    notes: [`the failure is certain at step ${certainAt}; the rest only shows that the path can go on`],
  };
}

/**
 * What every procedure on paths does around its search for a counterexample: it slices the model where that is
 * possible, lifts the path again, and warns of what makes a verdict misleading.
 */
export function* decideBySearch(
  question: Question<Kripke>,
  run: Run,
  refute: (subject: Subject) => Work<Refutation | undefined>,
): Work<Outcome> {
  const { model, formula, logic, semantics, options } = question;
  rejectStepAtoms(question);
  const slice = semantics === 'finite' || flagOption(options, 'stats') ? undefined : model.slice?.(formula, logic);
  const subject = subjectOf(slice?.model ?? model, question, run);
  const refutation = yield* refute(subject);
  if (!refutation && semantics !== 'reachable' && !subject.track) {
    const isVacuous = yield* warnIfNoFairPath(subject, run);
    if (!isVacuous) yield* warnOfHiddenViolation(subject, formula, run);
  }
  yield* warnOfDeadEnd(subject.model, run);
  return refutation
    ? failure({ ...refutation, path: slice?.lift({ ...refutation.path, support: undefined }, run) ?? refutation.path })
    : { verdict: 'holds' };
}
