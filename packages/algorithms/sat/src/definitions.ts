import type { Literal } from './solver';

/** Its literals are sorted. */
type Clause = readonly Literal[];

/** A function as the clauses that hold where it is true, and those that hold where it is false. */
export interface Definition {
  readonly on: readonly Clause[];
  readonly off: readonly Clause[];
}

const MAX_CLAUSE_LENGTH = 16;
const MAX_RESOLVENTS = 40;

export const sizeOf = ({ on, off }: Definition): number => on.length + off.length;

/** The literals of both but `left`, or nothing if two of them are opposite. */
function joined(a: Clause, left: Literal, b: Clause): Clause | undefined {
  const clause: Literal[] = [];
  for (let i = 0, j = 0; i < a.length || j < b.length;) {
    const literal = j === b.length || (i < a.length && a[i] < b[j]) ? a[i++] : b[j++];
    const last = clause.length ? clause[clause.length - 1] : -1;
    if (literal === left || literal === last) continue;
    if (literal === (last ^ 1)) return undefined;
    clause.push(literal);
  }
  return clause;
}

const UNRELATED = -2;
const SUBSUMES = -1;

/** Whether `a` is part of `b`, or else the one literal of `b` that resolving with `a` takes away. */
function compare(a: Clause, b: Clause): number {
  let result = SUBSUMES;
  for (let i = 0, j = 0; i < a.length; i++) {
    while (j < b.length && b[j] >> 1 < a[i] >> 1) j++;
    if (j === b.length || b[j] >> 1 !== a[i] >> 1) return UNRELATED;
    if (b[j] === a[i]) continue;
    if (result !== SUBSUMES) return UNRELATED;
    result = b[j];
  }
  return result;
}

function insert(clauses: Clause[], clause: Clause): void {
  for (const other of clauses) {
    const relation = compare(other, clause);
    if (relation === SUBSUMES) return;
    if (relation !== UNRELATED) return insert(clauses, joined(clause, relation, []) ?? clause);
  }
  for (let i = 0; i < clauses.length; i++) {
    const relation = compare(clause, clauses[i]);
    if (relation === UNRELATED) continue;
    const [other] = clauses.splice(i, 1);
    insert(clauses, clause);
    return relation === SUBSUMES ? undefined : insert(clauses, joined(other, relation, []) ?? other);
  }
  clauses.push(clause);
}

function resolved(clauses: readonly Clause[], gate: number, { on, off }: Definition): Clause[] | undefined {
  const result: Clause[] = [];
  const resolvents: Clause[] = [];
  for (const clause of clauses) {
    const literal = clause.includes(2 * gate) ? 2 * gate : 2 * gate + 1;
    if (!clause.includes(literal)) {
      result.push(clause);
      continue;
    }
    for (const part of literal & 1 ? off : on) {
      const resolvent = joined(clause, literal, part);
      if (resolvent && (resolvent.length > MAX_CLAUSE_LENGTH || resolvents.push(resolvent) > MAX_RESOLVENTS))
        return undefined;
    }
  }
  for (const resolvent of resolvents) insert(result, resolvent);
  return result;
}

/** The reader's definition with the gate written out, unless that is large. */
export function substituted(reader: Definition, gate: number, definition: Definition): Definition | undefined {
  const on = resolved(reader.on, gate, definition);
  const off = on && resolved(reader.off, gate, definition);
  return on && off && { on, off };
}
