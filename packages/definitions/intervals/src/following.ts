// Replays a track and its sub-witnesses step by step on the model, without listing it.
import type { Account, Doubt, Place, Question, Run } from '@tensekit/kernel';
import { convertedSupport, exploredGraph, startsInitially, type Kripke, type Path } from '@tensekit/models';
import { subformulas } from '@tensekit/syntax';
import type { Span } from './line';
import { isBox, type Unfolding } from './moves';
import { columnEnds, sequenceOfPath } from './semantics';
import { footOnBranch, leavesTrack, looksAhead, Strands, type Need, type Piece, type Strand } from './strands';
import { counts, describeState, FairSystem } from './system';

export class Following {
  private readonly strands: Strands;
  private readonly whole: Piece;
  private system?: FairSystem;

  constructor(
    private readonly question: Question,
    private readonly model: Kripke,
    private readonly unfolding: Unfolding,
    private readonly track: Path,
    private readonly seesAnyPast: boolean,
    private readonly run: Run,
  ) {
    this.strands = new Strands(unfolding, seesAnyPast, run);
    this.whole = { strand: this.strandOf(track), span: [0, track.states.length - 1] };
  }

  /** Whether each track has a label for each move that may leave it. */
  isLabelled({ support }: Path = this.track): boolean {
    const { unfolding, seesAnyPast } = this;
    const labelled = new Set(support?.labels.map(({ part }) => unfolding.parts[part]));
    return (
      subformulas(unfolding.of(this.question.formula)).every(
        (node) => labelled.has(node) || !leavesTrack(node, seesAnyPast),
      ) && (support?.branches ?? []).every(({ path }) => this.isLabelled(path))
    );
  }

  /** Whether each branch is a track of the model that counts, and joins its own track where it says. */
  branchesAreReal({ states, support }: Path = this.track): boolean | undefined {
    const { model, run } = this;
    for (const { part, from, to, path } of support?.branches ?? []) {
      const move = this.unfolding.parts.at(part);
      if (!move || !leavesTrack(move, this.seesAnyPast) || path.loop !== undefined) return false;
      const shift = footOnBranch(move, [from, to], path.states.length)[1] - to;
      const first = looksAhead(move) ? 0 : from;
      const joins = states.slice(first, to + 1).every((state, i) => state === path.states[first + i + shift]);
      const isReal =
        from >= 0 &&
        from <= to &&
        to < states.length &&
        joins &&
        (looksAhead(move) || this.mayStart(path)) &&
        counts(model, path, run, () => (this.system ??= FairSystem.ifSmall(model, run))) &&
        this.branchesAreReal(path);
      if (!isReal) return isReal;
    }
    return true;
  }

  /** The claims that the failure still rests on; nothing if the evidence does not show a failure. */
  needs(): Need[] | undefined {
    return this.strands.needs(this.unfolding.of(this.question.formula), false, this.whole);
  }

  doubts(): Doubt[] | undefined {
    return this.needs()?.map(({ move, holds, ...piece }) => {
      const { modality, isFirst } = this.unfolding.modalityOf(move);
      const at = this.strands.place(piece);
      const label = isFirst ? at.label : `the intervals that it reaches through ${at.label}`;
      return { formula: modality, holds: holds !== isBox(modality), at: { ...at, label } };
    });
  }

  account(): Account<Piece> {
    const { judge } = this.strands;
    const { strand, span } = this.whole;
    judge.showsInstances = judge.holds(this.question.formula, this.whole);
    const columns = columnEnds(this.question, span[1], strand.length).map((end): Piece => ({ strand, span: [0, end] }));
    return { judge, start: this.whole, columns };
  }

  /** A past may start at any state of the model. Where any valuation can get a number, a number does not make one. */
  private mayStart(path: Path): boolean {
    const { model } = this;
    const known = exploredGraph(model)?.size ?? (model.isInitial ? 0 : model.discovered);
    return (path.states[0] >= 0 && path.states[0] < known) || startsInitially(model, path, this.run);
  }

  private strandOf(path: Path): Strand {
    const { model, track } = this;
    const aside = ([from, to]: Span): Place => ({
      label: `[${from},${to}] of a branch`,
      states: path.states.slice(from, to + 1).map((state) => describeState(model, state)),
    });
    return {
      ...sequenceOfPath(model, path),
      ...convertedSupport(path, (branch) => this.strandOf(branch)),
      ...(path !== track && { aside }),
    };
  }
}
