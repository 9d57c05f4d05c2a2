import { HybridTruth, indexAt, type Finding, type Point } from '@tensekit/hybrid-truth';
import { counts, FairSystem } from '@tensekit/intervals';
import type { Claim, Run } from '@tensekit/kernel';
import { truthAlong, type Kripke, type PartAt, type Path } from '@tensekit/models';
import { memoise, subformulas, type Formula } from '@tensekit/syntax';

const stateAt = (path: Path, position: number): number | undefined =>
  path.loop === undefined ? path.states[position] : path.states[indexAt(path, position)];

/** Whether each branch is a path of the model that counts, and shares the history that it says. */
export function branchesAreReal(model: Kripke, root: Path, run: Run): boolean | undefined {
  let system: FairSystem | undefined;
  const paths = [root];
  for (const trunk of paths) {
    for (const { to, path } of trunk.support?.branches ?? []) {
      if ((path.loop === undefined) !== (root.loop === undefined) || stateAt(trunk, to) === undefined) return false;
      run.tick(to);
      for (let position = 0; position <= to; position++)
        if (stateAt(path, position) !== stateAt(trunk, position)) return false;
      const isReal = counts(model, path, run, () => (system ??= FairSystem.ifSmall(model, run)));
      if (!isReal) return isReal;
      paths.push(path);
    }
  }
  return true;
}

/** Truth as far as a path and its branches show it. It never lists the model. */
export class FollowedTruth extends HybridTruth {
  /** Whether a branch gave its operand the wrong value. */
  hasWrongBranch = false;
  /** The denials that were taken on trust. */
  readonly trusted: Claim<Point>[] = [];
  private readonly parts: readonly Formula[];
  private readonly truths = memoise(() => new Map<Path, Uint8Array>());

  constructor(
    private readonly model: Kripke,
    formula: Formula,
    private readonly trustsDenials: boolean,
    run: Run,
  ) {
    super(formula, run);
    this.parts = subformulas(formula);
  }

  protected holdsAt(atom: Formula, path: Path, index: number): boolean {
    const known = this.truths(atom);
    const truth = known.get(path) ?? truthAlong(this.model, path, atom);
    known.set(path, truth);
    return truth[index] === 1;
  }

  protected elsewhere(formula: Formula, here: Point): Finding {
    const { path, position, bindings } = here;
    const wanted = formula.op === 'E';
    const isHere = ({ part, from, to }: PartAt): boolean =>
      this.parts[part] === formula &&
      (this.isOfState(formula)
        ? stateAt(path, to) === stateAt(path, position)
        : to === position && formula.free.every((name) => bindings[name] === from));
    const branch = path.support?.branches.find(isHere);
    if (branch) {
      const because = { formula: formula.args[0], point: { path: branch.path, position: branch.to, bindings } };
      const truth = this.of(because.formula, because.point);
      this.hasWrongBranch ||= truth === !wanted;
      return truth === wanted ? { truth, because } : { truth: undefined };
    }
    const denial = this.trustsDenials ? path.support?.denials?.find(isHere) : undefined;
    if (!denial) return { truth: undefined };
    if (denial.to === position) this.trusted.push({ formula, point: here });
    return { truth: !wanted };
  }
}
