import { inInputUnit, type Column, type Word } from '@tensekit/models';
import {
  allOf,
  and,
  anyOf,
  compareRationals,
  converse,
  FALSE,
  fold,
  isAtom,
  make,
  makeTest,
  memoise,
  not,
  or,
  TRUE,
  withArgs,
  ZERO,
  type Bound,
  type Duration,
  type Formula,
  type Relation,
  type Term,
} from '@tensekit/syntax';
import { isEmpty, narrowed } from './bounds';

/** The name under which the core reads the column that `~` compares. No log can spell it. */
export const DATA_COLUMN = '\0data';

export const columnOf = (word: Word, name: string): Column | undefined =>
  name === DATA_COLUMN ? word.data : word.column(name);

/** A search for a goal of many alternatives is split into at most so many. */
const MAX_ALTERNATIVES = 16;
const OPPOSITES: Partial<Record<Relation, Relation>> = { '<': '>=', '<=': '>', '>': '<=', '>=': '<' };

export const isSearch = ({ op }: Formula): boolean => op === 'U' || op === 'S';
export const variableOf = ({ variables }: Formula): string => variables?.[0] ?? '';
export const conjunctsOf = (formula: Formula): readonly Formula[] => (formula.op === 'and' ? formula.args : [formula]);
export const disjunctsOf = (formula: Formula): readonly Formula[] => (formula.op === 'or' ? formula.args : [formula]);

/** The formula as a disjunction of conjunctions, as far as its variables make that matter. */
function alternativesOf(formula: Formula): readonly Formula[] {
  if (!formula.free.length || (formula.op !== 'and' && formula.op !== 'or')) return [formula];
  let found = formula.op === 'and' ? [TRUE] : [];
  for (const parts of formula.args.map(alternativesOf)) {
    found = formula.op === 'or' ? [...found, ...parts] : found.flatMap((one) => parts.map((part) => and(one, part)));
    if (found.length > MAX_ALTERNATIVES) return [formula];
  }
  return found;
}

/**
 * Rewrites formulas into few operators: `and`, `or`, `U`, `S`, `let`, `at`, `not` on searches and leaves, and the leaf
 * `absent` (a variable's row has no value in a column). Durations are in the input's unit. No rewriting makes
 * three-valued evaluation less definite.
 */
export class Core {
  /** `first` shows the stream's time scale and columns. */
  constructor(private readonly first: Word) {}

  of(formula: Formula): Formula {
    return fold<Formula>(formula, (node, args) => this.rewrite(node, args));
  }

  plainBound(bound: Bound): Bound {
    return { ...bound, lower: this.plain(bound.lower), upper: bound.upper && this.plain(bound.upper) };
  }

  readonly negate: (core: Formula) => Formula = memoise((core) => {
    const { op, args, relation = '=', left, right } = core;
    if (op === 'and') return anyOf(args.map(this.negate));
    if (op === 'or') return allOf(args.map(this.negate));
    if (op === 'let' || op === 'at') return make(op, [this.negate(args[0])], core);
    if (op === 'clock' && relation !== '=') return make(op, [], { ...core, relation: OPPOSITES[relation] });
    if (relation !== '!=' || left?.kind !== 'name' || right?.kind !== 'field') return not(core);
    // Spelt out, the equality can serve as a guard.
    return or(
      make(op, [], { left, relation: '=', right }),
      not(make('defined', [], { name: left.text })),
      make('absent', [], { variables: [right.variable], name: right.text }),
    );
  });

  private rewrite(node: Formula, args: Formula[]): Formula {
    const { negate } = this;
    const [a, b] = args;
    switch (node.op) {
      case 'not':
        return negate(a);
      case 'and':
        return allOf(args);
      case 'or':
        return anyOf(args);
      case 'implies':
        return or(negate(a), b);
      case 'iff':
        return or(and(a, b), and(negate(a), negate(b)));
      case 'let':
        return this.bind(node.binds ?? '', a);
      case 'at':
        return a === TRUE || a === FALSE ? a : make('at', [a], node);
      default:
        if (node.test) return withArgs(node, args);
        return args.length ? this.temporal(node, a, b) : this.typed(this.leaf(node));
    }
  }

  private temporal(node: Formula, a: Formula, b: Formula): Formula {
    const { negate } = this;
    const { op } = node;
    const bound = node.bound && this.plainBound(node.bound);
    const search = (keep: Formula, goal: Formula, strict = node.strict): Formula =>
      this.search('YZOHST'.includes(op) ? 'S' : 'U', keep, goal, strict, bound);
    if (op === 'X' || op === 'Y') return search(FALSE, a, true);
    if (op === 'WX' || op === 'Z') return negate(search(FALSE, negate(a), true));
    if (op === 'F' || op === 'O') return search(TRUE, a);
    if (op === 'G' || op === 'H') return negate(search(TRUE, negate(a)));
    if (op === 'U' || op === 'S') return search(a, b);
    if (op === 'R' || op === 'T') return negate(search(negate(a), negate(b)));
    if (op === 'W' && !bound) return negate(search(negate(b), and(negate(a), negate(b))));
    if (op === 'W' && bound) {
      const throughout = { ...bound, lower: { value: ZERO }, lowerOpen: false };
      return or(search(a, b), negate(this.search('U', TRUE, negate(a), node.strict, throughout)));
    }
    throw new TypeError(`a monitor has no rule for ${op}`);
  }

