import type { Reading } from '@tensekit/kernel';
import { allOf, and, anyOf, FALSE, fold, implies, isConnective, rebuild, TRUE, type Formula } from '@tensekit/syntax';

/** A formula that implies the original, and one that it implies, whatever the atom is. */
interface Bounds {
  readonly lower: Formula;
  readonly upper: Formula;
}

/** The operators that are known to be monotone in every operand. */
const MONOTONE =
  /^(?:[XFGURWYZOHSTAE]|WX|let|at|exists|forall|apply|[<[](?:[ABELDOG]i?|after|before|inside|around|concurrent|child|descendant|parent|ancestor|any)[>\]])$/;
/** The modalities of HS that stay inside the interval. */
const INWARD = /^.[BED].$/;
const SINGLE_PATH_SEMANTICS = new Set(['trace-based', 'finite']);

/** Whether an operator asks for some other path (true), for all of them (false), or stays on its own. */
function seeksPath(op: string, { semantics }: Reading): boolean | undefined {
  if (op === 'E' || op === 'A') return op === 'E';
  const leaves = /^[<[]/.test(op) && !INWARD.test(op) && !SINGLE_PATH_SEMANTICS.has(semantics);
  return leaves ? op.startsWith('<') : undefined;
}

function boundsOver(node: Formula, operands: readonly Bounds[]): Bounds {
  const [lowers, uppers] = [operands.map(({ lower }) => lower), operands.map(({ upper }) => upper)];
  const both = (lower: readonly Formula[], upper: readonly Formula[]): Bounds => ({
    lower: rebuild(node, lower),
    upper: rebuild(node, upper),
  });
  if (lowers.every((lower, index) => lower === uppers[index])) return both(lowers, uppers);
  if (node.op === 'not') return both(uppers, lowers);
  if (node.op === 'implies') return both([uppers[0], lowers[1]], [lowers[0], uppers[1]]);
  if (node.op === 'iff') {
    return {
      lower: and(implies(uppers[0], lowers[1]), implies(uppers[1], lowers[0])),
      upper: and(implies(lowers[0], uppers[1]), implies(lowers[1], uppers[0])),
    };
  }
  return isConnective(node) || MONOTONE.test(node.op) ? both(lowers, uppers) : { lower: FALSE, upper: TRUE };
}

/** A node's bounds where the atom, at the node's own position, is false and where it is true. */
type Cases = readonly [Bounds, Bounds];

const exactly = (formula: Formula): Bounds => ({ lower: formula, upper: formula });

const joined = (cases: Cases): Bounds => ({
  lower: allOf(cases.map(({ lower }) => lower)),
  upper: anyOf(cases.map(({ upper }) => upper)),
});

interface Estimate {
  readonly cases: Cases;
  /** Bounds without the atom. */
  readonly closed: Bounds;
  /** Bounds that keep the atom wherever only all paths, never some path, are asked for. */
  readonly open: Bounds;
}

/**
 * A formula that implies the question's, whatever the atom is: each occurrence becomes the constant that helps least,
 * except that occurrences at one position agree. With `keepsFree`, those stay that a model with a free atom judges
 * soundly: such a model has a path for every choice, which would help a search for some path.
 */
export function hardest(question: Reading & { readonly formula: Formula }, atom: Formula, keepsFree: boolean): Formula {
  const { closed, open } = fold<Estimate>(question.formula, (node, operands) => {
    if (node === atom)
      return { cases: [exactly(FALSE), exactly(TRUE)], closed: { lower: FALSE, upper: TRUE }, open: exactly(atom) };
    const over = (pick: (operand: Estimate) => Bounds): Bounds => boundsOver(node, operands.map(pick));
    const kept = over(({ open }) => open);
    if (isConnective(node)) {
      const cases: Cases = [over(({ cases }) => cases[0]), over(({ cases }) => cases[1])];
      const isMixed =
        operands.filter(({ cases }) => cases[0].lower !== cases[1].lower || cases[0].upper !== cases[1].upper).length >
        1;
      return { cases, closed: isMixed ? joined(cases) : over(({ closed }) => closed), open: kept };
    }
    const closed = over(({ closed }) => closed);
    const seeks = seeksPath(node.op, question);
    const open = {
      lower: seeks === true ? closed.lower : kept.lower,
      upper: seeks === false ? closed.upper : kept.upper,
    };
    return { cases: [closed, closed], closed, open };
  });
  return keepsFree ? open.lower : closed.lower;
}
