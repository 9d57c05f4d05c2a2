// A track to show, with its sub-witnesses: the counterexample to a formula that fails, or an example of one that holds.
//
// The verdict's automata are forgotten as they are used, so this is a second pass, on a fresh board, over the formula
// in the semantics' own moves. The semantics then says which claims it needs, and each is one search of the board.
import type { Dfa } from '@tensekit/automata';
import { footOf, leavesTrack, looksAhead, Strands, unfold } from '@tensekit/intervals';
import type { IntervalSemantics, Span, Strand, Unfolding } from '@tensekit/intervals';
import { flagOption, type Question, type Work } from '@tensekit/kernel';
import { lengthIs } from '@tensekit/logic-hs';
import type { Branch, Label, Support } from '@tensekit/models';
import type { Board, Colours, Machine, Reader, Tracer } from '@tensekit/refinement';
import { FALSE, make, memoise, not, or, subformulas, type Formula } from '@tensekit/syntax';
import { basicOperators } from './compile';
import { IntervalAutomata } from './interval-automata';

/** The rest are left as claims. Each costs a search. */
const MAX_BRANCHES = 100;
/** The ticks that the semantics may take to name the claims of one track. */
const JUDGING_STEPS = 30_000_000;

type Sight = Pick<IntervalSemantics, 'before' | 'after'>;
type Asked = Pick<Question, 'formula' | 'options'>;

/** A track of a board. */
export interface Shown<P> {
  readonly points: P[];
  readonly support?: Support<Shown<P>>;
}

/** A board that nothing has refined, and how to search it. */
export interface Stand<C extends Colours, P> {
  readonly board: Board<C>;
  readonly tracer: Tracer<C, P>;
  colouringOf(atom: Formula): C;
  shortestRejected(reader: Reader<C>): Work<P[] | undefined>;
}

const IS_ANY = { any: (): boolean => true, own: (): boolean => false };

/** The moves of a formula whose truth the track at hand does not settle. */
function leavingMoves(unfolded: Formula, sight: Sight): Formula[] {
  return sight.after(IS_ANY) ? subformulas(unfolded).filter((node) => leavesTrack(node, sight.before(IS_ANY))) : [];
}

/** Whether there is more to show than the track that the verdict brings. */
export function hasMoreToShow(question: Asked, sight: Sight, holds: boolean): boolean {
  const unfolding = !holds || flagOption(question.options, 'explain') ? unfold(question) : undefined;
  return unfolding !== undefined && (holds || leavingMoves(unfolding.of(question.formula), sight).length > 0);
}

const readOn = ({ next, letters }: Dfa, start: number, colours: readonly number[]): number =>
  colours.reduce((state, colour) => next[state * letters + colour], start);

/**
 * Runs an automaton on a track. The tag `2q` is its state `q` at the point where it begins, `2q + 1` that at a later
 * one, and the last tag stands for a run that has not begun.
 */
function machineOf(
  dfa: Dfa,
  begin: (colour: number) => number,
  mayWait: boolean,
  mayEnd: (state: number, isLater: boolean) => boolean,
): Machine {
  const waiting = 2 * dfa.size;
  return {
    size: waiting + 1,
    after: (tag, colour) =>
      tag < waiting ? [2 * readOn(dfa, tag >> 1, [colour]) + 1] : [2 * begin(colour), ...(mayWait ? [waiting] : [])],
    justice: [],
    ends: new Uint8Array(waiting + 1).map((_, tag) => Number(tag < waiting && mayEnd(tag >> 1, tag % 2 === 1))),
  };
}

class Showing<C extends Colours, P> {
  private readonly readerOf: (unfolded: Formula) => Reader<C>;
  private readonly colouringOf: (atom: Formula) => C;
  private readonly strands = new Map<Shown<P>, Strand>();
  private left = MAX_BRANCHES;

  constructor(
    private readonly unfolding: Unfolding,
    private readonly sight: Sight,
    private readonly stand: Stand<C, P>,
  ) {
    this.colouringOf = memoise((atom) => stand.colouringOf(atom));
    const basic = basicOperators(new IntervalAutomata(stand.board, sight), this.colouringOf);
    this.readerOf = memoise((node) => {
      const operands = node.args.map(this.readerOf);
      const { op, name = '' } = node;
      if (op !== 'move') return basic(node, operands);
      const moved = basic(make(`<${name.replace('=', '')}>`, node.args), operands);
      return name.endsWith('=') ? basic(make('or', [node, node]), [...operands, moved]) : moved;
    });
  }

