import { liesWithin, Memo } from '@tensekit/hs-tracks';
import type { Run } from '@tensekit/kernel';
import type { Formula } from '@tensekit/syntax';
import type { Forest, Tree } from './forest';
import { witnessed } from './quotient';
import type { Shape } from './shapes';

/** A class number for each descriptor of one shape. */
interface Partition {
  readonly count: number;
  classOf(tree: Tree): number;
}

const setKey = (classes: Iterable<number>): string => [...new Set(classes)].sort((a, b) => a - b).join();

function partitionBy(trees: readonly Tree[], signature: (tree: Tree) => string): Partition {
  const numbers = new Memo<string, number>();
  const classes = new Map(trees.map((tree) => [tree, numbers.obtain(signature(tree), () => numbers.size)]));
  return { count: numbers.size, classOf: (tree) => classes.get(tree) ?? -1 };
}

/**
 * Corresponding descriptors (Definition 3.5) are those that are bisimilar in the graph of descriptors. The classes
 * are found by refinement, one depth at a time, as only B- and E-edges leave a depth, and they lead down.
 */
export class Correspondence {
  private readonly partitions = new Memo<Shape, Partition>();

  constructor(
    private readonly forest: Forest,
    private readonly atoms: readonly Formula[],
    private readonly run: Run,
  ) {}

  holds(a: Tree, b: Tree): boolean {
    if (a === b || a.shape !== b.shape) return a === b;
    if (this.labels(a) !== this.labels(b)) return false;
    const lower: Shape[] = [];
    for (let shape: Shape | undefined = a.shape; shape; shape = shape.B ?? shape.E) lower.unshift(shape);
    // A difference at a lesser depth is one at this depth too (Lemma 3.10), and far cheaper to find.
    return lower.every((shape) => {
      const { classOf } = this.partition(shape);
      return classOf(this.forest.prune(a, shape)) === classOf(this.forest.prune(b, shape));
    });
  }

  private labels({ element }: Tree): string {
    return this.atoms.map((atom) => Number(liesWithin(element, this.forest.structure.statesWith(atom)))).join('');
  }

  private partition(shape: Shape): Partition {
    return this.partitions.obtain(shape, () => {
      const trees = [...witnessed(this.forest, shape).keys()];
      const below = (subtrees: readonly Tree[]): string =>
        setKey(subtrees.map((tree) => this.partition(tree.shape).classOf(tree)));
      let partition = partitionBy(trees, (tree) => [this.labels(tree), below(tree.B), below(tree.E)].join(' '));
      for (;;) {
        const finer = this.refine(trees, partition);
        if (finer.count === partition.count) return partition;
        partition = finer;
      }
    });
  }

  /** Splits classes by the classes that A, Ai, Bi and Ei lead to. Sets of classes are bit sets. */
  private refine(trees: readonly Tree[], partition: Partition): Partition {
    const { forest } = this;
    const right = this.classesFrom(trees, partition, forest.rightExtensions);
    const left = this.classesFrom(trees, partition, forest.leftExtensions);
    return partitionBy(trees, (tree) => {
      const { element, shape } = tree;
      const reached = [
        right(forest.leaving(element.last, shape)),
        left(forest.entering(element.first, shape)),
        right(forest.rightExtensions(tree)),
        left(forest.leftExtensions(tree)),
      ];
      return [partition.classOf(tree), ...reached.map((classes) => classes.toString(32))].join(' ');
    });
  }

  /** Gives a function from some descriptors to the classes of them and of all their extensions. */
  private classesFrom(
    trees: readonly Tree[],
    { classOf, count }: Partition,
    extensions: (tree: Tree) => Tree[],
  ): (starts: readonly Tree[]) => bigint {
    this.run.reserve((trees.length * count) / 8);
    const reached = new Map(trees.map((tree) => [tree, 1n << BigInt(classOf(tree))]));
    const union = (starts: readonly Tree[]): bigint =>
      starts.reduce((classes, tree) => classes | (reached.get(tree) ?? 0n), 0n);
    const longestFirst = [...trees].reverse();
    for (let changed = true; changed;) {
      changed = false;
      for (const tree of longestFirst) {
        const classes = union([tree, ...extensions(tree)]);
        changed ||= classes !== reached.get(tree);
        reached.set(tree, classes);
      }
    }
    return union;
  }
}
