import {
  and,
  arithmetic,
  atMost,
  branchesOf,
  caseOf,
  constant,
  domainSet,
  emptySet,
  FALSE,
  INPUT,
  INTEGER,
  integer,
  isOrdered,
  isRead,
  mapCase,
  memoised,
  NEXT,
  not,
  or,
  range,
  termsBelow,
  TRUE,
  union,
  type Read,
  type Term,
} from '@tensekit/smv';
import { operandsOf } from './branches';

/** The values that a constraint leaves to one variable: those of `set` where it `applies`, else `low` to `high`. */
interface Candidates {
  readonly applies: Term;
  readonly set: Term;
  readonly low?: Term;
  readonly high?: Term;
}

/** A variable with no more values than this has them all tried, rather than bounded first. */
const FEW_VALUES = 16;

function isolate(read: Read, side: Term, other: Term, isSettled: (term: Term) => boolean): Term | undefined {
  if (side === read) return other;
  if (side.op === 'not') return isolate(read, side.args[0], not(other), isSettled);
  if ((side.op !== 'add' && side.op !== 'subtract') || !isOrdered(other.type)) return undefined;
  const open = side.args.filter((arg) => !isSettled(arg));
  if (open.length !== 1) return undefined;
  const rest = side.args.filter(isSettled);
  const given = rest.length > 1 ? arithmetic('add', side.type, rest) : rest[0];
  const isSubtrahend = side.op === 'subtract' && open[0] === side.args[1];
  const inverse = arithmetic(
    side.op === 'add' || isSubtrahend ? 'subtract' : 'add',
    side.type,
    isSubtrahend ? [given, other] : [other, given],
  );
  return isolate(read, open[0], inverse, isSettled);
}

/** If the condition holds exactly when `read` equals some term that is settled, that term. */
export function solveFor(read: Read, condition: Term, isSettled: (term: Term) => boolean): Term | undefined {
  const isNegated = condition.op === 'not';
  const atom = isNegated ? condition.args[0] : condition;
  if (atom === read) return isNegated ? FALSE : TRUE;
  if (atom.op !== 'equal' || (isNegated && atom.args[0].type.kind !== 'boolean')) return undefined;
  const [side, other] = isSettled(atom.args[0]) ? [atom.args[1], atom.args[0]] : atom.args;
  return isSettled(other) ? isolate(read, side, isNegated ? not(other) : other, isSettled) : undefined;
}

/** What can be said of some constraints while only some of their variables have values. */
export class PartialView {
  private readonly isOpen = new Map<Term, boolean>();

  constructor(private readonly isKnown: (read: Read) => boolean) {}

  /** Whether the term reads known variables only. */
  readonly isSettled = (root: Term): boolean => {
    const isNew = (term: Term): boolean => (term.uses & (INPUT | NEXT)) !== 0 && !this.isOpen.has(term);
    for (const term of isNew(root) ? termsBelow([root], isNew) : []) {
      this.isOpen.set(term, isRead(term) ? !this.isKnown(term) : term.args.some((arg) => this.isOpen.get(arg)));
    }
    return !this.isOpen.get(root);
  };

  /** A settled condition that holds wherever some values of the other variables satisfy this one. */
  readonly possible: (condition: Term) => Term = memoised((condition) => {
    if (this.isSettled(condition)) return condition;
    const conjuncts = operandsOf('and', condition);
    if (conjuncts) return and(conjuncts.map(this.possible));
    const alternatives = this.alternatives(condition);
    return alternatives ? or(alternatives.map(this.possible)) : this.comparable(condition);
  });

  /** A set that holds every value of `read` under which the constraints can be met, if less than all may do. */
  candidates(read: Read, constraints: readonly Term[]): Term | undefined {
    const { type, domain } = read.variable;
    const narrow: (condition: Term) => Candidates = memoised((condition) => {
      if (this.isSettled(condition)) return { applies: FALSE, set: emptySet(type) };
      const conjuncts = operandsOf('and', condition);
      if (conjuncts) return this.meet(read, conjuncts.map(narrow));
      const alternatives = this.alternatives(condition);
      return alternatives ? this.join(read, alternatives, alternatives.map(narrow)) : this.fromAtom(read, condition);
    });
    const { applies, set, low, high } = this.meet(read, constraints.map(narrow));
    if (applies === FALSE && !low && !high) return undefined;
    const all =
      low || high
        ? range(low ?? constant(type, domain.low), high ?? constant(type, domain.high))
        : domainSet(read.variable);
    return caseOf([applies, set, all]);
  }

