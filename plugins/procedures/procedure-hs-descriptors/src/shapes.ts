import { Memo, type Side } from '@tensekit/hs-tracks';
import { Stop, type Run } from '@tensekit/kernel';

/** Which parts of a track a descriptor records: prefixes, suffixes, or both. */
export type DescriptorKind = 'B' | 'E' | 'BE';

/**
 * The branches of the BE-descriptor that are kept: the shape of the subtrees below B-edges and below E-edges.
 * With any branch, a shape has those that leave out some of its edges; so a descriptor can be pruned to the shape
 * of its subtrees, which is what extending it needs.
 */
export interface Shape {
  readonly id: number;
  readonly depth: number;
  readonly B?: Shape;
  readonly E?: Shape;
}

/** Operations on descriptors recurse as deep as their shape. */
const MAX_DEPTH = 1000;

/** Makes shapes. Equal ones are the same object. */
export class Shapes {
  private readonly known = new Memo<string, Shape>();
  private readonly unions = new Memo<string, Shape>();
  /** The root alone: a descriptor element. */
  readonly leaf: Shape;

  constructor(private readonly run: Run) {
    this.leaf = this.of(undefined, undefined);
  }

  /** The shape of B_k-, E_k- or BE_k-descriptors. */
  full(kind: DescriptorKind, depth: number): Shape {
    let shape = this.leaf;
    for (let i = 0; i < depth; i++) shape = this.of(kind === 'E' ? undefined : shape, kind === 'B' ? undefined : shape);
    return shape;
  }

  /** The least shape that has `shape` below the edges of one side. */
  above(side: Side, shape: Shape): Shape {
    return side === 'B' ? this.of(shape, shape.E) : this.of(shape.B, shape);
  }

  union(a: Shape, b: Shape): Shape {
    if (a === b) return a;
    const key = `${a.id} ${b.id}`;
    const known = this.unions.get(key);
    if (known) return known;
    const union = this.of(
      a.B && b.B ? this.union(a.B, b.B) : (a.B ?? b.B),
      a.E && b.E ? this.union(a.E, b.E) : (a.E ?? b.E),
    );
    this.unions.set(key, union);
    return union;
  }

  private of(B: Shape | undefined, E: Shape | undefined): Shape {
    this.run.tick();
    const depth = 1 + Math.max(B?.depth ?? -1, E?.depth ?? -1);
    if (depth > MAX_DEPTH) throw new Stop(`descriptors are at most ${MAX_DEPTH} deep, and B and E are nested deeper`);
    return this.known.obtain(`${B?.id} ${E?.id}`, () => ({ id: this.known.size, depth, B, E }));
  }
}
