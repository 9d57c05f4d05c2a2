// Sub-witnesses for CTL*, as in Clarke, Jha, Lu and Veith, "Tree-like counterexamples in model checking".
import { isStop, type Run, type Work } from '@tensekit/kernel';
import type { Branch, Support } from '@tensekit/models';
import { needsAlong } from '@tensekit/path-semantics';
import { atomsOf, FALSE, not, subformulas, TRUE, type Formula } from '@tensekit/syntax';

/** The rest are left as claims. Each costs a search. */
const MAX_BRANCHES = 100;

interface Supportable<P> {
  readonly states: readonly unknown[];
  readonly loop?: number;
  readonly support?: Support<P>;
}

/** A model whose states are labelled, and whose paths have the form `P`. */
export interface Labelled<P> {
  /** The quantified subformulas that have labels. Those inside one of them have labels too. */
  readonly quantifiers: readonly Formula[];
  /** For each index, 1 if the atom or the quantified formula holds there. */
  marksAlong(path: P, formula: Formula): Work<number[]>;
  /** A path that counts, from the state at an index of another, on which a path formula holds. */
  pathFrom(path: P, index: number, formula: Formula): Work<P | undefined>;
}

/** A counterexample to a formula, with its labels, and a branch for each existential claim that it rests on. */
export function supported<P extends Supportable<P>>(
  counterexample: P,
  root: Formula,
  model: Labelled<P>,
  run: Run,
): Work<P> {
  const parts = subformulas(root);
  let left = MAX_BRANCHES;

  function* support(path: P, formula: Formula, value: boolean): Work<P> {
    const marks = new Map<Formula, number[]>();
    for (const node of [...atomsOf(formula), ...model.quantifiers])
      marks.set(node, yield* model.marksAlong(path, node));
    const given = (node: Formula): ((index: number) => boolean) | undefined => {
      if (node === TRUE || node === FALSE) return () => node === TRUE;
      const truth = marks.get(node);
      return truth && ((index) => truth[index] === 1);
    };
    const needs = needsAlong({ length: path.states.length, loop: path.loop, given }, formula, value, run) ?? [];
    const branches: Branch<P>[] = [];
    for (const { formula: quantifier, index, holds, isExistential } of needs) {
      if (!isExistential || left-- <= 0) continue;
      const [operand] = quantifier.args;
      const branch = yield* model.pathFrom(path, index, holds ? operand : not(operand));
      if (branch)
        branches.push({
          part: parts.indexOf(quantifier),
          from: index,
          to: index,
          path: yield* support(branch, operand, holds),
        });
    }
    const labels = model.quantifiers.map((node) => ({ part: parts.indexOf(node), marks: marks.get(node) ?? [] }));
    return { ...path, support: { labels, branches } };
  }

  return unlessStopped(support(counterexample, root, false), counterexample);
}

/** Support only adds to a verdict, which must stand if a budget ends the search for it. */
export function* unlessStopped<T>(work: Work<T>, otherwise: T): Work<T> {
  try {
    return yield* work;
  } catch (error) {
    if (isStop(error)) return otherwise;
    throw error;
  }
}
