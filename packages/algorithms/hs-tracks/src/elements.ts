import type { Run } from '@tensekit/kernel';
import { Memo } from './memo';

/** A descriptor element: the first state of a track, the states strictly inside it, and its last state. */
export interface Element {
  /** Unique within one `Elements`, for use in keys. */
  readonly id: number;
  readonly first: number;
  /** In ascending order. */
  readonly internal: readonly number[];
  readonly last: number;
}

const including = (states: readonly number[], state: number): readonly number[] =>
  states.includes(state) ? states : [...states, state].sort((a, b) => a - b);

/** Makes descriptor elements. Equal ones are the same object. */
export class Elements {
  private readonly known = new Memo<string, Element>();

  constructor(protected readonly run: Run) {}

  of(first: number, internal: readonly number[], last: number): Element {
    this.run.tick(internal.length + 1);
    const key = `${first} ${last} ${internal.join()}`;
    return this.known.obtain(key, () => ({ id: this.known.size, first, internal, last }));
  }

  /** The element of a track of two states. */
  edge(first: number, last: number): Element {
    return this.of(first, [], last);
  }

  append({ first, internal, last }: Element, state: number): Element {
    return this.of(first, including(internal, last), state);
  }

  prepend(state: number, { first, internal, last }: Element): Element {
    return this.of(state, including(internal, first), last);
  }
}

/** Homogeneity: an atom holds on a track if each of its states is marked. */
export const liesWithin = ({ first, internal, last }: Element, marks: Uint8Array): boolean =>
  marks[first] === 1 && marks[last] === 1 && internal.every((state) => marks[state] === 1);
