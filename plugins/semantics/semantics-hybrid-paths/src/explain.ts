import { indexAt, isQuantifier, type HybridTruth, type Point } from '@tensekit/hybrid-truth';
import { describeState } from '@tensekit/intervals';
import type { Account, Claim, Judge, Place } from '@tensekit/kernel';
import { valuesAlong, type Kripke, type Path } from '@tensekit/models';
import { isAtom, isConnective, subformulas, type Formula } from '@tensekit/syntax';

const MAX_COLUMNS = 24;
const MAX_SPELLED = 12;
const ONE_STEP: Readonly<Record<string, number>> = { X: 1, WX: 1, Y: -1, Z: -1 };

export class HybridJudge implements Judge<Point> {
  /** For an operand whose truth is open, the value that keeps it from being shown as its connective's reason. */
  private readonly neutral = new Map<Formula, boolean>();

  constructor(
    private readonly model: Kripke,
    private readonly truth: HybridTruth,
    private readonly witness: Path,
  ) {}

  holds(formula: Formula, point: Point): boolean {
    if (isConnective(formula)) for (const operand of formula.args) this.neutral.set(operand, formula.op !== 'or');
    return this.truth.of(formula, point) ?? this.neutral.get(formula) === true;
  }

  reasons(formula: Formula, point: Point, holds: boolean): { claims: Claim<Point>[]; note?: string } {
    const { op, args, binds = '' } = formula;
    if (op === 'here') return { claims: [] };
    if (isAtom(formula)) {
      const { path, position } = point;
      return { claims: [], note: valuesAlong(this.model, path, formula, indexAt(path, position)) };
    }
    if (op === 'let')
      return {
        claims: [{ formula: args[0], point: { ...point, bindings: { ...point.bindings, [binds]: point.position } } }],
      };
    const { because } = this.truth.find(formula, point);
    if (because)
      return {
        claims: [because],
        note: because.point.path === point.path ? undefined : this.spelled(because.point.path),
      };
    if (isQuantifier(formula) && holds === (op === 'E'))
      return { claims: [], note: 'on a path that is too long to show' };
    if (isQuantifier(formula))
      return { claims: [], note: `${holds ? 'every' : 'no'} path with this history satisfies the operand` };
    if (!(op in ONE_STEP)) return { claims: [], note: `no point ${holds ? 'refutes' : 'fulfils'} it` };
    const position = point.position + ONE_STEP[op];
    const exists = position >= 0 && (point.path.loop !== undefined || position < point.path.states.length);
    return exists
      ? { claims: [{ formula: args[0], point: { ...point, position } }] }
      : { claims: [], note: `there is no ${position < 0 ? 'earlier' : 'later'} point` };
  }

  private nameOf(state: number): string | undefined {
    const view = this.model.describeState(state);
    return typeof view === 'string' ? view : undefined;
  }

  private spelled({ states, loop }: Path): string {
    const names = states.map((state) => this.nameOf(state));
    if (names.length > MAX_SPELLED || names.includes(undefined)) return `on a branch of ${names.length} states`;
    return `on the branch ${names.join(' → ')}${loop === undefined ? '' : ` → ${names[loop]} …`}`;
  }

  place({ path, position, bindings }: Point): Place {
    const index = indexAt(path, position);
    const name = this.nameOf(path.states[index]);
    const label = `step ${position}${name ? ` (${name})` : ''}${index < position ? `, a repeat of step ${index}` : ''}`;
    const named = Object.entries(bindings).map(([variable, at]) => [variable, `step ${at}`]);
    const bound = named.length ? { bindings: Object.fromEntries(named) as Record<string, string> } : {};
    if (path === this.witness) return { label, position: index, ...bound };
    const states = Array.from({ length: position + 1 }, (_, i) =>
      describeState(this.model, path.states[indexAt(path, i)]),
    );
    return { label: `${label} of a branch`, states, ...bound };
  }
}

/** Why a formula has its value at the start of a path; nothing if that value is open. */
export function accountOf(model: Kripke, truth: HybridTruth, formula: Formula, path: Path): Account<Point> | undefined {
  const at = (position: number): Point => ({ path, position, bindings: {} });
  if (truth.of(formula, at(0)) === undefined) return undefined;
  const positions = Array.from({ length: Math.min(path.states.length, MAX_COLUMNS) }, (_, position) => at(position));
  const closed = subformulas(formula).filter(({ free }) => !free.length);
  const columns = positions.filter((point) => closed.every((part) => truth.of(part, point) !== undefined));
  return { judge: new HybridJudge(model, truth, path), start: at(0), columns };
}
