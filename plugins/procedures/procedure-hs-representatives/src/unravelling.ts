import { breadthFirst, Elements, Memo, type Element, type Structure, type Track } from '@tensekit/hs-tracks';
import type { Run } from '@tensekit/kernel';
import { NO_LEVELS, scanStep, type Levels } from './scan';

export type Direction = 'forward' | 'backward';

/** A track with no two k-indistinguishable occurrences in its descriptor sequence, and so at most τ long. */
export interface Representative {
  /** The track without its last state, unless it has only two. */
  readonly prefix?: Representative;
  readonly element: Element;
  /** The scan function at the last position. */
  readonly levels: Levels;
  /** Tracks with the same history and the same element have the same B_k-descriptor. */
  readonly history: number;
  readonly id: number;
}

export function statesOf(track: Representative): Track {
  const states: number[] = [];
  for (let part: Representative | undefined = track; part; part = part.prefix) states.push(part.element.last);
  states.push(track.element.first);
  return states.reverse();
}

/**
 * Algorithm 1: the tracks of a structure, cut short wherever an occurrence is k-indistinguishable from an earlier one.
 *
 * With `merging`, one representative also stands for others. A prefix whose last occurrence is
 * (k-1)-indistinguishable from an earlier one adds no subtree to the B_k-descriptor, so histories leave it out.
 */
export class Unravelling {
  private readonly elements: Elements;
  private readonly tracks = new Memo<string, Representative>();
  private readonly histories = new Memo<string, number>();
  private readonly extensions = new Memo<number, Representative>();

  constructor(
    private readonly structure: Structure,
    private readonly k: number,
    private readonly merging: boolean,
    private readonly run: Run,
  ) {
    this.elements = new Elements(run);
  }

  get size(): number {
    return this.tracks.size;
  }

  /** The representatives of the tracks that start (`forward`) or end (`backward`) at one of the states. */
  *from(states: readonly number[], direction: Direction): Generator<Representative> {
    const edges = states.flatMap((state) => this.edges(state, direction));
    for (const { node } of breadthFirst(edges, (track) => this.longer(track, direction))) yield node;
  }

  /** The tracks of two states that leave `state` in this direction. */
  edges(state: number, direction: Direction): Representative[] {
    return direction === 'forward'
      ? this.structure.successors(state).map((next) => this.contract([state, next]))
      : this.structure.predecessors(state).map((previous) => this.contract([previous, state]));
  }

  /** The representatives of the tracks with one more state. A new first state means a new scan from the start. */
  longer(track: Representative, direction: Direction): Representative[] {
    const { first, last } = track.element;
    if (direction === 'forward') return this.structure.successors(last).map((next) => this.append(track, next));
    const states = statesOf(track);
    return this.structure.predecessors(first).map((previous) => this.contract([previous, ...states]));
  }

  /** A representative with the same B_k-descriptor as the track. */
  contract([first, second, ...rest]: Track): Representative {
    const element = this.elements.edge(first, second);
    const start = this.intern(undefined, element, scanStep(NO_LEVELS, element, this.k));
    return rest.reduce((track, state) => this.append(track, state), start);
  }

  private append(track: Representative, state: number): Representative {
    this.run.tick();
    return this.extensions.obtain(track.id * this.structure.size + state, () => {
      const element = this.elements.append(track.element, state);
      const levels = scanStep(track.levels, element, this.k);
      if (levels.get(element) !== this.k) return this.intern(track, element, levels);
      let earlier = track;
      while (earlier.element !== element && earlier.prefix) earlier = earlier.prefix;
      return earlier;
    });
  }

  private intern(prefix: Representative | undefined, element: Element, levels: Levels): Representative {
    const history = prefix ? this.historyAfter(prefix) : 0;
    return this.tracks.obtain(`${history} ${element.id}`, () => ({
      prefix,
      element,
      levels,
      history,
      id: this.tracks.size,
    }));
  }

  private historyAfter({ history, element, levels }: Representative): number {
    if (this.merging && (levels.get(element) ?? -1) >= this.k - 1) return history;
    return this.histories.obtain(`${history} ${element.id}`, () => this.histories.size + 1);
  }
}
