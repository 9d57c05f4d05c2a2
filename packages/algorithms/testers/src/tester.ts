// Temporal testers: Kesten, Pnueli and Raviv, "Algorithmic verification of linear temporal logic specifications", in
// the one-sided form of Claessen, Eén and Sterin, "A circuit approach to LTL model checking". Each subformula of the
// negation normal form gets a literal that claims it. A claim about the next position is guessed by an input, and a
// latch then owes it; a claim about the last position is remembered by a latch. The size is linear in the formula.
import { normalForm, type NormalForm } from '@tensekit/automata';
import {
  FALSE_BIT,
  negate,
  TRUE_BIT,
  type Aig,
  type Constraint,
  type Latch,
  type Literal,
  type Observation,
} from '@tensekit/symbolic';
import { TRUE, type Formula } from '@tensekit/syntax';

/** What to add to a system, so that its fair paths are those that satisfy a formula. */
export interface Tester {
  readonly latches: readonly Latch[];
  readonly inputs: readonly Literal[];
  /** One literal of a latch each: the tester has a single initial state. */
  readonly initial: readonly Constraint[];
  readonly steps: readonly Constraint[];
  readonly justice: readonly Literal[];
  /**
   * Present if a finite track shows the formula: under finite semantics, and for the negation of a safety formula. A
   * path then satisfies the formula exactly if some run of the tester along it meets this condition, and `justice` is
   * empty. The condition reads none of the tester's inputs. From there on only the system itself must have a fair path.
   */
  readonly ends?: Observation;
}

/** Gives the meaning of a state formula: of atoms and path quantifiers under connectives. */
export type Observer = (formula: Formula) => Observation;

const FUTURE = new Set(['X', 'WX', 'U', 'R']);

/** Whether each infinite path that satisfies the formula has a finite track that shows it, as far as its form tells. */
const isCoSafety = ({ nodes }: NormalForm): boolean => nodes.every(({ op }) => op !== 'R');

class Builder {
  readonly latches: Latch[] = [];
  readonly inputs: Literal[] = [];
  readonly initial: Constraint[] = [];
  /** For each formula that may be owed, the latch that owes it now and the input that promises it for the next step. */
  readonly debts = new Map<Formula, Latch>();
  private readonly memories = new Map<Formula, Literal>();

  constructor(
    private readonly graph: Aig,
    private readonly form: NormalForm,
    private readonly observe: Observer,
  ) {}

  /** The literal that claims each node, given those that claim something of the next position. */
  claims(nodes: readonly Formula[], promise: (owed: Formula, isWeak: boolean) => Literal): Map<Formula, Literal> {
    const { graph } = this;
    const claims = new Map<Formula, Literal>();
    const claimOf = (node: Formula): Literal => {
      if (this.form.isLeaf(node)) return this.observe(node).literal;
      const operands = node.args.map((arg) => claims.get(arg) as Literal);
      const [a, b] = operands;
      switch (node.op) {
        case 'and':
          return graph.all(operands);
        case 'or':
          return graph.any(operands);
        case 'X':
        case 'WX':
          return promise(node.args[0], node.op === 'WX');
        case 'U':
          return graph.or(b, graph.and(a, promise(node, false)));
        case 'R':
          return graph.and(b, graph.or(a, promise(node, true)));
        case 'S':
          return graph.or(b, graph.and(a, this.memory(node)));
        case 'T':
          return graph.and(b, graph.or(a, this.memory(node)));
        default:
          return this.memory(node);
      }
    };
    for (const node of nodes) claims.set(node, claimOf(node));
    return claims;
  }

  promise(owed: Formula): Literal {
    let debt = this.debts.get(owed);
    if (!debt) {
      this.debts.set(owed, (debt = { now: this.graph.variable(), next: this.graph.variable() }));
      this.inputs.push(debt.next);
    }
    return debt.next;
  }

  /** Makes the latches, once all claims are known. At the start only `root` is owed. */
  close(claims: ReadonlyMap<Formula, Literal>, root: Formula | undefined): void {
    if (root && !this.debts.has(root)) this.debts.set(root, { now: this.graph.variable(), next: FALSE_BIT });
    for (const [owed, debt] of this.debts) this.addLatch(debt, owed === root);
    for (const [node, now] of this.memories) {
      const remembered = node.op === 'Y' || node.op === 'Z' ? node.args[0] : node;
      this.addLatch({ now, next: claims.get(remembered) as Literal }, node.op === 'Z' || node.op === 'T');
    }
  }

  /** For each debt, that it is paid by these claims. */
  payments(claims: ReadonlyMap<Formula, Literal>): Literal[] {
    return [...this.debts].map(([owed, { now }]) => this.graph.or(negate(now), claims.get(owed) as Literal));
  }

  private memory(node: Formula): Literal {
    if (!this.memories.has(node)) this.memories.set(node, this.graph.variable());
    return this.memories.get(node) as Literal;
  }

  private addLatch(latch: Latch, starts: boolean): void {
    this.latches.push(latch);
    this.initial.push({ literal: starts ? latch.now : negate(latch.now), chooses: [latch.now] });
  }
}

/** No `U` is put off for ever. Those that are not under an `R` are owed finitely often, and share one condition. */
function justiceOf(graph: Aig, form: NormalForm, builder: Builder, claims: ReadonlyMap<Formula, Literal>): Literal[] {
  const recurring = new Set<Formula>();
  for (const node of [...form.nodes].reverse())
    if (node.op === 'R' || recurring.has(node)) for (const arg of node.args) recurring.add(arg);
  const untils = form.nodes.filter(({ op }) => op === 'U');
  const isSettled = (node: Formula): Literal => negate((builder.debts.get(node) as Latch).now);
  const once = graph.all(untils.filter((node) => !recurring.has(node)).map(isSettled));
  const again = untils
    .filter((node) => recurring.has(node))
    .map((node) => graph.or(isSettled(node), claims.get(node.args[1]) as Literal));
  return once === TRUE_BIT ? again : [once, ...again];
}

/** The tester for the paths, or with `finite` the tracks, that satisfy a formula. To refute one, give its negation. */
export function testerOf(graph: Aig, formula: Formula, finite: boolean, observe: Observer): Tester {
  const form = normalForm(formula, finite);
  const root = form.formula;
  const builder = new Builder(graph, form, observe);
  const { latches, inputs, initial } = builder;
  const onStep = form.nodes.some((node) => form.isLeaf(node) && observe(node).onStep);

  // A broken invariant, of the present or of the past, needs no guess.
  const below = form.nodes.filter((node) => node !== root);
  if (root.op === 'U' && root.args[0] === TRUE && !below.some(({ op }) => FUTURE.has(op))) {
    const claims = builder.claims(below, () => FALSE_BIT);
    builder.close(claims, undefined);
    const ends = { literal: claims.get(root.args[1]) as Literal, onStep };
    return { latches, inputs, initial, steps: [], justice: [], ends };
  }

  const claims = builder.claims(form.nodes, (owed) => builder.promise(owed));
  builder.close(claims, root);
  const steps = builder.payments(claims).map((literal) => ({ literal }));
  if (!finite && !isCoSafety(form))
    return { latches, inputs, initial, steps, justice: justiceOf(graph, form, builder, claims) };
  const lastClaims = builder.claims(form.nodes, (_, isWeak) => (isWeak ? TRUE_BIT : FALSE_BIT));
  const ends = { literal: graph.all(builder.payments(lastClaims)), onStep };
  return { latches, inputs, initial, steps, justice: [], ends };
}
