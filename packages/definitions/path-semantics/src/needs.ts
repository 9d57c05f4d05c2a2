// Which claims about other paths the value of a formula on one path rests on. A procedure asks in order to know which
// sub-witnesses to find, and the semantics in order to know which to follow.
import type { Run } from '@tensekit/kernel';
import { isConnective, subformulas, type Formula } from '@tensekit/syntax';
import { isQuantifier, searchOf } from './operators';
import { Trail, type Sequence } from './trail';

/** A path quantifier's value at an index, which the path itself does not show. */
export interface Need {
  readonly formula: Formula;
  readonly index: number;
  readonly holds: boolean;
  /** Whether one further path can show it. */
  readonly isExistential: boolean;
}

/** The subformulas that pass the test, or have a part that does. */
export function containing(formula: Formula, test: (node: Formula) => boolean): Set<Formula> {
  const nodes = new Set<Formula>();
  for (const node of subformulas(formula)) if (test(node) || node.args.some((arg) => nodes.has(arg))) nodes.add(node);
  return nodes;
}

/** The operands that give a connective its value. Where one is enough, it is one that `isPlain`, if there is such. */
export function decidingOperands(
  connective: Formula,
  holds: (formula: Formula) => boolean,
  isPlain: (formula: Formula) => boolean,
): readonly Formula[] {
  const { op, args } = connective;
  const value = holds(connective);
  if (!(op === 'and' ? !value : (op === 'or' || op === 'implies') && value)) return args;
  const decides = (arg: Formula, i: number): boolean => holds(arg) === (op === 'implies' ? i === 1 : value);
  return [args.find((arg, i) => isPlain(arg) && decides(arg, i)) ?? (args.find(decides) as Formula)];
}

/** Nothing if the formula lacks this value at the start. A quantifier that is not given is read along the sequence. */
export function needsAlong(sequence: Sequence, root: Formula, value: boolean, run: Run): Need[] | undefined {
  const trail = new Trail(sequence, root, run);
  if (trail.holds(root, 0) !== value) return undefined;
  const quantified = containing(root, isQuantifier);
  const isPlain = (node: Formula): boolean => ![node, ...node.args].some((part) => quantified.has(part));
  const claims = new Map<string, readonly [Formula, number]>();
  const claim = (node: Formula, at: number): unknown => isPlain(node) || claims.set(`${node.id} ${at}`, [node, at]);
  const searched = new Set<string>();

  function search(node: Formula, position: number, holds: boolean): void {
    const { keep, goal, past, strict } = searchOf(node);
    let at = strict ? trail.neighbour(position, past) : position;
    for (; at !== undefined && !searched.has(`${node.id} ${at}`); at = trail.neighbour(at, past)) {
      searched.add(`${node.id} ${at}`);
      const [isReached, isKept] = [trail.holds(goal, at), trail.holds(keep, at)];
      if (isReached || !holds) claim(goal, at);
      if (!isReached && isKept === holds) claim(keep, at);
      if (isReached || !isKept) return;
    }
  }

  const needs: Need[] = [];
  claim(root, 0);
  for (const [node, position] of claims.values()) {
    run.tick();
    const holdsHere = (part: Formula): boolean => trail.holds(part, position);
    const holds = holdsHere(node);
    const isExistential = holds === (node.op === 'E');
    if (isConnective(node)) for (const operand of decidingOperands(node, holdsHere, isPlain)) claim(operand, position);
    else if (!isQuantifier(node)) search(node, position, holds);
    else if (isExistential && holdsHere(node.args[0]) === holds) claim(node.args[0], position);
    else needs.push({ formula: node, index: trail.index(position), holds, isExistential });
  }
  return needs;
}
