import { formatBound, formatDuration, type Bound, type Duration } from './duration';
import { expressionsOf, type Relation, type Term, type Test } from './term-tree';

export type { Relation, Term };

/** What a node holds besides its operands. Each operator uses a few of these. */
export interface Attributes {
  /** An atom's name, a tested column, or the text between braces. */
  readonly name?: string;
  /** The variable that this node binds in its operand. */
  readonly binds?: string;
  /** The variables that this node itself reads, in order. A comparison's are in its terms. */
  readonly variables?: readonly string[];
  readonly strict?: boolean;
  readonly bound?: Bound;
  /** The repeats of a modality (absent for one), or the number in `length(n)`. */
  readonly count?: number;
  readonly relation?: Relation;
  readonly left?: Term;
  readonly right?: Term;
  readonly duration?: Duration;
  /** Arithmetic, a text test or aggregates, whose formulas are the operands. See `makeTest`. */
  readonly test?: Test;
}

/**
 * A node of a formula. Formulas are interned: equal ones are the same object, so `===` compares them, a `Map`
 * memoises on them, and repeated subformulas are shared.
 *
 * Every logic has `true`, `false`, `not`, `and` and `or` (two or more operands), `implies`, `iff`, and the atoms:
 * `atom` (`name`), `compare` (`left`, `relation`, `right`), `defined` (`name`), `native` (`name`, from braces) and
 * `test` (`test`).
 */
export interface Formula extends Attributes {
  readonly op: string;
  readonly args: readonly Formula[];
  /** Unique, for use in keys. It depends on what was built before, so order by `compareFormulas` instead. */
  readonly id: number;
  /** Depends on the structure alone. */
  readonly hash: number;
  /** Nodes when written out, shared ones counted each time. */
  readonly size: number;
  readonly depth: number;
  /** The free variables, sorted. */
  readonly free: readonly string[];
}

interface InternTable {
  nextId: number;
  readonly nodes: Map<string, WeakRef<Formula>>;
  readonly cleaner: FinalizationRegistry<string>;
}

function createTable(): InternTable {
  const nodes = new Map<string, WeakRef<Formula>>();
  const cleaner = new FinalizationRegistry<string>((key) => {
    if (!nodes.get(key)?.deref()) nodes.delete(key);
  });
  return { nextId: 0, nodes, cleaner };
}

// Two copies of this package must agree on identity, or a plugin would mistake one formula for another.
const table = ((globalThis as Record<symbol, InternTable | undefined>)[Symbol.for('tensekit.formulas.1')] ??=
  createTable());

const NONE: readonly never[] = Object.freeze([]);

const termKey = (term?: Term): unknown => term && [term.kind, term.text, term.kind === 'field' && term.variable];

/** The same for equal tests, in whatever order their fields were given. */
function testKey(test: Test): string {
  return JSON.stringify(test, (key, value: unknown) => {
    if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
    if (key === 'bound') return formatBound(value as Bound);
    return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
  });
}

function labelOf(op: string, a: Attributes | undefined): string {
  if (!a) return op;
  if (a.test) return op + testKey(a.test);
  const parts = [
    a.name,
    a.binds,
    a.variables,
    a.strict || undefined,
    a.bound && formatBound(a.bound),
    a.count,
    a.relation,
    termKey(a.left),
    termKey(a.right),
    a.duration && formatDuration(a.duration),
  ];
  return parts.some((part) => part !== undefined) ? op + JSON.stringify(parts) : op;
}

function hashOf(label: string, args: readonly Formula[]): number {
  let hash = 0x811c9dc5;
  for (let i = 0; i < label.length; i++) hash = Math.imul(hash ^ label.charCodeAt(i), 0x01000193);
  for (const arg of args) hash = Math.imul(hash ^ (hash >>> 15) ^ arg.hash, 0x85ebca6b);
  return hash >> 1;
}

function freeVariables(args: readonly Formula[], a: Attributes): readonly string[] {
  const names = args.flatMap((arg) => arg.free).filter((name) => name !== a.binds);
  if (a.variables) names.push(...a.variables);
  for (const term of a.test ? expressionsOf(a.test) : [a.left, a.right])
    if (term?.kind === 'field') names.push(term.variable);
  return names.length ? [...new Set(names)].sort() : NONE;
}

/** The one node with this operator, operands and attributes. It simplifies nothing. A formula serves as attributes. */
export function make(op: string, args: readonly Formula[] = NONE, attributes?: Attributes): Formula {
  const label = labelOf(op, attributes);
  let key = label;
  for (const arg of args) key += ` ${arg.id}`;
  const known = table.nodes.get(key)?.deref();
  if (known) return known;

  const a = attributes ?? {};
  const formula: Formula = {
    op,
    args: [...args],
    id: table.nextId++,
    hash: hashOf(label, args),
    size: args.reduce((sum, arg) => sum + arg.size, 1),
    depth: 1 + args.reduce((deepest, arg) => Math.max(deepest, arg.depth), 0),
    free: freeVariables(args, a),
    name: a.name,
    binds: a.binds,
    variables: a.variables,
    strict: a.strict || undefined,
    bound: a.bound,
    count: a.count,
    relation: a.relation,
    left: a.left,
    right: a.right,
    duration: a.duration,
    test: a.test,
  };
  table.nodes.set(key, new WeakRef(formula));
  table.cleaner.register(formula, key);
  return formula;
}

/** The same node over other operands. */
export function withArgs(formula: Formula, args: readonly Formula[]): Formula {
  const same = args.length === formula.args.length && args.every((arg, i) => arg === formula.args[i]);
  return same ? formula : make(formula.op, args, formula);
}

/** A total order that is the same in every run; smaller formulas come first. */
export function compareFormulas(a: Formula, b: Formula): number {
  if (a === b) return 0;
  const order = Math.sign(a.size - b.size) || a.hash - b.hash || a.args.length - b.args.length;
  if (order) return order;
  const [left, right] = [labelOf(a.op, a), labelOf(b.op, b)];
  if (left !== right) return left < right ? -1 : 1;
  const differing = a.args.findIndex((arg, i) => arg !== b.args[i]);
  return compareFormulas(a.args[differing], b.args[differing]);
}

/** Whether `relation` holds of two things whose order is `sign` (negative, zero or positive). */
export function relationHolds(relation: Relation, sign: number): boolean {
  if (sign === 0) return relation === '=' || relation === '<=' || relation === '>=';
  return relation === '!=' || relation[0] === (sign < 0 ? '<' : '>');
}

/** The relation with its sides exchanged: `a < b` is `b > a`. */
export function converse(relation: Relation): Relation {
  return ({ '=': '=', '!=': '!=', '<': '>', '<=': '>=', '>': '<', '>=': '<=' } as const)[relation];
}
