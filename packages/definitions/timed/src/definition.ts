/** The definition of truth for MTL and TPTL, by recursion on the formula. A `Flow` supplies the moments. */
import type { Run } from '@tensekit/kernel';
import { inInputUnit } from '@tensekit/models';
import {
  ZERO,
  add,
  compareRationals,
  evaluateConnective,
  isConnective,
  memoise,
  multiply,
  rational,
  relationHolds,
  subtract,
  type Duration,
  type Formula,
  type Rational,
} from '@tensekit/syntax';
import { holdsIn, persistenceOf, type Scene } from '@tensekit/terms';
import { deadlineFinder } from './deadlines';
import type { Flow, Moment, Point, Stage } from './flow';
import { constraintOf, searchOf, type Search } from './operators';
import { settlingRounds } from './rounds';

/** How the search of a temporal operator ended. */
export interface Finding {
  /** It met its goal; `keep` gave way; its time ran out; the input ended; or the loop had nothing new. */
  readonly end: 'found' | 'blocked' | 'late' | 'ended' | 'repeats';
  /** Of `found` and `blocked`, where. */
  readonly at?: Moment;
  /** When its time runs out, if it ever does. */
  readonly deadline?: Rational;
  /** The last moment at which the goal was looked for in vain. */
  readonly tried?: Moment;
}

/** The times at which a search may meet its goal. */
interface Window {
  readonly limits: readonly Rational[];
  readonly deadline?: Rational;
  admits(time: Rational): boolean;
}

const MAX_REMEMBERED = 1_000_000;
/** Exact arithmetic makes one step here cost as much as many in a sweep. */
const TICKS_PER_STEP = 48;

const textOf = ({ n, d }: Rational): string => `${n}/${d}`;

export class Definition {
  readonly start: Point;
  private readonly values = new Map<string, boolean>();
  private readonly given = new Map<string, Finding>();
  private readonly deadlinesAhead = deadlineFinder(1);
  private readonly deadlinesBehind = deadlineFinder(-1);
  private readonly settling = memoise((formula) => {
    const { loop, scale } = this.flow;
    return settlingRounds(formula, loop && { length: loop.period, scale });
  });

  constructor(
    readonly flow: Flow,
    private readonly run: Run,
  ) {
    this.start = { moment: flow.start, clocks: new Map() };
  }

  holds(formula: Formula, point: Point): boolean {
    this.run.tick(TICKS_PER_STEP);
    if (!formula.args.length) return this.compute(formula, point);
    const key = this.keyOf(formula, point);
    const value = this.values.get(key) ?? this.compute(formula, point);
    if (this.values.size >= MAX_REMEMBERED) this.values.clear();
    this.values.set(key, value);
    return value;
  }

  /** Whether `formula` is `G φ`, and `φ` fails at a moment that it covers. If so, its search will go straight there. */
  breaksAt(formula: Formula, moment: Moment): boolean {
    const search = searchOf(formula);
    if (formula.op !== 'G' || !search) return false;
    const { start } = this;
    const order = moment.event ?? compareRationals(moment.time, start.moment.time);
    const covered = order >= (formula.strict ? 1 : 0) && this.windowOf(formula, search, start).admits(moment.time);
    if (!covered || this.holds(search.goal, { ...start, moment })) return false;
    this.given.set(this.keyOf(formula, start), { end: 'found', at: moment });
    return true;
  }

  /** The point at which a binder's body is judged. */
  bind({ binds = '' }: Formula, { moment, clocks }: Point): Point {
    return { moment, clocks: new Map(clocks).set(binds, moment.time) };
  }

  /** What terms read at a point, if the flow has rows. */
  sceneAt({ moment, clocks }: Point): Scene | undefined {
    return this.flow.sceneAt?.(moment, (filter, there) => this.holds(filter, { moment: there, clocks }));
  }

  /** The time now minus the time at the clock. */
  elapsed(clock: string, { moment, clocks }: Point): Rational {
    return subtract(moment.time, clocks.get(clock) ?? ZERO);
  }

