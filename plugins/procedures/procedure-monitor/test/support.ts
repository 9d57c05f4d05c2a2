import { csv } from '@tensekit/format-csv';
import { json } from '@tensekit/format-json';
import { jsonl } from '@tensekit/format-jsonl';
import {
  createChecker,
  definePlugin,
  type MonitorEvent,
  type MonitorProcedure,
  type MonitorState,
  type Options,
  type Result,
  type Violation,
} from '@tensekit/kernel';
import { freezeLtl } from '@tensekit/logic-freeze-ltl';
import { htl } from '@tensekit/logic-htl';
import { ltl } from '@tensekit/logic-ltl';
import { mtl } from '@tensekit/logic-mtl';
import { tptl } from '@tensekit/logic-tptl';
import type { Word } from '@tensekit/models';
import { htlGeneral } from '@tensekit/procedure-htl-general';
import { wordSweep } from '@tensekit/procedure-word-sweep';
import { continuous } from '@tensekit/semantics-continuous';
import { finite } from '@tensekit/semantics-finite';
import { pointwise } from '@tensekit/semantics-pointwise';
import { mtlIntervals } from '@tensekit/procedure-mtl-intervals';
import { dataWords } from '@tensekit/semantics-data-words';
import { monitors } from '../src';
import { CircuitEngine } from '../src/circuit/engine';
import { startingWith } from '../src/starting';

const eager: MonitorProcedure<Word> = {
  ...(monitors().procedures?.[1] as MonitorProcedure<Word>),
  id: 'eager',
  assess: () => ({ cost: Infinity }),
  ...startingWith((setting) => new CircuitEngine(setting, true)),
};

export const checker = createChecker({
  plugins: [
    ...[csv(), json(), jsonl(), ltl(), mtl(), tptl(), htl(), freezeLtl(), dataWords(), htlGeneral(), monitors()],
    ...[finite(), pointwise(), continuous(), wordSweep(), mtlIntervals()],
    definePlugin({ name: 'eager', procedures: [eager] }),
  ],
});

export interface Watched {
  /** Each with the number of pieces that had been read when it came; `Infinity` after the last. */
  readonly violations: (Violation & { after: number })[];
  readonly result: Result;
}

/** Monitors a stream that arrives in these pieces. */
export async function watch(pieces: readonly string[], formula: string, options: Options = {}): Promise<Watched> {
  let after = 0;
  async function* chunks() {
    for (const piece of pieces) {
      after++;
      yield new TextEncoder().encode(piece);
    }
    after = Infinity;
  }
  const violations: Watched['violations'] = [];
  let result: Result | undefined;
  await checker
    .monitor({ name: 'log', chunks }, { format: 'csv', ...options, properties: [formula] })
    .forEach((event) => {
      if (event.type === 'violation') violations.push({ ...event.violation, after });
      if (event.type === 'result') result = event.result;
    });
  return { violations, result: result as Result };
}

export type Reported = MonitorEvent & { type: 'violation' };

/**
 * Monitors a text in as many lives as there are cuts and one more. Each ends after the line at its cut, and the next
 * has only the JSON of its state.
 */
export async function watchInLives(
  pieces: readonly string[],
  cuts: readonly number[],
  formula: string,
  options: Options = {},
) {
  const reported: Reported[] = [];
  const states: MonitorState[] = [];
  let result: Result | undefined;
  for (const cut of [...cuts.toSorted((a, b) => a - b), Infinity]) {
    const resume = states.at(-1);
    let [offset, ended] = [0, false];
    async function* chunks() {
      for (const piece of pieces.slice(0, cut + 1)) {
        yield* offset + piece.length > (resume?.bookmark.offset ?? 0)
          ? [new TextEncoder().encode(piece.slice(Math.max(0, (resume?.bookmark.offset ?? 0) - offset)))]
          : [];
        offset += piece.length;
      }
    }
    function onRest(save: () => MonitorState | undefined, isLast: boolean) {
      ended = isLast;
      if (isLast) states.push(JSON.parse(JSON.stringify(save())));
    }
    await checker
      .monitor({ name: 'log', chunks }, { format: 'csv', ...options, properties: [formula] }, { resume, onRest })
      .forEach((event) => {
        if (event.type === 'violation' && (!ended || cut === Infinity)) reported.push(event);
        if (event.type === 'result') result = event.result;
      });
  }
  return { reported, result: result as Result, states };
}

/** One piece for each line. */
export const lines = (...rows: string[]) => rows.map((row) => `${row}\n`);
