/*
 * Alberto Molinari's thesis on HS model checking, Sections 2.3 and 3.1.
 *
 * Tracks with the same BE_k-descriptor satisfy the same formulas that nest B and E at most k deep (Theorem 3.2),
 * and there are finitely many descriptors. So the formula is evaluated on the graph of descriptors (Definition 3.6)
 * as on any finite modal structure. The graph is built as it is visited, and each subformula sees descriptors
 * pruned to the branches that it can follow. Descriptors whose internal states differ, but give the same labels
 * at each node, correspond (Definition 3.5), so the first that is met stands for the others.
 *
 * Cost: non-elementary; each nested B or E can add an exponential.
 */
import {
  answer,
  breadthFirst,
  call,
  Findings,
  judgeConnective,
  liesWithin,
  Memo,
  nodesOf,
  Search,
  toBasic,
  type Call,
  type Problem,
  type Track,
} from '@tensekit/hs-tracks';
import type { Run } from '@tensekit/kernel';
import { atomsOf, fold, isAtom, type Formula } from '@tensekit/syntax';
import { ElementsByLabels } from './elements-by-labels';
import { Forest, type Tree } from './forest';
import { Shapes, type Shape } from './shapes';

/** A shortest initial track that does not satisfy the formula; or the given track, if it does not. */
export function* refuteByDescriptors({ structure, formula, track }: Problem, run: Run): Call<Track | undefined> {
  const basic = toBasic(formula, 'B', run);
  const marks = atomsOf(basic).map((atom) => structure.statesWith(atom));
  const forest = new Forest(structure, run, new ElementsByLabels(marks, run));
  const evaluator = new Evaluator(forest, shapesNeeded(basic, run));
  const shape = evaluator.shapeOf(basic);
  if (track) return (yield* evaluator.holds(basic, forest.ofTrack(track, shape))) ? undefined : track;

  const shortest = structure.initial.flatMap((state) => forest.leaving(state, shape));
  let failing: Track | undefined;
  for (const route of breadthFirst(shortest, forest.rightExtensions)) {
    run.progress('checking', forest.size, 'descriptors');
    if (yield* evaluator.holds(basic, route.node)) continue;
    failing = trackThrough(nodesOf(route).reverse());
    break;
  }
  run.statistic('descriptors', forest.size);
  return failing;
}

/** The track whose prefixes have these descriptors in turn. */
export const trackThrough = (prefixes: readonly Tree[]): Track => [
  prefixes[0].element.first,
  ...prefixes.map(({ element }) => element.last),
];

/** For each subformula, the shape of the descriptors that settle it. */
function shapesNeeded(formula: Formula, run: Run): (subformula: Formula) => Shape {
  const shapes = new Shapes(run);
  const needed = new Map<Formula, Shape>();
  const shapeOf = ({ op }: Formula, operands: Shape[]): Shape => {
    if (op === '<A>' || op === '<Ai>') return shapes.leaf;
    if (op === '<B>' || op === '<E>') return shapes.above(op === '<B>' ? 'B' : 'E', operands[0]);
    return operands.reduce((a, b) => shapes.union(a, b), shapes.leaf);
  };
  fold<Shape>(formula, (node, operands) => {
    const shape = shapeOf(node, operands);
    needed.set(node, shape);
    return shape;
  });
  return (subformula) => needed.get(subformula) ?? shapes.leaf;
}

class Evaluator {
  private readonly values = new Findings<Tree, boolean>();
  private readonly searches = new Memo<Formula, Search<Tree>>();

  constructor(
    private readonly forest: Forest,
    readonly shapeOf: (formula: Formula) => Shape,
  ) {}

  holds(formula: Formula, descriptor: Tree): Call<boolean> {
    const tree = this.forest.prune(descriptor, this.shapeOf(formula));
    return this.values.obtain(formula, tree, () => this.judge(formula, tree));
  }

  private judge(formula: Formula, tree: Tree): Call<boolean> {
    const { forest } = this;
    const { rightExtensions, leftExtensions } = forest;
    const [operand] = formula.args;
    if (isAtom(formula)) return answer(liesWithin(tree.element, forest.structure.statesWith(formula)));
    switch (formula.op) {
      case '<A>':
        return this.reaches(formula, forest.leaving(tree.element.last, this.shapeOf(operand)), rightExtensions);
      case '<Ai>':
        return this.reaches(formula, forest.entering(tree.element.first, this.shapeOf(operand)), leftExtensions);
      case '<Bi>':
        return this.reaches(formula, rightExtensions(tree), rightExtensions);
      case '<Ei>':
        return this.reaches(formula, leftExtensions(tree), leftExtensions);
      case '<B>':
        return this.holdsOnSome(operand, tree.B);
      case '<E>':
        return this.holdsOnSome(operand, tree.E);
      default:
        return judgeConnective(formula, (part) => this.holds(part, tree));
    }
  }

  private *holdsOnSome(formula: Formula, subtrees: readonly Tree[]): Call<boolean> {
    for (const subtree of subtrees) if (yield* call(this.holds(formula, subtree))) return true;
    return false;
  }

  /** Whether the diamond's operand holds on one of the starts, or on an extension of one. */
  private *reaches(diamond: Formula, starts: readonly Tree[], extensions: (tree: Tree) => Tree[]): Call<boolean> {
    const search = this.searches.obtain(
      diamond,
      () => new Search(extensions, (tree) => this.holds(diamond.args[0], tree)),
    );
    return (yield* search.from(starts)) !== undefined;
  }
}