  private readonly alternatives = memoised((condition): readonly Term[] | undefined => {
    const isNegated = condition.op === 'not';
    const { op, args } = isNegated ? condition.args[0] : condition;
    const signed = (term: Term): Term => (isNegated ? not(term) : term);
    if (op === 'fault') return [signed(args[0])];
    if (op === 'case')
      return branchesOf(isNegated ? condition.args[0] : condition).map(({ taken, value }) =>
        and([taken, signed(value)]),
      );
    if (op === 'equal' && args[0].type.kind === 'boolean')
      return [and([args[0], signed(args[1])]), and([not(args[0]), not(signed(args[1]))])];
    return operandsOf('or', condition);
  });

  /** Judges a comparison of integers by the bounds of its sides, as `count(a, b, c) = 1` needs. */
  private comparable(condition: Term): Term {
    const isNegated = condition.op === 'not';
    const { op, args } = isNegated ? condition.args[0] : condition;
    if ((op !== 'atMost' && op !== 'equal') || args.some(({ type }) => type.kind !== 'integer')) return TRUE;
    const [a, b] = args;
    if (isNegated) return op === 'atMost' ? not(atMost(this.most(a), this.least(b))) : TRUE;
    return and([atMost(this.least(a), this.most(b)), op === 'equal' ? atMost(this.least(b), this.most(a)) : TRUE]);
  }

  private readonly least: (term: Term) => Term = memoised((term) => this.bound(term, term.low, this.least, this.most));
  private readonly most: (term: Term) => Term = memoised((term) => this.bound(term, term.high, this.most, this.least));

  private bound(term: Term, extreme: number, same: (term: Term) => Term, opposite: (term: Term) => Term): Term {
    const { op, args } = term;
    if (this.isSettled(term)) return term;
    if (op === 'add') return arithmetic(op, INTEGER, args.map(same));
    if (op === 'subtract') return arithmetic(op, INTEGER, [same(args[0]), opposite(args[1])]);
    if (op === 'case' && args.length === 3 && this.isSettled(args[0])) return mapCase(term, same);
    return integer(extreme);
  }

  private fromAtom(read: Read, condition: Term): Candidates {
    const { type, domain } = read.variable;
    const isBounded = !domain.values && domain.size > FEW_VALUES;
    const value = solveFor(read, condition, this.isSettled);
    if (value)
      return { applies: TRUE, set: value, ...(isBounded && isOrdered(value.type) && { low: value, high: value }) };
    const none = { applies: FALSE, set: emptySet(type) };
    const { op, args } = condition.op === 'not' ? condition.args[0] : condition;
    if (!isBounded || op !== 'atMost') return none;
    const [smaller, larger] = condition.op === 'not' ? [args[1], args[0]] : args;
    if (smaller === read && this.isSettled(larger)) return { ...none, high: larger };
    return larger === read && this.isSettled(smaller) ? { ...none, low: smaller } : none;
  }

  private meet({ type }: Read, parts: readonly Candidates[]): Candidates {
    const tightest = (op: 'min' | 'max', bounds: (Term | undefined)[]): Term | undefined =>
      bounds.reduce((a, b) => (a && b ? arithmetic(op, type, [a, b]) : (a ?? b)), undefined);
    return {
      applies: or(parts.map(({ applies }) => applies)),
      set: caseOf([...parts.flatMap(({ applies, set }) => [applies, set]), emptySet(type)]),
      low: tightest(
        'max',
        parts.map(({ low }) => low),
      ),
      high: tightest(
        'min',
        parts.map(({ high }) => high),
      ),
    };
  }

  private join({ type, variable }: Read, alternatives: readonly Term[], parts: readonly Candidates[]): Candidates {
    const possible = alternatives.map(this.possible);
    const [lowest, highest] = [constant(type, variable.domain.low), constant(type, variable.domain.high)];
    const loosest = (op: 'min' | 'max', bounds: (Term | undefined)[], loose: Term, tight: Term): Term | undefined =>
      bounds.some(Boolean)
        ? bounds
            .map((bound, i) => caseOf([possible[i], bound ?? loose, tight]))
            .reduce((a, b) => arithmetic(op, type, [a, b]))
        : undefined;
    const narrows = parts.some(({ applies }) => applies !== FALSE);
    return {
      applies: narrows ? and(parts.map(({ applies }, i) => or([not(possible[i]), applies]))) : FALSE,
      set: union(
        type,
        parts.map(({ set }, i) => caseOf([possible[i], set, emptySet(type)])),
      ),
      low: loosest(
        'min',
        parts.map(({ low }) => low),
        lowest,
        highest,
      ),
      high: loosest(
        'max',
        parts.map(({ high }) => high),
        highest,
        lowest,
      ),
    };
  }
}
