/** Chooses a disjunct for each disjunction, depth first, and gathers what the choices ask of finitely many times. */
import type { Run, Work } from '@tensekit/kernel';
import { realiseAtoms } from '@tensekit/models';
import { isAtom, type Formula } from '@tensekit/syntax';
import { Zone, type Range, type Ruler } from '@tensekit/timed';

/** The truth that is asked of some atoms at one time. */
export type Literals = ReadonlyMap<Formula, boolean>;

/** Times, each numbered after the one whose `F` asked for it, and what must hold at them. */
export interface Sketch {
  readonly zone: Zone;
  readonly literals: readonly Literals[];
}

interface Goal {
  readonly formula: Formula;
  readonly time: number;
  readonly clocks: ReadonlyMap<string, number>;
}

interface State extends Sketch {
  /** What is still to be taken apart. */
  readonly goals: readonly Goal[];
  /** The disjunctions that are still to be chosen from. */
  readonly choices: readonly Goal[];
}

function literalOf(formula: Formula): readonly [atom: Formula, holds: boolean] | undefined {
  if (formula.op === 'not') return [formula.args[0], false];
  return isAtom(formula) ? [formula, true] : undefined;
}

/** The literals of several times as those of one, unless they disagree. */
export function merged(parts: readonly Literals[]): Literals | undefined {
  const all = new Map<Formula, boolean>();
  for (const [atom, holds] of parts.flatMap((part) => [...part])) {
    if (all.get(atom) === !holds) return undefined;
    all.set(atom, holds);
  }
  return all;
}

/** The times in groups that the zone forces to be equal. */
export function coincident(zone: Zone): number[][] {
  const groups: number[][] = [];
  for (let time = 0; time < zone.size; time++) {
    const group = groups.find(([first]) => zone.distance(first, time) === 0n);
    if (group) group.push(time);
    else groups.push([time]);
  }
  return groups;
}

export class Search {
  /**
   * Under the pointwise semantics, where `dense` is false, each `F` gets an event of its own, which may share its time
   * with others. So it is the same whether an `F` is strict, and the labels of two times never clash.
   */
  constructor(
    private readonly ruler: Ruler,
    private readonly dense: boolean,
    private readonly run: Run,
  ) {}

  /** For a formula in existential form. */
  *find(formula: Formula): Work<Sketch | undefined> {
    const goals = [{ formula, time: 0, clocks: new Map<string, number>() }];
    const pending: State[] = [{ zone: Zone.ORIGIN, literals: [new Map()], goals, choices: [] }];
    for (let open = pending.pop(); open; open = pending.pop()) {
      const state = this.expanded(open);
      if (!state || !this.isRealisable(state)) continue;
      const options = this.optionsOf(state);
      if (!options.length) return state;
      pending.push(...this.branches(state, options));
      yield;
    }
    return undefined;
  }

  /** Takes apart all that leaves no choice. */
  private expanded(state: State): State | undefined {
    let zone: Zone | undefined = state.zone;
    const [goals, choices, literals] = [[...state.goals], [...state.choices], [...state.literals]];
    const own = new Map<number, Map<Formula, boolean>>();
    for (let goal = goals.pop(); goal && zone; goal = goals.pop()) {
      const { formula, time, clocks } = goal;
      const { op, args } = formula;
      const literal = literalOf(formula);
      this.run.tick(zone.size);
      if (this.settled(goal, { zone, literals }) === false) return undefined;
      if (literal) own.set(time, (literals[time] = (own.get(time) ?? new Map(literals[time])).set(...literal)));
      else if (op === 'or') choices.push(goal);
      else if (op === 'and') for (const part of args.toReversed()) goals.push({ ...goal, formula: part });
      else if (op === 'let')
        goals.push({ formula: args[0], time, clocks: new Map(clocks).set(formula.binds ?? '', time) });
      else if (op === 'clock') zone = zone.narrowed(clocks.get(formula.free[0]) ?? 0, time, this.rangeOf(formula));
      else if (op === 'F') {
        this.run.reserve(8 * zone.size ** 2);
        goals.push({ formula: args[0], time: zone.size, clocks });
        literals.push(new Map());
        zone = zone.extended().narrowed(time, zone.size, this.rangeOf(formula));
      }
    }
    return zone && { zone, literals, goals, choices };
  }

  private rangeOf(formula: Formula): Range {
    return this.ruler.rangeOf(this.dense ? formula : { ...formula, strict: false });
  }

  /** Undefined unless the goal is a constant or a literal that is settled, or a constraint that cannot be met. */
  private settled({ formula, time, clocks }: Goal, { zone, literals }: Sketch): boolean | undefined {
    if (formula.op === 'true' || formula.op === 'false') return formula.op === 'true';
    if (formula.op === 'clock')
      return zone.admits(clocks.get(formula.free[0]) ?? 0, time, this.rangeOf(formula)) && undefined;
    const literal = literalOf(formula);
    const known = literal && literals[time].get(literal[0]);
    return known === undefined ? undefined : known === literal?.[1];
  }

  /**
   * In dense time two times with clashing labels must differ. A convex set is no finite union of its hyperplanes, so
   * all such pairs can differ at once, unless the zone forces one of them to be equal.
   */
  private isRealisable({ zone, literals }: Sketch): boolean {
    this.run.tick(zone.size ** 2);
    const events = this.dense ? coincident(zone).map((group) => merged(group.map((time) => literals[time]))) : literals;
    return events.every(
      (event) => event && ([...event.keys()].every(({ op }) => op === 'atom') || realiseAtoms(event, this.run)),
    );
  }

  /** Each disjunction that is not met yet, with its operands that may still hold; those with the fewest come first. */
  private optionsOf(state: State): (readonly [choice: Goal, live: Goal[]])[] {
    const options = state.choices.flatMap((choice) => {
      const parts = choice.formula.args.map((formula) => ({ ...choice, formula }));
      const values = parts.map((part) => this.settled(part, state));
      this.run.tick(parts.length);
      return values.includes(true) ? [] : [[choice, parts.filter((_, k) => values[k] !== false)] as const];
    });
    return options.sort((a, b) => a[1].length - b[1].length);
  }

  /** The states to try next, the last first. Disjunctions with one operand left are all taken at once. */
  private branches(state: State, options: readonly (readonly [Goal, Goal[]])[]): State[] {
    const [[, live]] = options;
    const taken = live.length === 1 ? options.filter(([, parts]) => parts.length === 1) : options.slice(0, 1);
    const choices = options.slice(taken.length).map(([choice]) => choice);
    if (live.length === 1) return [{ ...state, choices, goals: taken.map(([, [part]]) => part) }];
    return live.map((part) => ({ ...state, choices, goals: [part] })).reverse();
  }
}
