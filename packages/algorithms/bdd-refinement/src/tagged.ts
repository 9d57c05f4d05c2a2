import type { Bdd } from '@tensekit/bdd';
import type { BddModel } from '@tensekit/bdd-model';
import { finishSync } from '@tensekit/kernel';
import type { Machine } from '@tensekit/refinement';
import type { CellPainter, Cells } from './painter';

/** A model beside a machine, whose tag is a binary number in further bits. */
export interface Tagged {
  readonly model: BddModel;
  readonly bits: readonly number[];
  /** The states with each tag. */
  readonly tags: readonly Bdd[];
  /** The states with a tag that the first point of a track may have. */
  readonly first: Bdd;
  /** The states at which a finite path may stop. */
  readonly ends: Bdd;
}

export function tagged(painter: CellPainter, model: BddModel, colouring: Cells, machine: Machine): Tagged {
  const { session, and, any } = painter;
  const bits = model.nextBits(32 - Math.clz32(Math.max(machine.size, 2) - 1));
  const tags = Array.from({ length: machine.size }, (_, tag) =>
    session.keep(and(...bits.map((bit, place) => session.variable(bit) ^ ((tag >> place) & 1 ? 0 : 1)))),
  );
  const among = (members: Uint8Array | undefined): Bdd => session.keep(any(tags.filter((_, tag) => members?.[tag])));
  const after = (from: number): Bdd =>
    any(colouring.cells.map((cell, colour) => and(cell, any(machine.after(from, colour).map((tag) => tags[tag])))));
  const steps = any(tags.map((tag, from) => and(tag, finishSync(model.primed(session, after(from), bits)))));
  const first = and(painter.alive, after(machine.size));
  const initial = and(model.initial, first);
  const extension = { bits, initial, steps: [steps], justice: machine.justice.map(among) };
  return { model: finishSync(model.extended(session, extension)), bits, tags, first, ends: among(machine.ends) };
}
