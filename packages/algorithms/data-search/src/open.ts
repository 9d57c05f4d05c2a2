import { jumpTo, variableOf } from '@tensekit/data-words';
import { allOf, and, anyOf, FALSE, fold, make, not, or, rebuild, TRUE, ZERO, type Formula } from '@tensekit/syntax';
import { chanceOfTest } from '@tensekit/windows';

/** A formula's truth if the end of the word is read against it, and if it is read in its favour. */
interface Readings {
  readonly surely: Formula;
  readonly possibly: Formula;
  /** Judged at the last event: false if the formula can hold at no event still to come. */
  readonly inTime: Formula;
}

const LAST = not(make('X', [TRUE]));

function inTimeOf(node: Formula, operands: readonly Readings[]): Formula {
  const parts = operands.map(({ inTime }) => inTime);
  if (node.op === 'and') return allOf(parts);
  if (node.op === 'or') return anyOf(parts);
  if (node.op === 'U' || node.op === 'X') return parts[parts.length - 1];
  if (node.op === 'here' || node.op === 'false') return FALSE;
  if (node.op === 'compare' && node.free.length) {
    return jumpTo(variableOf(node), make('defined', [], { name: node.right?.text }));
  }
  return node.op === 'not' && node.args[0].op === 'clock' ? node : TRUE;
}

/** That an until or a next runs off the end of the word with its demand still in reach. */
function runsOff({ op, strict, bound }: Formula, operands: readonly Readings[]): Formula {
  const pending = and(LAST, operands[operands.length - 1].inTime);
  if (op === 'X') return pending;
  const keep = operands[0].possibly;
  const untilDeadline = bound?.upper && { ...bound, lower: { value: ZERO }, lowerOpen: false };
  return or(strict ? pending : FALSE, make('U', [keep, and(keep, pending)], { strict, bound: untilDeadline }));
}

function readingsOf(node: Formula, operands: readonly Readings[]): Omit<Readings, 'inTime'> {
  const sure = operands.map(({ surely }) => surely);
  const possible = operands.map(({ possibly }) => possibly);
  if (node.test) {
    const { must, may } = chanceOfTest(node, sure, possible);
    return { surely: must, possibly: may };
  }
  if (node.op === 'not') return { surely: not(possible[0]), possibly: not(sure[0]) };
  if (node.op === 'iff' && sure.some((operand, i) => operand !== possible[i])) {
    const agree = (yes: Formula[], no: Formula[]): Formula => or(allOf(yes), allOf(no.map(not)));
    return { surely: agree(sure, possible), possibly: agree(possible, sure) };
  }
  const hope = node.op === 'U' || node.op === 'X' ? runsOff(node, operands) : FALSE;
  return { surely: rebuild(node, sure), possibly: or(rebuild(node, possible), hope) };
}

/** A formula of the core that fails where this one fails however the word goes on, by three-valued evaluation. */
export function possibly(core: Formula): Formula {
  return fold<Readings>(core, (node, operands) => {
    const readings = readingsOf(node, operands);
    const isFixed = (node.op === 'not' ? node.args[0] : node).op === 'at';
    return { ...readings, inTime: isFixed ? readings.possibly : inTimeOf(node, operands) };
  }).possibly;
}
