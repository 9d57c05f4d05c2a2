import type { Run } from '@tensekit/kernel';
import { enlarged, sortStart } from './arrays';

/**
 * The order of decisions: the variables of the latest conflicts first (Biere and Fröhlich, "Evaluating CDCL Variable
 * Scoring Schemes"). Unlike a heap, it costs nothing when a query starts or a variable loses its value.
 */
export class Agenda {
  /** By variable: its index in `entries`. */
  places: Int32Array = new Int32Array(0);
  /** No open variable has a higher place. */
  cursor = 0;
  /** Variables by rising priority. One that has moved up leaves 0, the variable that always has a value. */
  private entries: Int32Array = new Int32Array(0);
  private size = 1;

  constructor(private readonly run: Run) {}

  makeRoom(variables: number): void {
    this.places = enlarged(this.places, variables, this.run);
    this.entries = enlarged(this.entries, 2 * variables, this.run);
  }

  promote(variable: number): void {
    if (this.size === this.entries.length) this.closeGaps();
    this.entries[this.places[variable]] = 0;
    this.entries[this.size] = variable;
    this.cursor = this.places[variable] = this.size++;
  }

  /** Promotes the first `count` variables, and keeps their order among themselves. The list is reordered. */
  promoteAll(variables: Int32Array, count: number): void {
    const { places, entries } = this;
    for (let i = 0; i < count; i++) variables[i] = places[variables[i]];
    sortStart(variables, count);
    for (let i = 0; i < count; i++) variables[i] = entries[variables[i]];
    for (let i = 0; i < count; i++) this.promote(variables[i]);
  }

  rewind(): void {
    this.cursor = this.size - 1;
  }

  /** The first variable whose literals have the value 0. There must be one. */
  next(values: Uint8Array): number {
    const { entries } = this;
    let { cursor } = this;
    while (values[entries[cursor] << 1] !== 0) cursor--;
    this.cursor = cursor;
    return entries[cursor];
  }

  private closeGaps(): void {
    const { entries, places } = this;
    let size = 1;
    for (let i = 1; i < this.size; i++) {
      const variable = entries[i];
      if (variable === 0) continue;
      entries[size] = variable;
      places[variable] = size++;
    }
    this.size = size;
  }
}
