import {
  branchesOf,
  conditionsOfCase,
  constant,
  FALSE,
  INPUT,
  isConstant,
  isRead,
  NEXT,
  not,
  or,
  substitute,
  termsBelow,
  termsOf,
  termsUsing,
  TRUE,
  valueOfCode,
  type Assignment,
  type Read,
  type Relation,
  type Term,
  type Variable,
} from '@tensekit/smv';

/** One way to take a step: a relation with some inputs fixed, or with one alternative of a disjunction picked. */
export interface Branch {
  readonly fixed: ReadonlyMap<Read, Term>;
  readonly assignments: readonly Assignment[];
  /** Conjuncts that cannot fail. */
  readonly guards: readonly Term[];
  /** The faults of the other constraints, and the conjuncts of those. */
  readonly faults: readonly Term[];
  readonly conjuncts: readonly Term[];
}

/** How many terms all branches together may hold. Beyond it, the code would take longer to build than it saves. */
const TERM_BUDGET = 300_000;
const LEAST_TESTS = 3;
const MOST_VALUES = 2048;

/** The operands of a term as a conjunction, or as a disjunction, with a negation moved inwards. */
export function operandsOf(op: 'and' | 'or', term: Term): readonly Term[] | undefined {
  if (term.op === op) return term.args;
  return term.op === 'not' && term.args[0].op === (op === 'and' ? 'or' : 'and')
    ? term.args[0].args.map(not)
    : undefined;
}

function flattened(root: Term, operands: (term: Term) => readonly Term[] | undefined): Term[] {
  const leaves: Term[] = [];
  const seen = new Set<Term>();
  for (const stack = [root]; stack.length;) {
    const term = stack.pop() ?? root;
    if (seen.has(term)) continue;
    seen.add(term);
    const parts = operands(term);
    if (!parts) leaves.push(term);
    else for (let i = parts.length - 1; i >= 0; i--) stack.push(parts[i]);
  }
  return leaves;
}

const readsNext = (term: Term): boolean => (term.uses & NEXT) !== 0;

/** `g -> a & b` and `case g : a & b; …` give `g -> a` and `g -> b`, so that each conjunct reads few variables. */
function distributed(term: Term): readonly Term[] | undefined {
  if (!readsNext(term)) return undefined;
  if (term.op === 'case' && !conditionsOfCase(term.args).some(readsNext)) {
    return branchesOf(term).map(({ taken, value }) => or([not(taken), value]));
  }
  const alternatives = operandsOf('or', term) ?? [];
  const open = alternatives.filter(readsNext);
  const parts = open.length === 1 ? (operandsOf('and', open[0]) ?? distributed(open[0])) : undefined;
  const excuse = parts && or(alternatives.filter((alternative) => !readsNext(alternative)));
  return excuse && parts.map((part) => or([excuse, part]));
}

export function conjunctsOf(term: Term): Term[] {
  return flattened(term, (part) => operandsOf('and', part) ?? distributed(part)).filter((part) => part !== TRUE);
}

function branchOf({ assignments, constraints }: Relation, fixed: ReadonlyMap<Read, Term>): Branch {
  const fallible = constraints.filter(({ fault }) => fault !== FALSE);
  return {
    fixed,
    assignments,
    guards: constraints.flatMap(({ term, fault }) => (fault === FALSE ? conjunctsOf(term) : [])),
    faults: fallible.map(({ fault }) => fault),
    // A stand-in value must rule out no step, or the error would go unseen.
    conjuncts: fallible.flatMap(({ term, fault }) =>
      conjunctsOf(term).map((part) => (fault.uses & (INPUT | NEXT) ? or([fault, part]) : part)),
    ),
  };
}

/** The input that is compared with the most constants: in a model of guarded commands, it picks the command. */
function dispatcher(terms: readonly Term[], selector: Variable | undefined): Variable | undefined {
  const tests = new Map<Variable, Set<Term['value']>>();
  for (const { op, args } of terms) {
    if (op !== 'equal' || !isRead(args[0]) || !isConstant(args[1]) || args[0].variable === selector) continue;
    tests.set(args[0].variable, (tests.get(args[0].variable) ?? new Set<Term['value']>()).add(args[1].value));
  }
  const ranked = [...tests].sort((a, b) => b[1].size - a[1].size);
  return ranked.find(
    ([{ domain }, values]) => values.size >= LEAST_TESTS && domain.size <= Math.min(MOST_VALUES, 4 * values.size),
  )?.[0];
}

function valuations(inputs: readonly Variable[]): Map<Read, Term>[] {
  return inputs.reduce<Map<Read, Term>[]>(
    (earlier, { now, type, domain }) =>
      earlier.flatMap((fixed) =>
        Array.from({ length: domain.size }, (_, code) =>
          new Map(fixed).set(now, constant(type, valueOfCode(domain, code))),
        ),
      ),
    [new Map<Read, Term>()],
  );
}

function specialised(relation: Relation, selector: Variable | undefined): Branch[] {
  const terms = termsUsing(termsOf([...relation.assignments, ...relation.constraints]), INPUT);
  const input = dispatcher(terms, selector);
  const cost = (terms.length + relation.assignments.length) * (selector?.domain.size ?? 1) * (input?.domain.size ?? 1);
  // The selector is always fixed: two processes may assign in opposite orders, which is a cycle only taken together.
  const inputs = [selector, cost <= TERM_BUDGET ? input : undefined].filter((variable) => variable !== undefined);
  return valuations(inputs).map((fixed) => {
    const rewrite = substitute(fixed.size ? terms : [], (read) => fixed.get(read) ?? read);
    const assignments = relation.assignments.map(({ variable, term, fault }) => ({
      variable,
      term: rewrite(term),
      fault: rewrite(fault),
    }));
    const constraints = relation.constraints.map(({ term, fault }) => ({ term: rewrite(term), fault: rewrite(fault) }));
    return branchOf({ assignments, constraints }, fixed);
  });
}

/** Splits the widest disjunction of rules, each of which sets several variables, into a branch for each rule. */
function split(branch: Branch, budget: number): Branch[] {
  const all = [...branch.guards, ...branch.conjuncts];
  const isRule = (term: Term): boolean => (operandsOf('and', term)?.filter(readsNext).length ?? 0) > 1;
  const [widest] = all
    .filter((term) => readsNext(term) && operandsOf('or', term))
    .map((term) => ({ term, rules: flattened(term, (part) => operandsOf('or', part)) }))
    .filter(({ rules }) => rules.filter(isRule).length > 1)
    .sort((a, b) => b.rules.length - a.rules.length);
  if (!widest) return [branch];
  const others = termsBelow([...all.filter((term) => term !== widest.term), ...termsOf(branch.assignments)]);
  if (widest.rules.length * others.length > budget) return [branch];
  return widest.rules.map((rule) => {
    const pick = (terms: readonly Term[]): Term[] =>
      terms.flatMap((term) => (term === widest.term ? conjunctsOf(rule) : [term]));
    return { ...branch, guards: pick(branch.guards), conjuncts: pick(branch.conjuncts) };
  });
}

/** Branches whose steps together are those of the relation. If `mayOverlap`, two of them may have a step in common. */
export function branchesFor(relation: Relation, selector?: Variable): { branches: Branch[]; mayOverlap: boolean } {
  const byInput = specialised(relation, selector).filter(({ guards }) => !guards.includes(FALSE));
  const branches = byInput.flatMap((branch) => split(branch, TERM_BUDGET / byInput.length));
  return { branches, mayOverlap: branches.length > byInput.length };
}
