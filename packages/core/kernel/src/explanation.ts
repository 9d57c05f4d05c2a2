import { isConnective, type Formula } from '@tensekit/syntax';
import type { Explanation, Place, Timeline } from './results';
import type { Run } from './run';
import type { Work } from './work';

export interface Claim<Point> {
  readonly formula: Formula;
  readonly point: Point;
}

/** A semantics at work on one input. `Point` is whatever it evaluates at: a position, an interval, an instant. */
export interface Judge<Point> {
  holds(formula: Formula, point: Point): boolean;
  /** The few claims that give a formula its value here. Not called for Boolean connectives. */
  reasons(
    formula: Formula,
    point: Point,
    holds: boolean,
  ): { readonly claims: readonly Claim<Point>[]; readonly note?: string };
  place(point: Point): Place;
}

/** What `Semantics.explain` returns. The kernel builds the tree and the timeline from it. */
export interface Account<Point = unknown> {
  readonly judge: Judge<Point>;
  /** Where the whole formula is judged. */
  readonly start: Point;
  /** The points, some dozens at most, that a timeline should show. */
  readonly columns?: readonly Point[];
}

const MAX_NODES = 80;
const MAX_CHILDREN = 6;
const MAX_TIMELINE_ROWS = 24;
const TIMELINE_ROW_STEPS = 300_000;

function decidingOperands<Point>(
  judge: Judge<Point>,
  { formula, point }: Claim<Point>,
  holds: boolean,
): readonly Formula[] {
  const { op, args } = formula;
  const oneSuffices = op === 'and' ? !holds : (op === 'or' || op === 'implies') && holds;
  if (!oneSuffices) return args;
  if (op === 'implies') return [judge.holds(args[0], point) ? args[1] : args[0]];
  return [args.find((arg) => judge.holds(arg, point) === holds) ?? args[0]];
}

export function buildExplanation<Point>(
  { judge, start }: Account<Point>,
  root: Formula,
  print: (formula: Formula) => string,
): Explanation {
  let nodes = 0;
  function explain(claim: Claim<Point>): Explanation {
    const { formula, point } = claim;
    const holds = judge.holds(formula, point);
    const head = { formula: print(formula), holds, at: judge.place(point) };
    if (++nodes > MAX_NODES && formula.args.length)
      return { ...head, note: 'further reasons are left out', because: [] };
    const { claims, note } = isConnective(formula)
      ? {
          claims: decidingOperands(judge, claim, holds).map((operand) => ({ formula: operand, point })),
          note: undefined,
        }
      : judge.reasons(formula, point, holds);
    const more = claims.length > MAX_CHILDREN ? `${claims.length - MAX_CHILDREN} more reasons are left out` : undefined;
    const remark = [note, more].filter(Boolean).join('; ');
    return { ...head, ...(remark && { note: remark }), because: claims.slice(0, MAX_CHILDREN).map(explain) };
  }
  return explain({ formula: root, point: start });
}

/** Each distinct subformula, a parent before its operands and those from left to right. */
function readingOrder(root: Formula): Formula[] {
  const seen = new Set<Formula>();
  for (let next: Formula | undefined = root, pending: Formula[] = []; next; next = pending.pop()) {
    if (seen.has(next)) continue;
    seen.add(next);
    for (const operand of next.args.toReversed()) pending.push(operand);
  }
  return [...seen];
}

/** A row that needs more than a look around its columns, as an outer `G` on a long log does, is left out. */
export function* buildTimeline<Point>(
  { judge, columns }: Account<Point>,
  root: Formula,
  print: (formula: Formula) => string,
  run: Run,
): Work<Timeline | undefined> {
  if (!columns?.length) return undefined;
  const closed = readingOrder(root).filter((node) => !node.free.length && node.op !== 'true' && node.op !== 'false');
  const rows: Timeline['rows'][number][] = [];
  for (const formula of closed.slice(0, MAX_TIMELINE_ROWS).reverse()) {
    const values = yield* run.within(TIMELINE_ROW_STEPS, () => columns.map((point) => judge.holds(formula, point)));
    if (values) rows.unshift({ formula: print(formula), values });
  }
  return { columns: columns.map((point) => judge.place(point)), rows };
}
