import { compileTest } from '@tensekit/models';
import { allOf, type Formula } from '@tensekit/syntax';
import { windowSource, type Selection } from '@tensekit/windows';
import { Groups, type Judging } from './groups';
import type { Test } from './memory';

/** A filter's closed conjuncts pick the events, its equalities with a variable group them, and the rest is tested. */
function selectionFor(filter: Formula, evaluator: Judging): Selection {
  const conjuncts = filter.op === 'and' ? filter.args : [filter];
  const open = conjuncts.filter(({ free }) => free.length);
  const equalities = open.filter(({ op, relation }) => op === 'compare' && relation === '=');
  const constants = open.filter(({ op }) => op === 'at');
  const rest = open.filter((part) => !equalities.includes(part) && !constants.includes(part));
  const groups = new Groups(allOf(conjuncts.filter(({ free }) => !free.length)), equalities, evaluator);
  const applies = constants.length ? evaluator.test(allOf(constants)) : undefined;
  return {
    events: groups.events,
    offsets: groups.offsets,
    current: () => (!applies || applies(evaluator.positions.first) ? groups.current() : 0),
    accepts: rest.length ? evaluator.test(allOf(rest), true) : undefined,
  };
}

/** A test that reads a variable's fields, or has a window over a formula with variables. */
export function termTest(node: Formula, evaluator: Judging): Test {
  const { word, run, positions, slots } = evaluator;
  function locate(variable: string | undefined): ((position: number) => number) | undefined {
    if (variable === undefined) return word.loop && ((position): number => positions.eventAt(position));
    const slot = evaluator.slotOf(variable);
    return () => positions.eventAt(slots[slot]);
  }
  const select = (operand: number): Selection => selectionFor(node.args[operand], evaluator);
  return compileTest(node, windowSource(node, { word, run, locate, select, firstOfCase: () => positions.first }));
}