  find(formula: Formula, search: Search, point: Point): Finding {
    const known = this.given.get(this.keyOf(formula, point));
    if (known) return known;
    const { direction, sought, goal, keep, step } = search;
    const { limits, deadline, admits } = this.windowOf(formula, search, point);
    const patience = direction > 0 ? this.patience(formula, point, limits[0]) : undefined;
    let tried: Moment | undefined;
    for (const stage of this.stages(formula, search, point, limits)) {
      const there = { moment: stage, clocks: point.clocks };
      const kept = (): boolean => !keep || this.holds(keep, there) === sought;
      if (deadline && compareRationals(stage.time, deadline) === direction) return { end: 'late', deadline, tried };
      if (admits(stage.time)) {
        // Inside a stretch, `keep` is needed at the instants just before the witness, which are like it.
        if (this.holds(goal, there) === sought) {
          if (!stage.stretch || kept()) return { end: 'found', at: stage, tried };
        } else tried = stage;
      }
      if (step || !kept()) return { end: 'blocked', at: stage, tried };
      if (patience && compareRationals(stage.time, patience) > 0) return { end: 'repeats', tried };
      this.run.tick(TICKS_PER_STEP);
    }
    return { end: 'ended', deadline, tried };
  }

  private compute(formula: Formula, point: Point): boolean {
    if (isConnective(formula)) return evaluateConnective(formula, (operand) => this.holds(operand, point));
    if (formula.op === 'let') return this.holds(formula.args[0], this.bind(formula, point));
    const constraint = constraintOf(formula);
    if (constraint) {
      const { clock, relation, duration } = constraint;
      return relationHolds(
        relation,
        compareRationals(this.elapsed(clock, point), inInputUnit(duration, this.flow.scale)),
      );
    }
    const scene = formula.test && formula.args.length ? this.sceneAt(point) : undefined;
    if (scene) return holdsIn(formula, scene, this.run);
    const search = searchOf(formula);
    if (!search) return this.flow.atom(formula, point.moment);
    const found = this.find(formula, search, point).end === 'found';
    if (formula.op === 'W') return found || this.holds(persistenceOf(formula), point);
    return found === search.sought;
  }

  /** The moments that a search goes through, if nothing stops it. */
  *stages(formula: Formula, { step, direction }: Search, point: Point, limits: readonly Rational[]): Generator<Stage> {
    if (!formula.strict && !step) yield { time: point.moment.time, event: point.moment.event };
    yield* this.flow.onward(point, direction, formula, limits);
  }

  windowOf({ bound }: Formula, { direction, goal, sought }: Search, { moment, clocks }: Point): Window {
    const away = (from: Rational, duration: Duration, sign: number): Rational =>
      add(from, multiply(rational(sign), inInputUnit(duration, this.flow.scale)));
    const near = bound ? away(moment.time, bound.lower, direction) : moment.time;
    const far = bound?.upper && away(moment.time, bound.upper, direction);
    const byClocks = (direction > 0 ? this.deadlinesAhead : this.deadlinesBehind)(goal, sought);
    const ends = [
      ...(far ? [far] : []),
      ...byClocks.map(({ clock, duration }) => away(clocks.get(clock) ?? ZERO, duration, 1)),
    ];
    return {
      limits: [near, ...ends],
      deadline: ends.sort((a, b) => direction * compareRationals(a, b))[0],
      admits: (time) =>
        direction * compareRationals(time, near) >= (bound?.lowerOpen ? 1 : 0) &&
        (!far || direction * compareRationals(far, time) >= (bound.upperOpen ? 1 : 0)),
    };
  }

  /** On a lasso, a time by which a search from `near` on has seen a whole round of its operands' repeating truth. */
  private patience(formula: Formula, { clocks }: Point, near: Rational): Rational | undefined {
    const { loop } = this.flow;
    if (!loop) return undefined;
    const later = (a: Rational, b: Rational): Rational => (compareRationals(a, b) > 0 ? a : b);
    const rounds = (count: number): Rational => multiply(rational(count), loop.period);
    const lastMark = formula.free.map((clock) => clocks.get(clock) ?? ZERO).reduce(later, loop.start);
    return add(later(near, add(lastMark, rounds(this.settling(formula) + 1))), rounds(2));
  }

  private keyOf({ id, free }: Formula, { moment, clocks }: Point): string {
    return `${id} ${moment.event ?? textOf(moment.time)} ${free.map((clock) => textOf(clocks.get(clock) ?? ZERO)).join()}`;
  }
}
