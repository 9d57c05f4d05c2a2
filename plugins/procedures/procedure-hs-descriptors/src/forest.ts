import { Elements, Memo, type Element, type Side, type Structure, type Track } from '@tensekit/hs-tracks';
import type { Run } from '@tensekit/kernel';
import type { Shape } from './shapes';

/** A descriptor of some shape. Its subtrees are shared with other descriptors. */
export interface Tree {
  readonly id: number;
  readonly shape: Shape;
  readonly element: Element;
  /** The distinct descriptors of the track's proper prefixes. */
  readonly B: readonly Tree[];
  /** The distinct descriptors of the track's proper suffixes. */
  readonly E: readonly Tree[];
}

const NONE: readonly Tree[] = [];

const distinct = (trees: readonly Tree[]): readonly Tree[] =>
  trees.length < 2 ? trees : [...new Set(trees)].sort((a, b) => a.id - b.id);
const idsOf = (trees: readonly Tree[]): string => trees.map(({ id }) => id).join();

/**
 * The descriptors of one structure's tracks. Isomorphic ones are the same object. By the extension lemmas
 * (Lemma 3.1), the descriptor of a longer track follows from that of the shorter, so no track is kept.
 */
export class Forest {
  private readonly trees = new Memo<string, Tree>();
  private readonly pruned = new Memo<Shape, Memo<Tree, Tree>>();
  private readonly grown = { B: new Memo<number, Tree>(), E: new Memo<number, Tree>() };

  constructor(
    readonly structure: Structure,
    private readonly run: Run,
    private readonly elements: Elements = new Elements(run),
  ) {}

  get size(): number {
    return this.trees.size;
  }

  ofTrack([first, second, ...rest]: Track, shape: Shape): Tree {
    return rest.reduce((tree, state) => this.extend(tree, 'B', state), this.edge(first, second, shape));
  }

  /** The descriptors of the two-state tracks that start at `state`. */
  leaving(state: number, shape: Shape): Tree[] {
    return this.structure.successors(state).map((next) => this.edge(state, next, shape));
  }

  /** The descriptors of the two-state tracks that end at `state`. */
  entering(state: number, shape: Shape): Tree[] {
    return this.structure.predecessors(state).map((previous) => this.edge(previous, state, shape));
  }

  /** The descriptors of the tracks that are one state longer at the end. */
  readonly rightExtensions = (tree: Tree): Tree[] =>
    this.structure.successors(tree.element.last).map((state) => this.extend(tree, 'B', state));

  /** The descriptors of the tracks that are one state longer at the start. */
  readonly leftExtensions = (tree: Tree): Tree[] =>
    this.structure.predecessors(tree.element.first).map((state) => this.extend(tree, 'E', state));

  /** The descriptor of the same tracks in a shape that lies within the tree's own. */
  prune(tree: Tree, shape: Shape): Tree {
    if (tree.shape === shape) return tree;
    const table = this.pruned.obtain(shape, () => new Memo());
    const known = table.get(tree);
    if (known) return known;
    const below = { B: [] as Tree[], E: [] as Tree[] };
    for (const side of ['B', 'E'] as const) {
      const subshape = shape[side];
      if (subshape) for (const subtree of tree[side]) below[side].push(this.prune(subtree, subshape));
    }
    const result = this.intern(shape, tree.element, below.B, below.E);
    table.set(tree, result);
    return result;
  }

  /** Adds a state so that the old track becomes a prefix (`B`) or a suffix (`E`) of the new one. */
  private extend(tree: Tree, side: Side, state: number): Tree {
    this.run.tick();
    const key = tree.id * this.structure.size + state;
    const known = this.grown[side].get(key);
    if (known) return known;

    const { shape, element } = tree;
    const opposite = side === 'B' ? 'E' : 'B';
    const [keptShape, movedShape] = [shape[side], shape[opposite]];
    // The parts at the fixed end stay, and the old track joins them. Those at the moving end all grow.
    const kept = keptShape ? [...tree[side], this.prune(tree, keptShape)] : NONE;
    const moved: Tree[] = [];
    if (movedShape) {
      moved.push(
        side === 'B' ? this.edge(element.last, state, movedShape) : this.edge(state, element.first, movedShape),
      );
      for (const part of tree[opposite]) moved.push(this.extend(part, side, state));
    }
    const result =
      side === 'B'
        ? this.intern(shape, this.elements.append(element, state), kept, moved)
        : this.intern(shape, this.elements.prepend(state, element), moved, kept);
    this.grown[side].set(key, result);
    return result;
  }

  private edge(first: number, last: number, shape: Shape): Tree {
    return this.intern(shape, this.elements.edge(first, last), NONE, NONE);
  }

  private intern(shape: Shape, element: Element, prefixes: readonly Tree[], suffixes: readonly Tree[]): Tree {
    this.run.tick(prefixes.length + suffixes.length);
    const [B, E] = [distinct(prefixes), distinct(suffixes)];
    const key = [shape.id, element.id, idsOf(B), idsOf(E)].join(' ');
    return this.trees.obtain(key, () => ({ id: this.trees.size, shape, element, B, E }));
  }
}
