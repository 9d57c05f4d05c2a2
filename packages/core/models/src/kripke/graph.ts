/** One byte for each state, or for each edge: 1 for a member, 0 otherwise. */
export interface MarkSet {
  readonly on: 'states' | 'edges';
  readonly members: Uint8Array;
}

/** A whole state graph. The edges of `s` are `targets[offsets[s]]` up to, but not with, `targets[offsets[s + 1]]`. */
export interface Graph {
  readonly size: number;
  readonly initial: Int32Array;
  readonly offsets: Int32Array;
  readonly targets: Int32Array;
}

/** Which infinite paths of a graph count. */
export interface Fairness {
  readonly justice: readonly MarkSet[];
  readonly compassion: readonly { readonly request: MarkSet; readonly response: MarkSet }[];
}
