import type { Place, Run } from '@tensekit/kernel';
import { formatTime, inInputUnit } from '@tensekit/models';
import {
  add,
  compareRationals,
  InputError,
  isAtom,
  multiply,
  rational,
  subtract,
  type Formula,
  type Rational,
} from '@tensekit/syntax';
import {
  landmarkFinder,
  searchOf,
  type Direction,
  type Flow,
  type Moment,
  type Point,
  type Stage,
} from '@tensekit/timed';
import type { Course } from './course';

const HALF = rational(1, 2);
/** Finding the next instant takes some searches, in exact arithmetic. */
const TICKS_PER_OFFSET = 256;

export function covers({ start, end }: Course, time: Rational): boolean {
  return compareRationals(time, start) >= 0 && (!end || compareRationals(end.to, time) >= (end.toOpen ? 1 : 0));
}

/**
 * Dense time as a flow. A formula's truth can change only at finitely many instants in any span, so the moments are
 * those instants, and one instant from each open interval between two of them.
 */
export function flowOf(course: Course, run: Run): Flow {
  const { scale } = course;
  const landmarksOf = landmarkFinder({ isLeaf: isAtom, constantOf: (duration) => inInputUnit(duration, scale), run });

  /** Where the operator's operands may change next, and where its clocks and limits are passed. */
  function candidates(
    { args }: Formula,
    { clocks }: Point,
    time: Rational,
    direction: Direction,
  ): (Rational | undefined)[] {
    const moved = [...args.flatMap((operand) => [...landmarksOf(operand)])].flatMap(([anchor, offsets]) =>
      offsets.map((offset) => {
        run.tick(TICKS_PER_OFFSET);
        const mark =
          typeof anchor === 'string' ? clocks.get(anchor) : course.changeBeyond(add(time, offset), direction);
        return mark && subtract(mark, offset);
      }),
    );
    return [course.changeBeyond(time, direction), ...moved];
  }

  function* onward(
    point: Point,
    direction: Direction,
    operator: Formula,
    limits: readonly Rational[],
  ): Generator<Stage> {
    if (searchOf(operator)?.step) {
      throw new InputError({ code: 'no-next-instant', message: `dense time has no ${operator.op}`, about: operator });
    }
    for (let time = point.moment.time; ;) {
      const now = time;
      const [next] = [...candidates(operator, point, now, direction), ...limits]
        .filter((other): other is Rational => other !== undefined && compareRationals(other, now) === direction)
        .sort((a, b) => direction * compareRationals(a, b));
      const between = next && multiply(add(now, next), HALF);
      if (!between || !covers(course, between)) return;
      yield { time: between, stretch: true };
      if (!covers(course, next)) return;
      yield { time: (time = next) };
    }
  }

  function place({ time }: Moment): Place {
    const text = formatTime(time, scale);
    return { label: `time ${text}`, time: text, ...(course.rowAt && { row: course.rowAt(time) }) };
  }

  return {
    scale,
    start: { time: course.start },
    loop: course.loop,
    atom: (atom, { time }) => course.holds(atom, time),
    sceneAt: ({ time }) => course.sceneAt?.(time),
    onward,
    place,
  };
}
