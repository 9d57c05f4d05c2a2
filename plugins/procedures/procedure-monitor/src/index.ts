/**
 * Monitors for streams of rows, by evaluating each prefix in the strong three-valued logic of Kleene, "Introduction to
 * Metamathematics": whatever depends on rows still to come is unknown.
 *
 * Subformulas that read only atoms and the past are evaluated a batch at a time. `monitor-queue` adds one search into
 * the future, whose waiting rows form a queue: the cost of a row is constant, whatever the bounds.
 *
 * `monitor-circuit` takes any formula. A truth value that is not known yet is a gate of a Boolean circuit, whose inputs
 * are the searches still under way. A search sleeps until its deadline, or a row that may concern it, which its
 * equalities find by hashing. So a row costs about as much as the searches that it wakes.
 */
import { definePlugin, type MonitorProcedure, type Plugin, type Question, type Refusal } from '@tensekit/kernel';
import { isWord, type Word } from '@tensekit/models';
import { CircuitEngine } from './circuit/engine';
import { Core } from './core';
import type { Engine, Setting } from './engine';
import { demandOf, StreamMonitor } from './monitor';
import { QueueEngine, responseOf } from './queue';

const scope = {
  task: 'monitor',
  logics: ['ltl', 'mtl', 'tptl', 'htl', 'freeze-ltl'],
  semantics: ['finite', 'pointwise'],
  models: ['word'],
} as const;

/** The search for a trigger may need the circuit where the property itself does not. */
function simplestEngine(setting: Setting): Engine {
  const { demand, timing, run, onFailure } = setting;
  const response = responseOf(demand);
  return response ? new QueueEngine(response, timing, run, onFailure) : new CircuitEngine(setting);
}

const NO_RESPONSE: Refusal = {
  reason: 'it takes at most one future operator besides an outer G, as in G (a -> b U c), and no variables',
};

const queue: MonitorProcedure<Word> = {
  ...scope,
  id: 'monitor-queue',
  title: 'past-time properties and single responses on a stream, in constant time a row',
  assess: ({ formula, model }: Question) =>
    isWord(model) && responseOf(new Core(model).of(demandOf(formula))) ? { cost: 10 } : NO_RESPONSE,
  start: ({ formula, model }, run) => new StreamMonitor(formula, model, run, simplestEngine),
};

const circuit: MonitorProcedure<Word> = {
  ...scope,
  id: 'monitor-circuit',
  title: 'any formula on a stream, with the open obligations indexed by deadline and by value',
  start: ({ formula, model }, run) => new StreamMonitor(formula, model, run, (setting) => new CircuitEngine(setting)),
};

export const monitors = (): Plugin =>
  definePlugin({ name: '@tensekit/procedure-monitor', procedures: [queue, circuit] });
