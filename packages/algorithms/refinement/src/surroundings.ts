// What an automaton can do before and after a point of a path.
//
// `before(s)` is the set of automaton states reached on the non-empty tracks that end just before `s`.
// `after(s)` is the set of those from which some non-empty track that starts just after `s` accepts.
// Over all tracks of the graph, each is a least fixed point. Over the one path that a point lies on, it is no
// function of the state, so the graph is refined until it is.
import { liveDfaStates, reverseOf, type Dfa } from '@tensekit/automata';
import type { Graph } from '@tensekit/models';
import type { Arena } from './arena';
import type { Reader, SetColouring } from './board';
import { guessFuture } from './guess';
import { EMPTY, StateSets, Table } from './sets';

/** By `before(s)` and the colour of `s`, what `s` adds to `before` of its successors. Hopeless runs are left out. */
function forwardStep(dfa: Dfa, sets: StateSets): Table {
  const live = liveDfaStates(dfa);
  return new Table((set, colour) => {
    const reached = [0, ...sets.members[set]].map((state) => dfa.next[state * dfa.letters + colour]);
    return sets.numberOf(reached.filter((state) => live[state]));
  });
}

/** By `after(s)` and the colour of `s`, what `s` adds to `after` of its predecessors. */
function backwardStep({ size, letters, next, accepting }: Dfa, sets: StateSets, arena: Arena): Table {
  // Only states that a run can be in after a point matter, and each further one would split the sets.
  const first = next.includes(0) ? 0 : 1;
  return new Table((set, colour) => {
    arena.run.tick(size);
    const good = accepting.slice();
    for (const state of sets.members[set]) good[state] = 1;
    const sources: number[] = [];
    for (let state = first; state < size; state++) if (good[next[state * letters + colour]]) sources.push(state);
    return sets.numberOf(sources);
  });
}

/** The least sets such that each edge's target includes what `step` gives for its source. `queue` has all states. */
function spread(
  arena: Arena,
  graph: Graph,
  colours: Int32Array,
  step: Table,
  sets: StateSets,
  queue: Int32Array,
): Int32Array {
  const { size, offsets, targets } = graph;
  const union = new Table((a, b) => sets.numberOf([...sets.members[a], ...sets.members[b]]));
  const setOf = new Int32Array(size);
  const queued = new Uint8Array(size).fill(1);
  for (let head = 0, tail = 0, waiting = size; waiting > 0; waiting--) {
    arena.run.tick();
    const state = queue[head];
    if (++head === size) head = 0;
    queued[state] = 0;
    const sent = step.get(setOf[state], colours[state]);
    for (let edge = offsets[state]; sent !== EMPTY && edge < offsets[state + 1]; edge++) {
      const target = targets[edge];
      const known = setOf[target];
      if (known === sent) continue;
      setOf[target] = known === EMPTY ? sent : union.get(sent, known);
      if (setOf[target] === known || queued[target]) continue;
      queued[target] = 1;
      queue[tail] = target;
      if (++tail === size) tail = 0;
      waiting++;
    }
  }
  return setOf;
}

function allStates({ size }: Graph): Int32Array {
  const states = new Int32Array(size);
  for (let state = 0; state < size; state++) states[state] = state;
  return states;
}

function colouredBy(arena: Arena, { members }: StateSets, setOf: Int32Array): SetColouring {
  return { colouring: arena.colouring(members.length, setOf), sets: members };
}

/** `before`, over every track that leads to a state. */
export function anyPast(arena: Arena, { dfa, colouring }: Reader): SetColouring {
  const { graph } = arena.stage;
  const sets = new StateSets(arena.limit, arena.run);
  const setOf = spread(arena, graph, arena.coloursOf(colouring), forwardStep(dfa, sets), sets, allStates(graph));
  return colouredBy(arena, sets, setOf);
}

/** `after`, over every track that goes on from a state. */
export function anyFuture(arena: Arena, { dfa, colouring }: Reader): SetColouring {
  const reverse = reverseOf(arena.stage.graph, arena.run);
  const sets = new StateSets(arena.limit, arena.run);
  const step = backwardStep(dfa, sets, arena);
  const setOf = spread(arena, reverse, arena.coloursOf(colouring), step, sets, allStates(reverse).reverse());
  return colouredBy(arena, sets, setOf);
}

function hasOnePast({ size, initial, targets }: Graph): boolean {
  const entered = new Uint8Array(size);
  return [initial, targets].every((states) => states.every((state) => entered[state]++ === 0));
}

function hasOneFuture({ stage: { graph, ends } }: Arena): boolean {
  const { size, offsets } = graph;
  for (let state = 0; state < size; state++)
    if (offsets[state + 1] - offsets[state] + (ends?.[state] ?? 0) > 1) return false;
  return true;
}

/** `before`, on the path from an initial state by which a point was reached. It refines the arena. */
export function ownPast(arena: Arena, reader: Reader): SetColouring {
  if (hasOnePast(arena.stage.graph)) return anyPast(arena, reader);
  const colours = arena.coloursOf(reader.colouring);
  const sets = new StateSets(arena.limit, arena.run);
  const step = forwardStep(reader.dfa, sets);
  const setOf = arena.refine({
    start: EMPTY,
    isTotal: true,
    send: (set, state) => step.get(set, colours[state]),
    receive(set, _state, tags) {
      tags[0] = set;
      return 1;
    },
  });
  return colouredBy(arena, sets, setOf);
}

/** `after`, on the one path that will be taken. It refines the arena. */
export function ownFuture(arena: Arena, reader: Reader): SetColouring {
  if (hasOneFuture(arena)) return anyFuture(arena, reader);
  const sets = new StateSets(arena.limit, arena.run);
  return colouredBy(arena, sets, guessFuture(arena, reader, sets, backwardStep(reader.dfa, sets, arena)));
}
