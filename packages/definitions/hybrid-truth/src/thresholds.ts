// How far along a lasso a search must go.
//
// Take two placings of the present and the variables with the same order and the same places in the loop. A formula
// cannot tell them apart if, for each two of these points, their distance is the same in both or in both at least the
// pair's threshold. The loop's start counts as a point. An operator brings in a new point, and a gap that may have
// to hold it must then be wide enough for the thresholds on both sides, and one round more.
import { fold, isAtom, isConnective, type Formula } from '@tensekit/syntax';

const LOOP = ' loop';
const NOW = ' now';
const THEN = ' then';
const BETWEEN = ' between';

/** In rounds of the loop, by two points. A pair that is absent has 1. */
type Thresholds = readonly (readonly [string, string, number])[];

/** The same points under new names; of several thresholds for one pair, the largest. */
function renamed(thresholds: Thresholds, from: string, to: string): Thresholds {
  const largest = new Map<string, readonly [string, string, number]>();
  for (const [first, second, rounds] of thresholds) {
    const [a, b] = [first, second].map((point) => (point === from ? to : point)).sort();
    if (a !== b && rounds > (largest.get(`${a},${b}`)?.[2] ?? 0)) largest.set(`${a},${b}`, [a, b, rounds]);
  }
  return [...largest.values()];
}

function between(thresholds: Thresholds, a: string, b: string): number {
  return Math.max(
    1,
    ...thresholds.filter(([x, y]) => (x === a && y === b) || (x === b && y === a)).map(([, , rounds]) => rounds),
  );
}

/** What is left for the other points when `point` is quantified. */
function without(thresholds: Thresholds, point: string, others: readonly string[]): Thresholds {
  return others.flatMap((a, i) =>
    others
      .slice(i + 1)
      .map(
        (b) =>
          [
            a,
            b,
            Math.max(between(thresholds, a, b), between(thresholds, a, point) + between(thresholds, point, b) + 1),
          ] as const,
      ),
  );
}

function temporal({ free }: Formula, operands: Thresholds[]): Thresholds {
  const points = [LOOP, NOW, ...free];
  const all = operands.flat();
  const onTheWay = operands.length > 1 ? without(renamed(all, NOW, BETWEEN), BETWEEN, [...points, THEN]) : [];
  return without([...renamed(all, NOW, THEN), ...onTheWay], THEN, points);
}

/**
 * For each subformula, so many rounds after the loop's start and the last of its variables its truth repeats with the
 * loop. It is `Infinity` above a path quantifier whose truth is not that of the state alone.
 */
export function roundsToRepeat(
  formula: Formula,
  isOfState: (quantifier: Formula) => boolean,
): ReadonlyMap<Formula, number> {
  const rounds = new Map<Formula, number>();
  function thresholdsOf(node: Formula, operands: Thresholds[]): Thresholds {
    if (isAtom(node) || node.op === 'here') return [];
    if (isConnective(node)) return renamed(operands.flat(), NOW, NOW);
    if (node.op === 'let') return renamed(operands[0], node.binds ?? '', NOW);
    if (node.op === 'A' || node.op === 'E') return isOfState(node) ? [] : [[LOOP, NOW, Infinity]];
    return temporal(node, operands);
  }
  fold<Thresholds>(formula, (node, operands) => {
    const thresholds = thresholdsOf(node, operands);
    rounds.set(node, Math.max(...[LOOP, ...node.free].map((point) => between(thresholds, NOW, point))));
    return thresholds;
  });
  return rounds;
}
