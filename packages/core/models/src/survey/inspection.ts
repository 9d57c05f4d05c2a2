import {
  createRun,
  finish,
  formatsOf,
  isStop,
  settle,
  type Checker,
  type Input,
  type InputSummary,
  type Model,
  type Options,
  type Survey,
  type Work,
} from '@tensekit/kernel';
import { InputError } from '@tensekit/syntax';
import { isKripke } from '../kripke/kripke';
import { surveyOfKripke } from './kripke';

/** What `tense inspect` shows. */
export interface Inspection extends Omit<Survey, 'facts'> {
  /** The ids of the formats that read it, containers first. */
  readonly formats: readonly string[];
  readonly kind: string;
  readonly input: InputSummary;
  /** The names of the properties that it brings along. */
  readonly properties?: readonly string[];
}

const NOTHING: Survey = { noun: 'field', fields: [] };
/** The work that the states of a model get; a symbolic one may have too many initial states to list. */
const MAX_STEPS = 5_000_000;

function* inspect(model: Model, options: Options): Work<Inspection> {
  const run = createRun({ options });
  const summary = yield* settle(model.summarise(run, false));
  const unlisted = { ...NOTHING, facts: { reachableStates: 'too many to list' } };
  const { facts, ...survey } = model.survey
    ? yield* settle(model.survey(run))
    : isKripke(model)
      ? ((yield* run.within(MAX_STEPS, () => surveyOfKripke(model, run))) ?? unlisted)
      : NOTHING;
  const properties = model.properties?.map(({ name }) => name);
  const input = { ...summary, ...facts };
  return { formats: formatsOf(model), kind: model.kind, input, ...survey, ...(properties?.length && { properties }) };
}

/** Reads any input, and tells what it offers to a formula. It rejects with an `InputError`. */
export async function inspectInput(checker: Checker, input: Input, options: Options = {}): Promise<Inspection> {
  try {
    // What is only looked at need not be in order.
    return await finish(inspect(await checker.load(input, { ...options, sort: true, survey: true }), options));
  } catch (error) {
    throw isStop(error) ? new InputError({ code: 'unfinished', message: error.message }) : error;
  }
}
