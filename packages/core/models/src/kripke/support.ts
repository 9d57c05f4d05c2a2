// Where a formula speaks of other paths than its witness, the procedure says what it found, and adds a path for each
// existential claim that matters. The semantics trusts none of it. All of it is plain data.

/** What a procedure says of one part of the formula along a path. The semantics numbers the parts. */
export interface Label {
  readonly part: number;
  /** For each index of the path, 1 if the part holds there; with an automaton, a letter. */
  readonly marks: readonly number[];
  /** It accepts, from its state 0, the marks of the stretches on which the part holds. */
  readonly automaton?: {
    readonly letters: number;
    readonly next: ArrayLike<number>;
    readonly accepting: ArrayLike<number>;
  };
}

/** A part of the formula at the indices from `from` to `to` of a path. */
export interface PartAt {
  readonly part: number;
  readonly from: number;
  readonly to: number;
}

/** A sub-witness: the path that an existential claim asks for. It may have support of its own. */
export interface Branch<P> extends PartAt {
  readonly path: P;
}

export interface Support<P> {
  readonly labels: readonly Label[];
  readonly branches: readonly Branch<P>[];
  /** Where a label cannot say it: the places at which no path serves a part. */
  readonly denials?: readonly PartAt[];
}

/** The `support` of a path, if it has any, with each branch in another form. */
export function convertedSupport<P, Q>(
  { support }: { readonly support?: Support<P> },
  convert: (path: P) => Q,
): { readonly support?: Support<Q> } {
  const branches = support?.branches.map((branch) => ({ ...branch, path: convert(branch.path) })) ?? [];
  return support ? { support: { ...support, branches } } : {};
}
