// The intervals of a few tracks: a witness, and the sub-witnesses that branch from it. Where a move may leave its
// track, its truth is the procedure's word, until a branch bears it out. Nothing here looks at the model.
import type { Place, Run } from '@tensekit/kernel';
import type { Support } from '@tensekit/models';
import { containing, decidingOperands } from '@tensekit/path-semantics';
import { isConnective, make, type Formula } from '@tensekit/syntax';
import { ENTRY_COST, IntervalJudge, type IntervalStructure } from './judge';
import { Line, type Sequence, type Span } from './line';
import { moveOf, type Move, type Unfolding } from './moves';

/** A finite track, with what is said of it. */
export interface Strand extends Sequence {
  readonly support?: Support<Strand>;
  /** How to name an interval of a track that is not the witness. */
  aside?(span: Span): Place;
}

export interface Piece {
  readonly strand: Strand;
  readonly span: Span;
}

/** The value of a move that may leave its track, which neither that track nor a branch shows. */
export interface Need extends Piece {
  readonly move: Formula;
  readonly holds: boolean;
}

export const looksAhead = (node: Formula): boolean => moveOf(node) === 'A' || moveOf(node) === 'Bi';

/** Whether the node is a move to intervals that need not lie on the track at hand. */
export const leavesTrack = (node: Formula, seesAnyPast: boolean): boolean =>
  looksAhead(node) || (seesAnyPast && (moveOf(node) === 'Ai' || moveOf(node) === 'Ei'));

/** The part of an interval that a move depends on. */
export function footOf(move: Formula, [from, to]: Span): Span {
  return moveOf(move) === 'A' ? [to, to] : moveOf(move) === 'Ai' ? [from, from] : [from, to];
}

/** Where the foot of a move lies on a branch: one ahead begins as its track does, and one behind ends with the foot. */
export function footOnBranch(move: Formula, [from, to]: Span, length: number): Span {
  return looksAhead(move) ? [from, to] : [length - 1 - (to - from), length - 1];
}

export class Strands implements IntervalStructure<Piece> {
  readonly judge: IntervalJudge<Piece>;
  private readonly lines = new Map<Strand, { readonly line: Line; readonly id: number }>();

  constructor(
    private readonly unfolding: Unfolding,
    private readonly seesAnyPast: boolean,
    private readonly run: Run,
  ) {
    this.judge = new IntervalJudge(this, unfolding, run);
  }

  /** What is left to show of an unfolded formula's value; nothing if it lacks that value, or a branch is wrong. */
  needs(root: Formula, value: boolean, start: Piece): Need[] | undefined {
    const { truth } = this.judge;
    if (truth(root, start) !== value) return undefined;
    const leaving = containing(root, (node) => leavesTrack(node, this.seesAnyPast));
    const isPlain = (node: Formula): boolean => !leaving.has(node);
    const claims = new Map<string, readonly [Formula, Piece]>();
    const claim = (node: Formula, piece: Piece): unknown =>
      isPlain(node) || claims.set(`${node.id} ${this.key(node, piece)}`, [node, piece]);
    const needs: Need[] = [];
    claim(root, start);
    for (const [node, piece] of claims.values()) {
      this.run.tick(ENTRY_COST);
      if (isConnective(node)) {
        for (const operand of decidingOperands(node, (part) => truth(part, piece), isPlain)) claim(operand, piece);
        continue;
      }
      const [holds, operand] = [truth(node, piece), node.args[0]];
      const witness = this.judge.witness(node, piece);
      if (witness ? !holds : this.branchOf(node, piece)) return undefined;
      if (witness) claim(operand, witness);
      else if (leavesTrack(node, this.seesAnyPast)) needs.push({ ...piece, move: node, holds });
      else for (const other of this.related(node.name as Move, piece, operand)) claim(operand, other);
    }
    return needs;
  }

  length({ span: [from, to] }: Piece): number {
    return to - from + 1;
  }

  gap(atom: Formula, { strand, span }: Piece): number | undefined {
    return this.lineOf(strand).line.gap(atom, span);
  }

  told(diamond: Formula, { strand, span }: Piece): boolean | undefined {
    const label = strand.support?.labels.find(({ part }) => this.unfolding.parts[part] === diamond);
    if (!label?.automaton || !leavesTrack(diamond, this.seesAnyPast)) return undefined;
    const { letters, next, accepting } = label.automaton;
    const [from, to] = footOf(diamond, span);
    this.run.tick((to - from) >> 2);
    let state = 0;
    for (let index = from; index <= to; index++) state = next[state * letters + label.marks[index]];
    return accepting[state] === 1;
  }

  *related(move: Move, piece: Piece, operand: Formula): Generator<Piece> {
    const diamond = make('move', [operand], { name: move });
    for (const on of [piece, this.branchOf(diamond, piece)]) {
      if (!on) continue;
      for (const span of this.lineOf(on.strand).line.related(move, on.span, operand)) yield { strand: on.strand, span };
    }
  }

  key(diamond: Formula, { strand, span }: Piece): string {
    return `${this.lineOf(strand).id} ${footOf(diamond, span).join()}`;
  }

  place({ strand, span }: Piece): Place {
    return strand.aside?.(span) ?? this.lineOf(strand).line.place(span);
  }

  namePoint({ strand, span }: Piece, offset: number): string {
    return this.lineOf(strand).line.namePoint(span, offset);
  }

  valuesAt(atom: Formula, { strand, span }: Piece, offset: number): string | undefined {
    return this.lineOf(strand).line.valuesAt(atom, span, offset);
  }

  /** The foot of the move on the branch that the evidence has for it. */
  private branchOf(move: Formula, { strand, span }: Piece): Piece | undefined {
    if (!leavesTrack(move, this.seesAnyPast)) return undefined;
    const foot = footOf(move, span);
    const branch = strand.support?.branches.find(
      ({ part, from, to }) => this.unfolding.parts[part] === move && from === foot[0] && to === foot[1],
    );
    return branch && { strand: branch.path, span: footOnBranch(move, foot, branch.path.length) };
  }

  private lineOf(strand: Strand): { readonly line: Line; readonly id: number } {
    const known = this.lines.get(strand) ?? { line: new Line(strand, this.run), id: this.lines.size };
    this.lines.set(strand, known);
    return known;
  }
}
