/** Steps 1 and 2: a formula as a disjunction of systems of difference constraints, with a time for each `F`. */
import type { Run } from '@tensekit/kernel';
import { allOf, and, anyOf, FALSE, TRUE, type Formula } from '@tensekit/syntax';
import { Zone, type Ruler } from '@tensekit/timed';

/** It holds if there are times in the zone, the first being now, at each of which its label holds. */
export interface System {
  readonly zone: Zone;
  /** Closed formulas of MTL. */
  readonly labels: readonly Formula[];
}

/** A formula that must hold at one of a system's times. Goals are kept as a linked list. */
interface Goal {
  readonly formula: Formula;
  readonly time: number;
  readonly clocks: ReadonlyMap<string, number>;
  readonly rest?: Goal;
}

interface Draft extends System {
  readonly goal?: Goal;
}

export const labelled = ({ zone, labels }: System, time: number, label: Formula): System => ({
  zone,
  labels: labels.with(time, and(labels[time], label)),
});

/** The operands, with the closed ones joined as one, so that they cause no case of their own. */
function grouped({ op, args }: Formula): Formula[] {
  const closed = args.filter(({ free }) => !free.length);
  return [...(closed.length ? [(op === 'or' ? anyOf : allOf)(closed)] : []), ...args.filter(({ free }) => free.length)];
}

/** The ways to meet the draft's next goal. */
function refine({ zone, labels }: System, goal: Goal, ruler: Ruler): Draft[] {
  const { formula, time, clocks, rest } = goal;
  const [operand] = formula.args;
  const drafts = (narrowed: Zone | undefined, next: Goal | undefined, all: readonly Formula[] = labels): Draft[] =>
    narrowed ? [{ zone: narrowed, labels: all, goal: next }] : [];
  if (!formula.free.length)
    return formula === FALSE ? [] : [{ ...labelled({ zone, labels }, time, formula), goal: rest }];
  switch (formula.op) {
    case 'and':
      return drafts(
        zone,
        grouped(formula).reduceRight<Goal | undefined>(
          (later, part) => ({ ...goal, formula: part, rest: later }),
          rest,
        ),
      );
    case 'or':
      return grouped(formula).flatMap((part) => drafts(zone, { ...goal, formula: part }));
    case 'let':
      return drafts(zone, { ...goal, formula: operand, clocks: new Map(clocks).set(formula.binds ?? '', time) });
    case 'clock':
      return drafts(zone.narrowed(clocks.get(formula.free[0]) ?? 0, time, ruler.rangeOf(formula)), rest);
    default: {
      const later = zone.extended().narrowed(time, zone.size, ruler.rangeOf(formula));
      return drafts(later, { ...goal, formula: operand, time: zone.size }, [...labels, TRUE]);
    }
  }
}

/** The systems of a closed `let` in existential form, whose closed parts are in MTL already. */
export function* systemsOf({ args, binds = '' }: Formula, ruler: Ruler, run: Run): Generator<System> {
  const goal = { formula: args[0], time: 0, clocks: new Map([[binds, 0]]) };
  const pending: Draft[] = [{ zone: Zone.ORIGIN, labels: [TRUE], goal }];
  for (let draft = pending.pop(); draft; draft = pending.pop()) {
    run.tick(draft.zone.size ** 2);
    if (draft.goal) pending.push(...refine(draft, draft.goal, ruler).reverse());
    else yield draft;
  }
}
