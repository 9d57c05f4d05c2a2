// Gabbay, "The Declarative Past and Imperative Future". His eliminations are one rule here: `Y f` and `a S b` are
// each one bit of memory, which every position sets, clears or keeps. Once the bit is known, a future formula can
// follow it by itself. Each until becomes at most six. The same holds with the tenses exchanged.
import { FALSE, memoise, TRUE, type Formula } from '@tensekit/syntax';
import { isBoolean, opposite, tenseOf, type Core, type Tense } from './core';

/** One bit that is carried from each position to the next, in the direction of `layer`. */
export interface Register {
  readonly layer: Tense;
  /** Its value at the next position, read at this one: `f` for `Y f`, and `a S b` for itself. */
  readonly source: Formula;
  readonly set: Formula;
  readonly clear: Formula;
}

/** The register that a node of the opposite tense reads. */
export function registerOf(core: Core, layer: Tense, leaf: Formula): Register {
  const { next, until } = opposite(layer);
  const source = leaf.op === next ? leaf.args[0] : leaf;
  if (source.op !== until) return { layer, source, set: source, clear: core.not(source) };
  const [hold, goal] = source.args;
  return { layer, source, set: goal, clear: core.not(core.or(hold, goal)) };
}

/** A formula where the register is clear, and where it is set. */
export type Cases = readonly [Formula, Formula];

type Tidy = (formula: Formula) => Formula;

/** Rewrites a formula, for each value that the register may have now, so that its outer layer does not read it. */
export function casesOf(core: Core, formula: Formula, register: Register, tidy: Tidy): Cases {
  const { layer, source, set, clear } = register;
  const other = opposite(layer);
  const cases: (node: Formula) => Cases = memoise((node) => {
    if (node.op === other.next && node.args[0] === source) return [FALSE, TRUE];
    if (node.op === other.until && node === source) return [set, core.not(clear)];
    if (tenseOf(node) === other || (!tenseOf(node) && !isBoolean(node))) return [node, node];
    const parts = node.args.map(cases);
    const [low, high] = [0, 1].map((value) =>
      core.rebuild(
        node,
        parts.map((part) => part[value]),
      ),
    );
    if (low === high || !tenseOf(node)) return [low, high];
    const [whenClear, whenSet] =
      node.op === layer.next
        ? nextCases(core, register, parts[0])
        : untilCases(core, register, parts[0], parts[1], tidy);
    return [tidy(whenClear), tidy(whenSet)];
  });
  return cases(formula);
}

function nextCases(core: Core, { layer, set, clear }: Register, operand: Cases): Cases {
  const [low, high] = operand.map((formula) => core.next(layer, formula));
  return [core.choose(set, high, low), core.choose(clear, low, high)];
}

function untilCases(core: Core, register: Register, hold: Cases, goal: Cases, tidy: Tidy): Cases {
  const { layer, set, clear } = register;
  const until = (a: Formula, b: Formula): Formula => tidy(core.until(layer, a, b));
  const both = (formula: (value: number) => Formula): Cases => [formula(0), formula(1)];

  if (set === FALSE || clear === FALSE) {
    // The bit changes at most once.
    const [final, change] = clear === FALSE ? [1, set] : [0, clear];
    const after = until(hold[final], goal[final]);
    const [a, b] = [hold[1 - final], goal[1 - final]];
    const before = until(core.and(a, core.not(change)), core.or(b, core.and(a, change, core.next(layer, after))));
    return both((value) => (value === final ? after : before));
  }

  const keep = tidy(core.not(core.or(set, clear)));
  if (keep === FALSE) {
    // Each position tells the bit of the next.
    const later = until(nextCases(core, register, hold)[0], nextCases(core, register, goal)[0]);
    return both((value) => core.or(goal[value], core.and(hold[value], later)));
  }

  // A stretch on which the bit stays the same meets the goal, breaks the hold first, or does neither.
  const wins = both((value) => until(core.and(hold[value], keep), goal[value]));
  const loses = both((value) => {
    const missed = core.not(goal[value]);
    return until(core.and(missed, keep), core.and(missed, core.not(hold[value])));
  });
  const opens = ([low, high]: Cases): Formula =>
    core.or(core.and(set, core.next(layer, high)), core.and(clear, core.next(layer, low)));
  const later = until(core.not(opens(loses)), opens(wins));
  return both((value) => core.or(wins[value], core.and(core.not(loses[value]), later)));
}
