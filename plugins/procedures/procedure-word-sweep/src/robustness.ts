import { flagOption, Stop, type Answer, type Question, type Run, type Work } from '@tensekit/kernel';
import { formatTime, timeAt, type Word } from '@tensekit/models';
import { marginsOnWord, robustnessAsJson } from '@tensekit/sweeps';
import { asSearches, robustnessByDefinition } from '@tensekit/terms';

/** A curve has at most twice so many points: the least and the greatest of each stretch. */
const STRETCHES = 300;
/** The definition is quadratic, so it replays short logs only. */
const MAX_REPLAYED = 500;
const REPLAY_STEPS = 1_000_000;

function curveOf(word: Word, values: Float64Array): NonNullable<Answer['robustnessCurve']> {
  const { times, length } = word;
  const width = Math.ceil(length / STRETCHES);
  const shown = new Set<number>();
  for (let start = 0; start < length; start += width) {
    let [least, greatest] = [start, start];
    for (let event = start; event < Math.min(length, start + width); event++) {
      if (values[event] < values[least]) least = event;
      if (values[event] > values[greatest]) greatest = event;
    }
    shown.add(Math.min(least, greatest)).add(Math.max(least, greatest));
  }
  const along = (event: number): number =>
    times ? Number(BigInt(times.ticks[event]) - BigInt(times.ticks[0])) / Number(times.ticksPerUnit) : event;
  return [...shown].map((event) => ({
    at: along(event),
    row: word.row(event),
    ...(times && { time: formatTime(timeAt(times, event), times) }),
    value: robustnessAsJson(values[event]),
  }));
}

/** By how much the formula holds in its worst case. For explanations also the curve there: of `φ`, if it is `G φ`. */
export function* robustnessOf({ model, formula, options }: Question<Word>, run: Run): Work<Answer> {
  const drawn = flagOption(options, 'explain') ? [formula.op === 'G' ? formula.args[0] : formula] : [];
  const [whole, curve] = yield* marginsOnWord(model, [formula, ...drawn].map(asSearches), run);
  const offsets = model.cases?.offsets ?? [0, model.length];
  let worst = 0;
  for (let index = 1; index + 1 < offsets.length; index++)
    if (whole[offsets[index]] < whole[offsets[worst]]) worst = index;
  const [start, end] = [offsets[worst], offsets[worst + 1]];
  const word = model.slice(start, end);
  if (word.length <= MAX_REPLAYED) {
    const replayed = yield* run.within(REPLAY_STEPS, () => robustnessByDefinition(word, formula, run));
    const agrees = replayed === whole[start] || Math.abs((replayed ?? 0) / whole[start] - 1) < 1e-12;
    if (replayed !== undefined && !agrees)
      throw new Stop('the definition rejects the robustness that word-sweep found; please report this fault');
  }
  return {
    robustness: robustnessAsJson(whole[start]),
    ...(curve && { robustnessCurve: curveOf(word, curve.subarray(start, end)) }),
  };
}