  /** A shortest initial track on which an unfolded formula has the value. `moves` get labels. */
  *find(formula: Formula, value: boolean, isStrict: boolean, moves: readonly Formula[]): Work<Shown<P> | undefined> {
    const avoided = or(isStrict ? lengthIs(1) : FALSE, value ? not(formula) : formula);
    // All refinements must come before the search, or its points would be those of an older board.
    for (const node of subformulas(make('and', [avoided, ...moves]))) {
      if (node === avoided || node.op === 'move') this.readerOf(node);
      yield;
    }
    const points = yield* this.stand.shortestRejected(this.readerOf(avoided));
    if (!points || !moves.length) return points && { points };
    const shown = this.labelled(points, moves);
    yield* this.stand.board.run.within(JUDGING_STEPS, () => this.grow(shown, formula, value, moves));
    return shown;
  }

  /** Adds the branches that are needed, then those that they need, and so on. */
  private *grow(shown: Shown<P>, formula: Formula, value: boolean, moves: readonly Formula[]): Work<void> {
    for (let hasGrown = true; hasGrown;) {
      hasGrown = false;
      const strands = new Strands(this.unfolding, this.sight.before(IS_ANY), this.stand.board.run);
      const whole = { strand: this.strands.get(shown) as Strand, span: [0, shown.points.length - 1] as const };
      for (const { move, holds, strand, span } of strands.needs(formula, value, whole) ?? []) {
        const [track] = [...this.strands].find(([, known]) => known === strand) as [Shown<P>, Strand];
        const [from, to] = footOf(move, span);
        const points = holds && this.left-- > 0 ? this.branch(track.points, move, [from, to]) : undefined;
        if (!points) continue;
        const [at, path] = [{ part: this.unfolding.parts.indexOf(move), from, to }, this.labelled(points, moves)];
        (track.support?.branches as Branch<Shown<P>>[]).push({ ...at, path });
        (strand.support?.branches as Branch<Strand>[]).push({ ...at, path: this.strands.get(path) as Strand });
        hasGrown = true;
        yield;
      }
    }
  }

  private branch(points: readonly P[], move: Formula, [from, to]: Span): P[] | undefined {
    const { dfa, colouring } = this.readerOf(move.args[0]);
    const colours = this.coloursAlong(points.slice(from, to + 1), colouring);
    const mustGrow = move.name === 'Bi' || move.name === 'Ei';
    const accepts = (state: number, isLater: boolean): boolean => (isLater || !mustGrow) && dfa.accepting[state] === 1;
    const { tracer } = this.stand;
    if (looksAhead(move)) {
      const reached = readOn(dfa, 0, colours);
      const ahead = tracer.track(
        colouring,
        machineOf(dfa, () => reached, false, accepts),
        { from: points[to] },
      );
      return ahead && [...points.slice(0, to), ...ahead];
    }
    const begin = (colour: number): number => readOn(dfa, 0, [colour]);
    const machine = machineOf(dfa, begin, true, (state, isLater) =>
      accepts(readOn(dfa, state, colours.slice(1)), isLater),
    );
    const behind = tracer.track(colouring, machine, { to: points[from] });
    return behind && [...behind.slice(0, -1), ...points.slice(from, to + 1)];
  }

  private coloursAlong(points: readonly P[], colouring: C): number[] {
    return points.map((point) => this.stand.tracer.colourAt(colouring, point));
  }

  private labelled(points: P[], moves: readonly Formula[]): Shown<P> {
    const labels = moves.map((move): Label => {
      const { dfa, colouring } = this.readerOf(move);
      const automaton = { letters: dfa.letters, next: dfa.next, accepting: dfa.accepting };
      return { part: this.unfolding.parts.indexOf(move), marks: this.coloursAlong(points, colouring), automaton };
    });
    const shown = { points, support: { labels, branches: [] } };
    this.strands.set(shown, {
      length: points.length,
      name: () => undefined,
      truth: (atom) => Uint8Array.from(this.coloursAlong(points, this.colouringOf(atom))),
      support: { labels, branches: [] },
    });
    return shown;
  }
}

/** A shortest initial track on which the formula fails or, if it `holds`, one that puts it to the test. */
export function* show<C extends Colours, P>(
  question: Asked,
  sight: Sight,
  holds: boolean,
  stand: Stand<C, P>,
): Work<Shown<P> | undefined> {
  const unfolding = unfold(question);
  if (!unfolding) return undefined;
  const formula = unfolding.of(question.formula);
  const shown = holds ? unfolding.of(unfolding.exampleOf(question.formula)) : formula;
  const moves = leavingMoves(make('and', [formula, shown]), sight);
  return yield* new Showing(unfolding, sight, stand).find(shown, holds, flagOption(question.options, 'strict'), moves);
}

export const NO_EXAMPLE = 'no track puts it to the test: it holds because its trigger never occurs';
