// The path quantifiers of hybrid CTL*, which keep the history.
import { finishSync, type Delegate, type Work } from '@tensekit/kernel';
import { Arena, buildBottomUp, StateSets, Table, type Colouring, type SetColouring } from '@tensekit/refinement';
import { fold, isAtom, isConnective, memoise, type Formula } from '@tensekit/syntax';
import { FirstOrder } from './first-order';
import { NOW } from './linear';
import { bitOf, makeMarked, NO, stepOf, unionOf, verdict, YES, type Marked } from './marked';
import { Sketch } from './sketch';

const isQuantifier = ({ op }: Formula): boolean => op === 'A' || op === 'E';

function outermost(formula: Formula, isWanted: (node: Formula) => boolean): Formula[] {
  const nodes = new Set([formula]);
  for (const node of nodes) if (!isWanted(node)) for (const operand of node.args) nodes.add(operand);
  return [...nodes].filter(isWanted);
}

/** For each state of the model, the guesses of the sketch that some path from it makes come true. */
function viableGuesses(model: Arena, sketch: Sketch): SetColouring {
  const product = new Arena(model.stage, model.options, model.run);
  const guesses = product.refine(sketch.along(model.coloursOf(sketch.joint), () => true));
  const sets = new StateSets(model.limit, model.run);
  const including = new Table((set, guess) => sets.numberOf([...sets.members[set], guess]));
  const setOf = new Int32Array(model.stage.graph.size);
  guesses.forEach((guess, pair) => {
    const state = product.rootOf(pair);
    setOf[state] = including.get(setOf[state], guess);
  });
  return { colouring: model.colouring(sets.members.length, setOf), sets: sets.members };
}

/**
 * `E`: follows the operand along the history under every guess about the future, and at the present asks whether
 * a guess that makes it true is viable. In a well-formed formula no variable names a later point.
 */
function somePath(model: Arena, sketch: Sketch, operand: Marked): Marked {
  const viable = viableGuesses(model, sketch);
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
 * their truth, and the outermost path quantifiers. The model is not refined.
 */
export function* sketchOf(
  model: Arena,
  formula: Formula,
  colouringOf: (proposition: Formula) => Colouring,
  checker: Delegate,
): Work<Sketch> {
  const propositions = new Set<Formula>();
  fold<boolean>(
    formula,
    (node, operands) =>
      (isAtom(node) || (isConnective(node) && operands.every(Boolean))) && Boolean(propositions.add(node)),
  );
  const isLeaf = (node: Formula): boolean => propositions.has(node) || isQuantifier(node);
  const leavesOf = memoise((scope) => outermost(scope, isLeaf));
  const logic = new FirstOrder(model);
  const sketch = (scope: Formula, leaves: Marked[]): Work<Sketch> =>
    Sketch.of(model, scope, new Map(leavesOf(scope).map((leaf, k) => [leaf, leaves[k]])), checker);

  function build(node: Formula, leaves: Marked[]): Marked {
    if (!isQuantifier(node)) return logic.coloured(colouringOf(node), NOW);
    const inner = finishSync(sketch(node.args[0], leaves));
    return node.op === 'E'
      ? somePath(model, inner, inner.automaton)
      : logic.not(somePath(model, inner, logic.not(inner.automaton)));
  }

  const operandsOf = (node: Formula): Formula[] => (isQuantifier(node) ? leavesOf(node.args[0]) : []);
  return yield* sketch(formula, yield* buildBottomUp(model, { roots: leavesOf(formula), operandsOf, build }, checker));
}
