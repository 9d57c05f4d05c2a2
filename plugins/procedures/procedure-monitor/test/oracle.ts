import { isAtom, relationHolds, ZERO, type Duration, type Formula, type Term } from '@tensekit/syntax';

export interface Row {
  readonly labels: readonly string[];
  readonly time: number;
  readonly id?: string;
  readonly v?: string;
}

/** Kleene's three values, in the order that makes `and` a minimum and `or` a maximum. */
export const [FALSE, UNKNOWN, TRUE] = [0, 0.5, 1];

type Names = Readonly<Record<string, number>>;

const amount = ({ value }: Duration) => Number(value.n) / Number(value.d);

const fromNow = (node: Formula): Formula => ({
  ...node,
  bound: node.bound && { ...node.bound, lower: { value: ZERO }, lowerOpen: false },
});

/**
 * The value of a formula at a row, straight from the definitions. Unless the rows are `complete`, a search that runs
 * off their end before its time bound has passed is unknown. Times must be exact as doubles.
 */
export function kleene(rows: readonly Row[], formula: Formula, start: number, complete: boolean): number {
  function search(
    node: Formula,
    from: number,
    names: Names,
    keep: (at: number) => number,
    goal: (at: number) => number,
  ) {
    const step = 'YZOHST'.includes(node.op) ? -1 : 1;
    const strict = node.strict || ['X', 'WX', 'Y', 'Z'].includes(node.op);
    const { bound } = node;
    const late = (at: number) => {
      const gap = Math.abs(rows[at].time - rows[from].time);
      return !!bound?.upper && (bound.upperOpen ? gap >= amount(bound.upper) : gap > amount(bound.upper));
    };
    let [found, kept] = [FALSE, TRUE];
    for (let at = strict ? from + step : from; at >= 0 && at < rows.length; at += step) {
      const gap = Math.abs(rows[at].time - rows[from].time);
      const early = bound && (bound.lowerOpen ? gap <= amount(bound.lower) : gap < amount(bound.lower));
      if (!early && !late(at)) found = Math.max(found, Math.min(kept, goal(at)));
      kept = Math.min(kept, keep(at));
    }
    const mayCome = step > 0 && !complete && !late(rows.length - 1);
    return mayCome ? Math.max(found, Math.min(kept, UNKNOWN)) : found;
  }

  function compare({ left, relation, right }: Formula, at: number, names: Names): number {
    const read = (term: Term) => {
      if (term.kind !== 'field' && term.text !== 'id' && term.text !== 'v') return term.text;
      return rows[term.kind === 'field' ? names[term.variable] : at][term.text as 'id' | 'v'];
    };
    const [a, b] = [read(left as Term), read(right as Term)];
    return Number(a !== undefined && b !== undefined && relationHolds(relation ?? '=', Number(a) - Number(b)));
  }

  function value(node: Formula, at: number, names: Names): number {
    const a = (row = at) => value(node.args[0], row, names);
    const b = (row = at) => value(node.args[1], row, names);
    const named = names[node.variables?.[0] ?? ''];
    const seek = (keep: (row: number) => number, goal: (row: number) => number) => search(node, at, names, keep, goal);
    const negated = (operand: (row: number) => number) => (row: number) => 1 - operand(row);
    if (node.op === 'compare') return compare(node, at, names);
    if (isAtom(node)) return Number(rows[at].labels.includes(node.name ?? ''));
    // prettier-ignore
    switch (node.op) {
      case 'true': return TRUE;
      case 'false': return FALSE;
      case 'not': return 1 - a();
      case 'and': return Math.min(...node.args.map((arg) => value(arg, at, names)));
      case 'or': return Math.max(...node.args.map((arg) => value(arg, at, names)));
      case 'implies': return Math.max(1 - a(), b());
      case 'iff': return Math.min(Math.max(1 - a(), b()), Math.max(a(), 1 - b()));
      case 'let': return value(node.args[0], at, { ...names, [node.binds ?? '']: at });
      case 'at': return a(named);
      case 'here': return Number(at === named);
      case 'same': return Number(rows[at].id !== undefined && rows[at].id === rows[named].id);
      case 'clock': return Number(relationHolds(node.relation ?? '=', rows[at].time - rows[named].time - amount(node.duration as Duration)));
      case 'X': case 'Y': return seek(() => FALSE, a);
      case 'WX': case 'Z': return 1 - seek(() => FALSE, negated(a));
      case 'F': case 'O': return seek(() => TRUE, a);
      case 'G': case 'H': return 1 - seek(() => TRUE, negated(a));
      case 'U': case 'S': return seek(a, b);
      case 'R': case 'T': return 1 - seek(negated(a), negated(b));
      case 'W': return Math.max(seek(a, b), 1 - search(fromNow(node), at, names, () => TRUE, negated(a)));
      default: throw new Error(`no rule for ${node.op}`);
    }
  }

  return value(formula, start, {});
}
