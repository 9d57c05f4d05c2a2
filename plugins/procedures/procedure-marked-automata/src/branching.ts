// The path quantifiers of hybrid CTL*, which keep the history.
import { isQuantifier } from '@tensekit/hybrid-truth';
import { finishSync, type Delegate, type Work } from '@tensekit/kernel';
import { buildBottomUp, StateSets, type Board, type Colours } from '@tensekit/refinement';
import { fold, isAtom, isConnective, memoise, type Formula } from '@tensekit/syntax';
import { FirstOrder } from './first-order';
import { NOW } from './linear';
import { bitOf, makeMarked, negated, NO, stepOf, unionOf, verdict, YES, type Marked } from './marked';
import { Sketch } from './sketch';

/** A path quantifier's automaton, the sketch of its operand, and the automaton of the paths that it asks for. */
export interface Quantified<C extends Colours> {
  readonly automaton: Marked<C>;
  readonly inner: Sketch<C>;
  readonly wanted: Marked;
}

function outermost(formula: Formula, isWanted: (node: Formula) => boolean): Formula[] {
  const nodes = new Set([formula]);
  for (const node of nodes) if (!isWanted(node)) for (const operand of node.args) nodes.add(operand);
  return [...nodes].filter(isWanted);
}

/**
 * `E`: follows the operand along the history under every guess about the future, and at the present asks whether
 * a guess that makes it true is viable. In a well-formed formula no variable names a later point.
 */
function somePath<C extends Colours>(model: Board<C>, sketch: Sketch<C>, operand: Marked): Marked<C> {
  const viable = model.viableTags(sketch.joint, sketch.machine());
  const { colouring, left: colourInSketch, right: guessSet } = model.join(sketch.joint, viable.colouring);
  const isViable = viable.sets.map((guesses) => new Set(guesses));
  const variables = unionOf(operand.variables, [NOW]);
  const [step, atNow] = [stepOf(operand, variables), bitOf(variables, NOW)];
  const colours = sketch.arena.coloursOf(operand.colouring);
  const width = operand.dfa.size - NO;
  const sets = new StateSets(model.limit, model.run);
  const start = sets.numberOf([sketch.outset * width + operand.meaning[0] - NO]);
  return makeMarked(model, colouring, variables, start, (set, colour, marks) => {
    const runs: number[] = [];
    for (const run of sets.members[set]) {
      for (const guess of sketch.after(Math.floor(run / width), colourInSketch[colour])) {
        const state = step((run % width) + NO, colours[guess], marks);
        if (state !== NO && isViable[guessSet[colour]].has(guess)) runs.push(guess * width + state - NO);
      }
    }
    return marks & atNow ? verdict(runs.some((run) => (run % width) + NO === YES)) : sets.numberOf(runs);
  });
}

/**
 * The sketch for a whole formula. Its leaves are the largest propositional parts, which `colouringOf` colours by
 * their truth, and the outermost path quantifiers. The model is not refined. Each quantifier is noted in `quantified`.
 */
export function* sketchOf<C extends Colours>(
  model: Board<C>,
  formula: Formula,
  colouringOf: (proposition: Formula) => C,
  checker: Pick<Delegate, 'print'>,
  quantified?: Map<Formula, Quantified<C>>,
): Work<Sketch<C>> {
  const propositions = new Set<Formula>();
  fold<boolean>(
    formula,
    (node, operands) =>
      (isAtom(node) || (isConnective(node) && operands.every(Boolean))) && Boolean(propositions.add(node)),
  );
  const isLeaf = (node: Formula): boolean => propositions.has(node) || isQuantifier(node);
  const leavesOf = memoise((scope) => outermost(scope, isLeaf));
  const logic = new FirstOrder(model);
  const sketch = (scope: Formula, leaves: Marked<C>[]): Work<Sketch<C>> =>
    Sketch.of(model, scope, new Map(leavesOf(scope).map((leaf, k) => [leaf, leaves[k]])), checker);

  function build(node: Formula, leaves: Marked<C>[]): Marked<C> {
    if (!isQuantifier(node)) return logic.coloured(colouringOf(node), NOW);
    const inner = finishSync(sketch(node.args[0], leaves));
    const wanted = node.op === 'E' ? inner.automaton : negated(inner.automaton);
    const some = somePath(model, inner, wanted);
    const automaton = node.op === 'E' ? some : logic.not(some);
    quantified?.set(node, { automaton, inner, wanted });
    return automaton;
  }

  const operandsOf = (node: Formula): Formula[] => (isQuantifier(node) ? leavesOf(node.args[0]) : []);
  return yield* sketch(formula, yield* buildBottomUp(model, { roots: leavesOf(formula), operandsOf, build }, checker));
}
