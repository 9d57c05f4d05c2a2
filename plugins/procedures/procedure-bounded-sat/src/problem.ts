import { coreOf } from '@tensekit/data-search';
import { hybridOf } from '@tensekit/data-words';
import type { Model, Question, Run } from '@tensekit/kernel';
import { fold, lcm, propositionOf, rebuild, subformulas, type Formula, type Rational } from '@tensekit/syntax';
import { Cells } from './cells';
import { Circuit } from './circuit';
import { columnsOf, Contents, DATA } from './contents';
import { Grounding } from './grounding';
import { constantsOf, finiteShapes, loopingShapes, periodsOf, type Shape } from './shapes';

/** Which times and values a search may use. */
export interface Grid {
  /** How many steps it makes of the common unit of the formula's constants. */
  readonly fineness: bigint;
  /** Whether no two events share a time. */
  readonly apart: boolean;
}

/** Strict bounds around a cycle of so many points lose less than one unit on this grid, so it misses no word. */
export const finestGrid = ({ points }: Shape): Grid => ({
  fineness: 10n ** BigInt(String(points).length),
  apart: false,
});

/** The grids that give rounder numbers, the best first. */
export const ROUND_GRIDS: readonly Grid[] = [1n, 2n].flatMap((fineness) =>
  [true, false].map((apart) => ({ fineness, apart })),
);

/** A formula, ready to be solved on one shape after another. */
export class Problem {
  private readonly core: Formula;
  private readonly columns: ReadonlySet<string>;
  private readonly constants: readonly Rational[];
  private readonly timed: boolean;

  constructor(
    private readonly question: Question,
    private readonly run: Run,
  ) {
    const { logic, formula } = question;
    const unbraced = (node: Formula, args: Formula[]): Formula =>
      node.op === 'native' ? propositionOf(node) : rebuild(node, args);
    const plain = fold<Formula>(logic === 'fo' ? hybridOf(formula) : formula, unbraced);
    this.columns = columnsOf(fold<Formula>(formula, unbraced));
    this.core = coreOf(plain, { data: { name: DATA }, column: (name) => this.columns.has(name) });
    this.constants = constantsOf(formula);
    this.timed =
      logic === 'mtl' || logic === 'tptl' || subformulas(formula).some((node) => node.bound ?? node.duration);
  }

  /** The shapes that the semantics admits, those that end first, and short ones first. */
  *shapes(bound: number): Generator<Shape> {
    const { semantics } = this.question;
    if (semantics !== 'infinite') yield* finiteShapes(bound);
    if (semantics !== 'finite') yield* loopingShapes(bound, this.timed ? periodsOf(this.constants) : [undefined]);
  }

  solve(shape: Shape, { fineness, apart }: Grid): Model | undefined {
    const { core, run } = this;
    const unit = this.constants.reduce((common, { d }) => lcm(common, d), shape.loop?.period?.d ?? 1n);
    const continuous = this.question.semantics === 'continuous';
    const circuit = new Circuit(run);
    const cells = new Cells(
      shape,
      { ticksPerUnit: this.timed ? unit * fineness : undefined, continuous, apart },
      circuit,
    );
    if (!this.constants.every((constant) => Number.isSafeInteger(cells.ticks(constant) * shape.points * 16)))
      return undefined;
    const contents = new Contents(core, this.columns, fineness, circuit);
    const holds = new Grounding(core, cells, contents, circuit, run).forcing(core, true, 0, new Map());
    const solution = circuit.solve(circuit.all([cells.inOrder(), holds]));
    if (!solution) return undefined;
    const filled = Array.from({ length: cells.count }, (_, cell) => contents.at(cell, solution));
    return cells.model(solution, filled, contents.labels);
  }
}