  private leaf(node: Formula): Formula {
    const { op, left, relation = '=', right, duration } = node;
    if (duration) return make(op, [], { ...node, duration: this.plain(duration) });
    if (op === 'same') {
      const field: Term = { kind: 'field', text: DATA_COLUMN, variable: variableOf(node) };
      return make('compare', [], { left: { kind: 'name', text: DATA_COLUMN }, relation, right: field });
    }
    if (isAtom(node) || left?.kind !== 'field' || !right || right.kind === 'field') return node;
    if (right.kind === 'name' && this.first.column(right.text))
      return make(op, [], { left: right, relation: converse(relation), right: left });
    const there = make(op, [], { left: { kind: 'name', text: left.text }, relation, right });
    return make('at', [there], { variables: [left.variable] });
  }

  /** Times are equal in any spelling, so their text is no key. */
  private typed(leaf: Formula): Formula {
    const { left, relation, right } = leaf;
    if (!left || !relation || !right || isAtom(leaf)) return leaf;
    const isTime = [left, right].some(({ text }) => this.first.column(text)?.measure);
    return isTime ? makeTest({ kind: 'compare', left, relation, right }) : leaf;
  }

  private plain(duration: Duration): Duration {
    return this.first.times ? { value: inInputUnit(duration, this.first.times) } : duration;
  }

  private search(op: string, keep: Formula, goal: Formula, strict?: boolean, bound?: Bound): Formula {
    if (goal === FALSE || (bound && isEmpty(bound))) return FALSE;
    const isStep = strict && keep === FALSE;
    if (isStep && !bound) {
      const inner = goal.op === 'not' ? goal.args[0] : goal;
      const stepped = inner.op === op && !inner.strict && !inner.bound && make(op, inner.args, { strict });
      if (stepped) return inner === goal ? stepped : and(make(op, [FALSE, TRUE], { strict }), not(stepped));
    }
    if (op === 'U' || isStep || !(keep.free.length + goal.free.length))
      return make(op, [keep, goal], { strict, bound });
    return anyOf(alternativesOf(goal).map((one) => this.since(keep, one, strict, bound)));
  }

  /** Shapes a search into the past so that its goal, if anything, says which values must be remembered. */
  private since(keep: Formula, goal: Formula, strict?: boolean, bound?: Bound): Formula {
    const { negate } = this;
    const fixed = conjunctsOf(goal).filter(({ op }) => op === 'absent' || op === 'at');
    const moving = allOf(conjunctsOf(goal).filter((part) => !fixed.includes(part)));
    if (moving === FALSE) return FALSE;
    if (moving.free.length || !keep.free.length || bound)
      return and(...fixed, make('S', [keep, moving], { strict, bound }));
    const broken = this.search('S', negate(moving), and(negate(keep), negate(moving)), strict);
    return and(...fixed, make('S', [TRUE, moving], { strict }), negate(broken));
  }

  /** `let variable. body`, with what does not read the variable moved out. */
  private bind(variable: string, unsimplified: Formula): Formula {
    const body = this.atOwnRow(variable, unsimplified);
    const reads = ({ free }: Formula): boolean => free.includes(variable);
    if (!reads(body)) return body;
    const join = body.op === 'or' ? anyOf : allOf;
    const parts = body.op === 'or' ? body.args : conjunctsOf(body);
    return join([
      ...parts.filter((part) => !reads(part)),
      make('let', [join(parts.filter(reads))], { binds: variable }),
    ]);
  }

  /** Simplifies a formula that is judged at the variable's own row: a clock in a search's goal is a time bound. */
  private atOwnRow(variable: string, formula: Formula): Formula {
    const simplified: (node: Formula) => Formula = memoise((node) => {
      const { op, args } = node;
      if (!node.free.includes(variable)) return node;
      if (op === 'and' || op === 'or') return (op === 'or' ? anyOf : allOf)(args.map(simplified));
      if (op === 'not') return this.negate(simplified(args[0]));
      if (op === 'at' && variableOf(node) === variable) return simplified(args[0]);
      return isSearch(node) ? this.withClocksAsBound(variable, node) : node;
    });
    return simplified(formula);
  }

  private withClocksAsBound(variable: string, node: Formula): Formula {
    const [keep, goal] = node.args;
    const clocks = conjunctsOf(goal).filter((part) => part.op === 'clock' && variableOf(part) === variable);
    if (!clocks.length) return node;
    const bound = clocks.reduce<Bound | undefined>((sum, clock) => narrowed(sum, clock, node.op === 'S'), node.bound);
    return this.search(
      node.op,
      keep,
      allOf(conjunctsOf(goal).filter((part) => !clocks.includes(part))),
      node.strict,
      bound,
    );
  }
}

/** The clock constraints with an upper limit that the formula implies of some row at or after the present one. */
export function deadlinesOf(core: Formula): readonly Formula[] {
  const later = (a: Formula, b: Formula): Formula => {
    const order = a.duration && b.duration ? compareRationals(a.duration.value, b.duration.value) : 0;
    return order > 0 || (order === 0 && b.relation === '<') ? a : b;
  };
  const common = (some: readonly Formula[], others: readonly Formula[]): Formula[] =>
    some.flatMap((a) => others.filter((b) => variableOf(a) === variableOf(b)).map((b) => later(a, b)));
  return fold<readonly Formula[]>(core, (node, operands) => {
    const { op, relation = '=', binds } = node;
    if (op === 'clock') return relation[0] === '>' ? [] : [node];
    if (op === 'and') return [...new Set(operands.flat())];
    if (op === 'or') return operands.reduce((some, others) => [...new Set(common(some, others))]);
    if (op === 'let') return operands[0].filter((clock) => variableOf(clock) !== binds);
    return op === 'U' ? operands[1] : [];
  });
}
