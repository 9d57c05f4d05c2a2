import { HybridTruth, indexAt, negation, type Finding, type Point, type Truth } from '@tensekit/hybrid-truth';
import type { FairSystem } from '@tensekit/intervals';
import type { Run } from '@tensekit/kernel';
import type { Path } from '@tensekit/models';
import { holdsAfter, ifCheap } from '@tensekit/path-semantics';
import type { Formula } from '@tensekit/syntax';

/** How many ways to go on a path quantifier tries. */
const MAX_TRACKS = 40;
/** The ticks for unwinding the model for one quantifier. */
const UNWINDING_STEPS = 3_000_000;

/** Truth in a model that is listed. A quantifier is settled by unwinding it or, failing that, by its shortest paths. */
export class ListedTruth extends HybridTruth {
  private readonly atNodes = new Map<string, Truth>();
  private readonly beyondUnwinding = new Set<Formula>();

  constructor(
    private readonly system: FairSystem,
    private readonly endless: boolean,
    formula: Formula,
    run: Run,
  ) {
    super(formula, run);
  }

  protected holdsAt(atom: Formula, { states }: Path, index: number): boolean {
    return this.system.truth(atom)[states[index]] === 1;
  }

  /** A quantifier's truth depends on the node of the computation tree alone, not on the path that leads on. */
  protected override quantified(formula: Formula, point: Point): Truth {
    const key = this.keyOf(formula, point, this.historyOf(formula, point).join('>'));
    if (!this.atNodes.has(key)) this.atNodes.set(key, this.unwound(formula, point) ?? this.find(formula, point).truth);
    return this.atNodes.get(key);
  }

  protected elsewhere(formula: Formula, here: Point): Finding {
    const [operand] = formula.args;
    const wanted = formula.op === 'E';
    const history = this.historyOf(formula, here);
    const known = this.atNodes.get(this.keyOf(formula, here, history.join('>')));
    if (known === !wanted) return { truth: known };
    let point = here;
    const isUnwanted = (path: Path): Truth => {
      point = { path, position: history.length - 1, bindings: here.bindings };
      const truth = this.of(operand, point);
      return wanted ? negation(truth) : truth;
    };
    const isUnwantedAlready = (track: Path): boolean => this.unfinished.add(track) && isUnwanted(track) === true;
    const noneWanted = this.system.everyPath([history], this.endless, MAX_TRACKS, isUnwanted, isUnwantedAlready);
    if (noneWanted === false) return { truth: wanted, because: { formula: operand, point } };
    return { truth: noneWanted ? !wanted : known };
  }

  private unwound(formula: Formula, point: Point): Truth {
    const { system, endless, run } = this;
    if (this.beyondUnwinding.has(formula) || formula.free.some((name) => point.bindings[name] > point.position))
      return undefined;
    const bindings = Object.fromEntries(formula.free.map((name) => [name, point.bindings[name]]));
    const place = { history: this.historyOf(formula, point), bindings, endless };
    const truth = ifCheap(UNWINDING_STEPS, () => holdsAfter(system.model, formula, place, run), run);
    if (truth === undefined) this.beyondUnwinding.add(formula);
    return truth;
  }

  private historyOf(quantifier: Formula, { path, position }: Point): number[] {
    const from = this.isOfState(quantifier) ? position : 0;
    this.run.tick(position - from);
    return Array.from({ length: position - from + 1 }, (_, i) => path.states[indexAt(path, from + i)]);
  }
}
