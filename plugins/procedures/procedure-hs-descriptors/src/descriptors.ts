import { isTrackOf, Memo, structureOf, type BasicRelation, type Track } from '@tensekit/hs-tracks';
import { createRun, finishSync, type Model, type Run, type StateView } from '@tensekit/kernel';
import { isKripke, type Kripke } from '@tensekit/models';
import { atom, InputError, type Formula } from '@tensekit/syntax';
import { Correspondence } from './correspondence';
import { Forest, type Tree } from './forest';
import { successorsOf, witnessed } from './quotient';
import { Shapes, type DescriptorKind, type Shape } from './shapes';

/** What formulas of some nesting depth can see of a track. Within one `Descriptors`, `===` is isomorphism. */
export interface Descriptor {
  /** The k of BE_k. The tree of a short track is lower. */
  readonly depth: number;
  readonly first: string;
  /** The states strictly inside the track, each once. */
  readonly internal: readonly string[];
  readonly last: string;
  /** The subtrees below B-edges: the distinct descriptors, one less deep, of the proper prefixes. */
  readonly prefixes: readonly Descriptor[];
  /** The subtrees below E-edges, likewise of the proper suffixes. */
  readonly suffixes: readonly Descriptor[];
}

/** A finite model that satisfies the same formulas as the structure, up to its depth. */
export interface QuotientModel {
  /** Each descriptor of this depth or less that some track has, the shallow ones first, with a shortest such track. */
  readonly worlds: ReadonlyMap<Descriptor, readonly string[]>;
  /** `B` and `E` lead one depth down; the other relations keep the depth. */
  successors(world: Descriptor, relation: BasicRelation): Descriptor[];
}

/** A track by the names of its states, or by their numbers. */
export type NamedTrack = readonly (string | number)[];

/** Atoms by name, or as parsed formulas such as `x = 1`. */
export type Atoms = readonly (string | Formula)[];

export interface Descriptors {
  /** The B_k-, E_k- or (by default) BE_k-descriptor of a track of two or more states. */
  of(track: NamedTrack, depth: number, kind?: DescriptorKind): Descriptor;
  quotient(depth: number, kind?: DescriptorKind): QuotientModel;
  /** Whether two descriptors are bisimilar in the quotient model, with these atoms as its labels. */
  correspond(a: Descriptor, b: Descriptor, atoms: Atoms): boolean;
  /** Whether no formula over these atoms that nests B and E at most `depth` deep tells the tracks apart. */
  equivalent(a: NamedTrack, b: NamedTrack, depth: number, atoms: Atoms): boolean;
}

const invalid = (code: string, message: string): InputError => new InputError({ code, message });

const nameOf = (state: StateView): string =>
  typeof state === 'string'
    ? state
    : `[${Object.entries(state)
        .map(([name, value]) => `${name}=${value}`)
        .join(' ')}]`;

class ModelDescriptors implements Descriptors {
  private readonly forest: Forest;
  private readonly shapes: Shapes;
  private readonly views = new Memo<Tree, Descriptor>();
  private readonly trees = new Map<Descriptor, Tree>();
  private readonly correspondences = new Memo<string, Correspondence>();

  constructor(
    private readonly model: Kripke,
    private readonly run: Run,
  ) {
    this.forest = new Forest(finishSync(structureOf(model, run)), run);
    this.shapes = new Shapes(run);
  }

  of(track: NamedTrack, depth: number, kind: DescriptorKind = 'BE'): Descriptor {
    return this.view(this.forest.ofTrack(this.numbered(track), this.shape(kind, depth)));
  }

  quotient(depth: number, kind: DescriptorKind = 'BE'): QuotientModel {
    const worlds = new Memo<Descriptor, string[]>();
    const deepest = this.shape(kind, depth).depth;
    for (let level = 0; level <= deepest; level++) {
      for (const [tree, witness] of witnessed(this.forest, this.shape(kind, level))) {
        worlds.set(this.view(tree), witness().map(this.name));
      }
    }
    return {
      worlds,
      successors: (world, relation) => successorsOf(this.forest, this.tree(world), relation).map(this.view),
    };
  }

  correspond(a: Descriptor, b: Descriptor, atoms: Atoms): boolean {
    const labels = atoms.map((label) => (typeof label === 'string' ? atom(label) : label));
    const key = labels.map(({ id }) => id).join();
    const correspondence = this.correspondences.obtain(key, () => new Correspondence(this.forest, labels, this.run));
    return correspondence.holds(this.tree(a), this.tree(b));
  }

  equivalent(a: NamedTrack, b: NamedTrack, depth: number, atoms: Atoms): boolean {
    return this.correspond(this.of(a, depth), this.of(b, depth), atoms);
  }

  private readonly name = (state: number): string => nameOf(this.model.describeState(state));

  private readonly view = (tree: Tree): Descriptor => {
    const known = this.views.get(tree);
    if (known) return known;
    this.run.tick(tree.B.length + tree.E.length);
    const { first, internal, last } = tree.element;
    const descriptor: Descriptor = {
      depth: tree.shape.depth,
      first: this.name(first),
      internal: internal.map(this.name),
      last: this.name(last),
      prefixes: tree.B.map(this.view),
      suffixes: tree.E.map(this.view),
    };
    this.views.set(tree, descriptor);
    this.trees.set(descriptor, tree);
    return descriptor;
  };

  private tree(descriptor: Descriptor): Tree {
    const tree = this.trees.get(descriptor);
    if (!tree) throw invalid('foreign-descriptor', 'this descriptor comes from another call of descriptorsOf');
    return tree;
  }

  private shape(kind: DescriptorKind, depth: number): Shape {
    if (!Number.isInteger(depth) || depth < 0)
      throw invalid('bad-depth', `a depth is a whole number from 0, not ${depth}`);
    return this.shapes.full(kind, depth);
  }

  private numbered(track: NamedTrack): Track {
    const states = track.map((state) => {
      const number = typeof state === 'number' ? state : this.model.stateNamed?.(state);
      if (number === undefined) throw invalid('unknown-state', `the model has no state ${JSON.stringify(state)}`);
      return number;
    });
    if (isTrackOf(this.forest.structure, states)) return states;
    throw invalid('bad-track', `${JSON.stringify(track)} is not two or more successive states of a fair path`);
  }
}

/** The descriptors of a Kripke structure's tracks. Their number explodes with the depth: `run` can set budgets. */
export function descriptorsOf(model: Model, run: Run = createRun()): Descriptors {
  if (!isKripke(model)) throw invalid('not-kripke', `descriptors need a Kripke structure, not a ${model.kind}`);
  return new ModelDescriptors(model, run);
}
