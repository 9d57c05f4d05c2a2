// `before` and `after` on BDDs. Over any track, each is one set of states for each state of the automaton. Over the
// path at hand, each is one further bit for each: the past follows from the step, and the future is guessed. As in
// Miyano and Hayashi, further bits carry the promised runs that are still open, and a fair path closes them all again
// and again.
import { complementDfa, liveDfaStates } from '@tensekit/automata';
import { valueOf, type Assignment, type Bdd, type Session } from '@tensekit/bdd';
import type { BddModel, Extension, Walk } from '@tensekit/bdd-model';
import { finishSync, type Options, type Work } from '@tensekit/kernel';
import type { Graph } from '@tensekit/models';
import {
  canStall,
  graphFrom,
  type Board,
  type Machine,
  type Reader,
  type SetColouring,
  type Tracer,
} from '@tensekit/refinement';
import { CellPainter, type Cells } from './painter';
import { movesOf, reversed, spread, targetsOf } from './runs';
import { tagged } from './tagged';

/** The states of an automaton in which a run that has read something can be, and that pass the test. */
const entered = ({ dfa }: Reader<Cells>, test: Uint8Array): number[] =>
  [...new Set(dfa.next)].filter((state) => test[state]).sort((a, b) => a - b);

const MOST_COLOURS = 64;

/** The strongly connected components of a small graph that have a cycle. */
function cyclicParts({ size, offsets, targets }: Graph): Set<number>[] {
  const successors = (state: number): Int32Array => targets.subarray(offsets[state], offsets[state + 1]);
  const later = Array.from({ length: size }, (_, start) => {
    const reached = new Set(successors(start));
    for (const state of reached) for (const next of successors(state)) reached.add(next);
    return reached;
  });
  return later.flatMap((reached, state) => {
    const part = [...reached].filter((other) => later[other].has(state));
    return Math.min(...part) === state ? [new Set(part)] : [];
  });
}

export class SymbolicBoard extends CellPainter implements Board<Cells>, Tracer<Cells, Assignment> {
  constructor(
    session: Session,
    public model: BddModel,
    alive: Bdd,
    readonly isFinite: boolean,
    options: Options,
  ) {
    super(session, options, session.keep(alive));
  }

  get initial(): Bdd {
    return this.and(this.model.initial, this.alive);
  }

  /** A board that later refinements of this one leave as it is. */
  copy(): SymbolicBoard {
    return new SymbolicBoard(this.session, this.model, this.alive, this.isFinite, this.options);
  }

  colourAt({ cells }: Cells, point: Assignment): number {
    return cells.findIndex((cell) => valueOf(this.session.manager, cell, point));
  }

  /** A past starts at an initial state, as only that shows it to be real, unless the model lists its states. */
  track(
    colouring: Cells,
    machine: Machine,
    { from, to }: { from?: Assignment; to?: Assignment },
  ): Assignment[] | undefined {
    const { session, and, alive } = this;
    const { model, first, ends } = tagged(this, this.model, colouring, machine);
    const anyStart = this.model.encoding.system.isListed ? 1 : this.model.initial;
    const start = and(first, from ? this.model.stateOf(session, from) : anyStart);
    const goal = and(ends, alive, to ? this.model.stateOf(session, to) : 1);
    return finishSync(model.shortestTrack(session, start, goal, alive))?.steps.slice();
  }

  anyPast(reader: Reader<Cells>): SetColouring<Cells> {
    const links = movesOf(this, reader);
    const seeds = links.map((_, state) => links[0].get(state) ?? 0);
    return this.split(
      spread(this, this.model, 'forward', { seeds, links, wanted: liveDfaStates(reader.dfa) }).neighbours,
    );
  }

  anyFuture(reader: Reader<Cells>): SetColouring<Cells> {
    const { dfa, colouring } = reader;
    const moves = movesOf(this, reader);
    const seeds = moves.map((_, state) =>
      this.where(colouring, (colour) => dfa.accepting[targetsOf(dfa, state)[colour]]),
    );
    const wanted = new Uint8Array(moves.length).fill(1, dfa.next.includes(0) ? 0 : 1);
    return this.split(spread(this, this.model, 'backward', { seeds, links: reversed(moves), wanted }).neighbours);
  }

  ownPast(reader: Reader<Cells>): SetColouring<Cells> {
    const sources = reversed(movesOf(this, reader));
    const { bits, held } = this.bitsFor(entered(reader, liveDfaStates(reader.dfa)), sources.length);
    const entering = (state: number): Bdd =>
      this.any([...sources[state]].map(([from, states]) => (from === 0 ? states : this.and(held[from], states))));
    const steps = held.flatMap((bit, state) => (bit ? this.becomes(bit, bits, entering(state)) : []));
    this.refine({ bits, initial: this.and(this.initial, this.any(held) ^ 1), steps });
    return this.split(held);
  }

