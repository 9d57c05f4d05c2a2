import { yesterdayOf, type NormalForm } from '@tensekit/automata';
import { negated, type Literal, type Solver } from '@tensekit/sat';
import { isAtom, subformulas, type Formula } from '@tensekit/syntax';

/** Something that one position leaves to the next: an obligation, or the loss of a fact about the past. */
export interface Burden {
  /** This position bears it. */
  readonly now: Literal;
  /** The next position must bear it. */
  readonly next: Literal;
}

/** What no word may put off for ever: the right side of a `U`, or the end of a finite word. */
export interface Eventuality {
  readonly postponed: Literal;
  /** The obligation that a postponement leaves. */
  readonly burden?: Burden;
}

/**
 * One position of a word as clauses. Each subformula has a literal that implies its unfolding, as in
 * `a U b -> b | (a & postponed)`. As only that direction is stated, fewer burdens never make a word harder to find.
 */
export class Encoding {
  readonly burdens: Burden[] = [];
  readonly eventualities: Eventuality[] = [];
  readonly atoms = new Map<Formula, Literal>();
  /** The burdens of the first position. */
  readonly initial: Burden[] = [];
  private readonly literals = new Map<Formula, Literal>();
  private readonly obligations = new Map<Literal, Burden>();
  private readonly losses = new Map<Formula, Burden>();
  private readonly truth: Literal;
  /** On a finite word: there is a next position. */
  private readonly more?: Literal;

  /** `invariant` is a propositional formula that holds at every position. Each of `atoms` gets a value. */
  constructor(
    form: NormalForm,
    invariant: Formula,
    atoms: readonly Formula[],
    private readonly solver: Solver,
  ) {
    this.truth = solver.fresh();
    solver.add([this.truth]);
    for (const atom of atoms) this.propositional(atom);
    solver.add([this.propositional(invariant)]);
    if (form.finite) this.eventualities.push({ postponed: (this.more = solver.fresh()) });
    for (const node of form.nodes)
      this.literals.set(node, form.isLeaf(node) ? this.propositional(node) : this.temporal(node));
    this.initial.push(this.obligation(this.literalOf(form.formula)));
    this.burdens.push(...this.obligations.values(), ...this.losses.values());
    solver.avoided = [
      ...this.eventualities.map(({ postponed }) => postponed),
      ...this.burdens.map(({ next }) => next),
      ...this.atoms.values(),
    ];
  }

  private literalOf(node: Formula): Literal {
    return this.literals.get(node) as Literal;
  }

  private propositional(formula: Formula): Literal {
    for (const node of this.literals.has(formula) ? [] : subformulas(formula)) {
      if (this.literals.has(node)) continue;
      const literal = isAtom(node)
        ? this.solver.fresh()
        : this.connective(
            node.op,
            node.args.map((arg) => this.literalOf(arg)),
          );
      if (isAtom(node)) this.atoms.set(node, literal);
      this.literals.set(node, literal);
    }
    return this.literalOf(formula);
  }

  /** A literal that is equal to a connective. */
  private connective(op: string, operands: readonly Literal[]): Literal {
    const [a, b] = operands;
    switch (op) {
      case 'not':
        return negated(a);
      case 'and':
        return negated(this.connective('or', operands.map(negated)));
      case 'implies':
        return this.connective('or', [negated(a), b]);
      case 'iff':
        return this.connective('and', [this.connective('implies', [a, b]), this.connective('implies', [b, a])]);
      case 'or': {
        const gate = this.implying(() => [operands]);
        for (const operand of operands) this.solver.add([negated(operand), gate]);
        return gate;
      }
      default:
        return op === 'true' ? this.truth : negated(this.truth);
    }
  }

  /** A new literal that implies each of some clauses, which may mention it. */
  private implying(clausesOf: (gate: Literal) => readonly (readonly Literal[])[]): Literal {
    const gate = this.solver.fresh();
    for (const clause of clausesOf(gate)) this.solver.add([negated(gate), ...clause]);
    return gate;
  }

  private temporal(node: Formula): Literal {
    const operands = node.args.map((arg) => this.literalOf(arg));
    const [a, b] = operands;
    switch (node.op) {
      case 'and':
        return this.implying(() => operands.map((operand) => [operand]));
      case 'or':
        return this.implying(() => [operands]);
      case 'X':
        return this.more === undefined ? this.obligation(a).next : this.strongly(this.obligation(a), this.more);
      case 'WX':
        return this.obligation(a).next;
      case 'U':
        return this.implying((gate) => [
          [b, a],
          [b, this.postponement(this.obligation(gate))],
        ]);
      case 'R':
        return this.implying((gate) => [[b], [a, this.obligation(gate).next]]);
      case 'S':
        return this.implying((gate) => [
          [b, a],
          [b, this.yesterday(node, gate)],
        ]);
      case 'T':
        return this.implying((gate) => [[b], [a, this.yesterday(node, gate)]]);
      default:
        return this.yesterday(node, a);
    }
  }

  private obligation(now: Literal): Burden {
    const burden = this.obligations.get(now) ?? { now, next: this.solver.fresh() };
    this.obligations.set(now, burden);
    return burden;
  }

  private strongly({ next }: Burden, more: Literal): Literal {
    return this.implying(() => [[next], [more]]);
  }

  private postponement(burden: Burden): Literal {
    if (this.more !== undefined) return this.strongly(burden, this.more);
    const postponed = this.implying(() => [[burden.next]]);
    this.eventualities.push({ postponed, burden });
    return postponed;
  }

  /** A literal that may be true only if `fact` was established one position back. */
  private yesterday(node: Formula, fact: Literal): Literal {
    const consulted = yesterdayOf(node) ?? node;
    let loss = this.losses.get(consulted);
    if (!loss) {
      this.losses.set(consulted, (loss = { now: this.solver.fresh(), next: this.solver.fresh() }));
      this.solver.add([fact, loss.next]);
      if (consulted.op === 'Y') this.initial.push(loss);
    }
    return negated(loss.now);
  }
}
