import { choiceOption, definePlugin, type Format, type Plugin, type ReadContext } from '@tensekit/kernel';
import { deadlockFlag, type Kripke } from '@tensekit/models';
import { InputError } from '@tensekit/syntax';
import { isDefinedModel, type ModelDefinition } from './definition';
import { ProgramKripke } from './kripke';
import { locateByStack, type Locate } from './locate';

export { action, defineModel, type Action, type DefinedModel, type ModelDefinition } from './definition';

/** A reader that knows the source of a model's code says how to find places in it. */
export interface ProgramContext extends ReadContext {
  readonly locate?: Locate;
}

function faultOf<S>({ initial, next, labels = {}, fairness = [], order }: ModelDefinition<S>): string | undefined {
  if (initial === undefined || (Array.isArray(initial) && !initial.length))
    return '"initial" must give at least one state';
  if (typeof next !== 'function') return '"next" must be a function';
  if (![undefined, 'kept', 'ignored'].includes(order)) return `"order" must be 'kept' or 'ignored'`;
  if (!Array.isArray(fairness) || fairness.some((condition) => !['function', 'string'].includes(typeof condition)))
    return '"fairness" must be a list of functions and names of actions';
  const allTests = typeof labels === 'object' && Object.values(labels).every((test) => typeof test === 'function');
  return allTests ? undefined : '"labels" must be an object with a function for each atom';
}

/** The Kripke structure of a definition, for formats that build on this one. */
export function modelOf<S>(
  definition: ModelDefinition<S>,
  { options, run, locate = locateByStack }: ProgramContext,
): Kripke {
  const message = faultOf(definition);
  if (message) throw new InputError({ code: 'bad-model', message, location: locate(definition.next) });
  const deadlock = choiceOption(options, 'deadlock', ['error', 'loop']) ?? definition.deadlock;
  return new ProgramKripke({ ...definition, deadlock }, locate, run);
}

const format: Format = {
  id: 'program',
  title: 'A state machine that a program gives to defineModel',
  extensions: [],
  fromValue: (value, context) => (isDefinedModel(value) ? modelOf(value, context) : undefined),
};

export const programs = (): Plugin =>
  definePlugin({ name: '@tensekit/format-program', formats: [format], flags: [deadlockFlag] });
