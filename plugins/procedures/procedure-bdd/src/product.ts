import type { Bdd } from '@tensekit/bdd';
import { functionsOf, type BddModel } from '@tensekit/bdd-model';
import type { Work } from '@tensekit/kernel';
import { Aig, FALSE_BIT, nodeOf, TRUE_BIT, type Observation } from '@tensekit/symbolic';
import { FALSE, isPropositional, memoise, TRUE, type Formula } from '@tensekit/syntax';
import { testerOf } from '@tensekit/testers';
import type { Meaning, Subject } from './subject';

/** Where a finite track shows a formula: at a state or, if the condition reads the step, just after one. */
export interface Ending {
  readonly holds: Bdd;
  readonly onStep: boolean;
}

/** A model beside the tester of a path formula. */
export interface Product {
  readonly model: BddModel;
  /** The values of the tester's bits at the start of a path. */
  readonly start: Bdd;
  /** Absent if only an infinite path shows the formula. */
  readonly ending?: Ending;
}

/** Its paths start in the states of `from`. */
export function* productOf(
  { problem, session, model }: Subject,
  formula: Formula,
  meaning: Meaning,
  from: Bdd = model.initial,
): Work<Product> {
  const graph = new Aig();
  const leaves = new Map<number, Formula>();
  const observe = memoise((leaf): Observation => {
    if (leaf === TRUE || leaf === FALSE) return { literal: leaf === TRUE ? TRUE_BIT : FALSE_BIT, onStep: false };
    const literal = graph.variable();
    leaves.set(nodeOf(literal), leaf);
    return { literal, onStep: isPropositional(leaf) && problem.observe(leaf).onStep };
  });
  const { latches, inputs, initial, steps, justice, ends } = testerOf(
    graph,
    formula,
    problem.semantics === 'finite',
    observe,
  );

  const bits = model.nextBits(latches.length);
  const variables = new Map<number, Bdd>();
  for (const [node, leaf] of leaves) variables.set(node, yield* meaning(leaf));
  latches.forEach(({ now, next }, i) => {
    variables.set(nodeOf(now), session.variable(bits[i]));
    if (inputs.includes(next)) variables.set(nodeOf(next), session.variable(bits[i] + 1));
  });
  const build = (literals: readonly number[]): Work<Bdd[]> =>
    functionsOf(session, graph, literals, (node) => variables.get(node) as Bdd);

  const conditions = yield* build(steps.map(({ literal }) => literal));
  for (const [i, next] of (yield* build(latches.map((latch) => latch.next))).entries())
    conditions.push(yield* session.iff(session.variable(bits[i] + 1), next));
  const [start, holds] = yield* build([graph.all(initial.map(({ literal }) => literal)), ends?.literal ?? FALSE_BIT]);
  const ending = ends && { holds, onStep: ends.onStep };
  if (bits.length === 0) return { model, start, ending };
  const extension = {
    bits,
    initial: yield* session.and(from, start),
    steps: conditions,
    justice: yield* build(justice),
  };
  return { model: yield* model.extended(session, extension), start, ending };
}
