/**
 * Monitors for streams of rows, by evaluating each prefix in the strong three-valued logic of Kleene, "Introduction to
 * Metamathematics": whatever depends on rows still to come is unknown.
 *
 * Subformulas that read only atoms and the past are evaluated a batch at a time. `monitor-queue` adds one search into
 * the future, whose waiting rows form a queue: the cost of a row is constant, whatever the bounds.
 * `monitor-keyed` does the same where an answer must repeat some values of the row that waits for it.
 *
 * `monitor-circuit` takes any formula. A truth value that is not known yet is a gate of a Boolean circuit, whose inputs
 * are the searches still under way. A search sleeps until its deadline, or a row that may concern it, which its
 * equalities find by hashing. So a row costs about as much as the searches that it wakes.
 *
 * `monitor-intervals` takes MTL under the continuous semantics.
 */
import {
  definePlugin,
  type MonitorProcedure,
  type Offer,
  type Plugin,
  type Question,
  type Refusal,
} from '@tensekit/kernel';
import { isWord, type Word } from '@tensekit/models';
import type { Formula } from '@tensekit/syntax';
import { CircuitEngine } from './circuit/engine';
import { Core } from './core';
import { DenseEngine } from './dense/engine';
import type { Engine, Setting } from './engine';
import { KeyedEngine, keyedResponseOf } from './keyed/engine';
import { demandOf } from './monitor';
import { QueueEngine, responseOf } from './queue';
import { monitorFlags } from './settings';
import { startingWith } from './starting';

const scope = {
  task: 'monitor',
  logics: ['ltl', 'mtl', 'tptl', 'htl', 'freeze-ltl'],
  semantics: ['finite', 'pointwise'],
  models: ['word'],
} as const;

/** The search for a trigger may need the circuit where the property itself does not. */
function simplestEngine(setting: Setting): Engine {
  const { demand, timing, run, onFailure } = setting;
  const [response, keyed] = [responseOf(demand), keyedResponseOf(demand)];
  if (response) return new QueueEngine(response, timing, run, onFailure);
  return keyed ? new KeyedEngine(keyed, setting) : new CircuitEngine(setting);
}

const offerIf =
  (fits: (core: Formula) => unknown, reason: string) =>
  ({ formula, model }: Question): Offer | Refusal =>
    isWord(model) && fits(new Core(model).of(demandOf(formula))) ? { cost: 10 } : { reason };

const queue: MonitorProcedure<Word> = {
  ...scope,
  id: 'monitor-queue',
  title: 'past-time properties and single responses on a stream, in constant time a row',
  assess: offerIf(
    responseOf,
    'it takes at most one future operator besides an outer G, as in G (a -> b U c), and no variables or windows',
  ),
  ...startingWith(simplestEngine),
};

const keyed: MonitorProcedure<Word> = {
  ...scope,
  id: 'monitor-keyed',
  title: 'responses that repeat a value of their request on a stream, in constant time a row',
  assess: offerIf(
    keyedResponseOf,
    'it takes one future operator guarded by equalities, as in G (a -> let x. F (b & id = x.id))',
  ),
  ...startingWith(simplestEngine),
};

const circuit: MonitorProcedure<Word> = {
  ...scope,
  id: 'monitor-circuit',
  title: 'any formula on a stream, with the open obligations indexed by deadline and by value',
  ...startingWith((setting) => new CircuitEngine(setting)),
};

const intervals: MonitorProcedure<Word> = {
  ...scope,
  id: 'monitor-intervals',
  title: 'MTL on a stream in dense time, as sets of intervals',
  logics: ['mtl'],
  semantics: ['continuous'],
  ...startingWith((setting) => new DenseEngine(setting)),
};

export const monitors = (): Plugin =>
  definePlugin({
    name: '@tensekit/procedure-monitor',
    procedures: [queue, circuit, keyed, intervals],
    flags: monitorFlags,
  });
