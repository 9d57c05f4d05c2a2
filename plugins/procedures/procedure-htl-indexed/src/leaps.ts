import type { Evaluator, Step } from '@tensekit/data-search';
import { compareValues } from '@tensekit/models';
import type { Formula } from '@tensekit/syntax';
import { unsigned } from './alternatives';

/** Whether, under any bindings, the literal must fail at one event if it fails at another. */
function failsWith(literal: Formula, evaluator: Evaluator): (event: number, failing: number) => boolean {
  const link = unsigned(literal);
  const [column] = evaluator.columnsOf(link);
  if (link.relation === '=') {
    const keys = column.keys();
    return (event, failing) => keys[event] === keys[failing];
  }
  const wantsGreater = link.relation?.startsWith('>') === (link === literal);
  return (event, failing) => {
    const [value, failed] = [column.text(event), column.text(failing)];
    if (value === undefined) return link === literal;
    return failed !== undefined && compareValues(value, wantsGreater ? '<=' : '>=', failed, evaluator.word.valueScale);
  };
}

/** For each index of `events`, the next at which the literal may hold though it fails here. */
export function leapsOf(literal: Formula, events: Int32Array, step: Step, evaluator: Evaluator): Int32Array {
  const fails = failsWith(literal, evaluator);
  const { length } = events;
  evaluator.run.reserve(4 * length);
  const leaps = new Int32Array(length);
  for (let index = step > 0 ? length - 1 : 0; index >= 0 && index < length; index -= step) {
    let next = index + step;
    while (next >= 0 && next < length && fails(events[next], events[index])) next = leaps[next];
    leaps[index] = next;
    evaluator.run.tick();
  }
  return leaps;
}