  ownFuture(reader: Reader<Cells>): SetColouring<Cells> {
    const { dfa } = reader;
    const moves = movesOf(this, reader);
    const sources = reversed(moves);
    const live = liveDfaStates(dfa);
    const canAccept = live.map((_, state) => Number(targetsOf(dfa, state).some((to) => live[to])));
    const guessed = this.bitsFor(entered(reader, canAccept), dfa.size);
    const open = this.bitsFor(entered(reader, canStall(dfa, this.run)), dfa.size, guessed.bits.length);
    const bits = [...guessed.bits, ...open.bits];
    const primed = (states: Bdd): Bdd => finishSync(this.model.primed(this.session, states, bits));
    const isClosed = this.any(open.held) ^ 1;
    const promised = open.held.map((bit, state) => this.any([bit, this.and(isClosed, guessed.held[state])]));
    const keeps = (state: number): Bdd =>
      this.any(
        [...moves[state]].map(([to, states]) => (dfa.accepting[to] ? states : this.and(states, guessed.held[to]))),
      );
    const stillOpen = (state: number): Bdd =>
      this.any([...sources[state]].map(([from, states]) => this.and(promised[from], primed(states))));
    const steps = [
      ...guessed.held.flatMap((bit, state) => (bit ? this.becomes(keeps(state), bits, bit) : [])),
      ...open.held.flatMap((bit, state) => (bit ? this.becomes(bit, bits, stillOpen(state)) : [])),
    ];
    this.refine({
      bits,
      initial: this.and(this.initial, isClosed),
      steps,
      justice: open.bits.length ? [isClosed] : [],
    });
    if (bits.length) this.dropUnfair(this.join(this.split(guessed.held).colouring, reader.colouring).colouring);
    return this.split(guessed.held);
  }

  graphOf({ cells }: Cells): Graph {
    const { session, model, alive, and } = this;
    const mark = session.mark();
    const meeting = (states: Bdd): number[] => [...cells.keys()].filter((colour) => and(states, cells[colour]) !== 0);
    const next = cells.map((cell) => meeting(and(finishSync(model.relation.image(session, and(cell, alive))), alive)));
    const graph = graphFrom(meeting(this.initial), next);
    session.release(mark);
    return graph;
  }

  viableTags(colouring: Cells, machine: Machine): SetColouring<Cells> {
    const { session } = this;
    const { model, bits, tags, ends } = tagged(this, this.model, colouring, machine);
    const reached = finishSync(model.reachedFrom(session, model.initial, this.alive));
    const viable = finishSync(
      this.isFinite ? model.reaching(session, this.and(ends, reached), reached) : model.fairWithin(session, reached),
    );
    return this.split(tags.map((tag) => finishSync(session.exists(this.and(viable, tag), bits))));
  }

  /** A path that counts, of the board and of the machine alike: a shortest track, or else a fair lasso. */
  *pathOf(colouring: Cells, machine: Machine, from?: Assignment): Work<Walk | undefined> {
    const { session } = this;
    const { model, first, ends } = tagged(this, this.model, colouring, machine);
    const start = from ? this.and(first, this.model.stateOf(session, from)) : model.initial;
    const reached = yield* model.reachedFrom(session, start, this.alive);
    if (!this.isFinite) return yield* model.fairLasso(session, start, reached);
    return yield* model.shortestTrack(session, start, this.and(ends, reached), reached);
  }

  /** A shortest initial track that the automaton rejects. */
  *shortestRejected(reader: Reader<Cells>): Work<Walk | undefined> {
    const { dfa, colouring } = reader;
    const links = movesOf(this, reader);
    const rejecting = complementDfa(dfa);
    const seeds = links.map((_, state) => this.and(this.initial, links[0].get(state) ?? 0));
    const { sets } = spread(this, this.model, 'forward', { seeds, links, wanted: liveDfaStates(rejecting) });
    if (sets.every((states, state) => dfa.accepting[state] || states === 0)) return undefined;
    const after = (from: number, colour: number): number[] => [targetsOf(dfa, from % dfa.size)[colour]];
    const { model, tags, ends } = tagged(this, this.model, colouring, {
      size: dfa.size,
      after,
      justice: [],
      ends: rejecting.accepting,
    });
    const reached = this.any(sets.map((states, state) => this.and(states, tags[state])));
    return yield* model.shortestTrack(this.session, this.and(model.initial, reached), this.and(ends, reached), reached);
  }

  /** A fair lasso from a state that is alive. */
  *lassoFrom(state: Assignment): Work<Walk> {
    const { session, model, alive } = this;
    return (yield* model.fairLasso(session, model.stateOf(session, state), alive)) as Walk;
  }

  /** A new bit for each of some states of an automaton. `held` has it as a set, and the empty set for the others. */
  private bitsFor(states: readonly number[], size: number, taken = 0): { bits: number[]; held: Bdd[] } {
    const bits = this.model.nextBits(taken + states.length).slice(taken);
    const held = new Array<Bdd>(size).fill(0);
    states.forEach((state, i) => (held[state] = this.session.keep(this.session.variable(bits[i]))));
    return { bits, held };
  }

  /** The steps that lead into the set exactly if the condition holds. */
  private becomes(states: Bdd, bits: readonly number[], condition: Bdd): Bdd {
    const { session, model } = this;
    return finishSync(session.iff(finishSync(model.primed(session, states, bits)), condition));
  }

  private refine(extension: Extension): void {
    if (!extension.bits?.length) return;
    const { session } = this;
    const model = (this.model = finishSync(this.model.extended(session, extension)));
    this.alive = session.keep(finishSync(model.reachedFrom(session, model.initial, this.alive)));
  }

  /** A cycle stays within one component of the graph of colours. A wrong guess dies out far sooner there than in the whole. */
  private dropUnfair(guesses: Cells): void {
    const { session, model, alive } = this;
    const colouring = this.markings.reduce(
      (joint, marking) => (2 * joint.count > MOST_COLOURS ? joint : this.join(joint, marking).colouring),
      guesses,
    );
    const parts =
      colouring.count > MOST_COLOURS
        ? [1]
        : cyclicParts(this.graphOf(colouring)).map((part) => this.where(colouring, (colour) => part.has(colour)));
    const fair = this.any(parts.map((part) => finishSync(model.fairWithin(session, this.and(part, alive)))));
    this.alive = session.keep(finishSync(model.reaching(session, fair, alive)));
  }
}
