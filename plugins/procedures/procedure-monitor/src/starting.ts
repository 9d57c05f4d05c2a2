import type { MonitorProcedure } from '@tensekit/kernel';
import type { Word } from '@tensekit/models';
import { StreamMonitor, type CreateEngine } from './monitor';
import { Gathered } from './rows/gathered';
import { Shape } from './rows/shape';
import type { SavedMonitor } from './saved';
import { Timing } from './timing';

/** How a procedure starts a monitor, anew or from a checkpoint, given its engine. */
export function startingWith(createEngine: CreateEngine): Pick<MonitorProcedure<Word>, 'start' | 'restore'> {
  return {
    start: (question, run) => new StreamMonitor(question, run, createEngine),
    restore(saved: SavedMonitor) {
      const shape = Shape.restored(saved.shape);
      return {
        model: new Gathered(shape, { sources: [], events: [] }, new Timing(shape.time).timesOf([])),
        start: (question, run) => new StreamMonitor(question, run, createEngine, saved),
      };
    },
  };
}
