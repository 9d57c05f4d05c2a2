import { isStop, type Delegate, type Run, type Stop, type Work } from '@tensekit/kernel';
import type { Formula } from '@tensekit/syntax';
import type { Colours, Reader } from './board';
import type { Stage } from './stage';

const MAX_QUOTED = 200;
const MAX_REPORTED = 500;
const blamed = new WeakSet<Stop>();

/** A formula's text for a message, cut short if it is long. */
function quote(formula: Formula, checker: Pick<Delegate, 'print'>): string {
  if (formula.size > MAX_QUOTED) return `a subformula of ${formula.size.toLocaleString('en')} nodes`;
  const text = checker.print(formula);
  return text.length > MAX_QUOTED ? `${text.slice(0, MAX_QUOTED)}…` : text;
}

type Connective = (first: boolean, second: boolean) => boolean;

const CONNECTIVES = new Map<string, Connective>([
  ['and', (first, second) => first && second],
  ['or', (first, second) => first || second],
  ['implies', (first, second) => !first || second],
  ['iff', (first, second) => first === second],
]);

/** The truth function of a connective of two operands or more. */
export const connectiveOf = ({ op }: Formula): Connective | undefined => CONNECTIVES.get(op);

export interface Construction<R extends Reader<Colours>> {
  /** The formulas whose automata are wanted. */
  readonly roots: readonly Formula[];
  /** The formulas from whose automata this one's is made. */
  operandsOf(node: Formula): readonly Formula[];
  build(node: Formula, operands: R[]): R;
}

function operandsFirst({ roots, operandsOf }: Construction<Reader<Colours>>): Formula[] {
  const order = new Set<Formula>();
  const opened = new Set<Formula>();
  const stack = [...roots].reverse();
  for (let node = stack.pop(); node; node = stack.pop()) {
    if (opened.has(node)) order.add(node);
    else for (const next of [node, ...[...operandsOf(node)].reverse()]) stack.push(next);
    opened.add(node);
  }
  return [...order];
}

function blaming<T>(node: Formula, checker: Pick<Delegate, 'print'>, attempt: () => T): T {
  try {
    return attempt();
  } catch (error) {
    // The kernel knows its own stops by identity, so this one is amended rather than replaced.
    if (isStop(error) && !blamed.has(error)) error.message = `at ${quote(node, checker)}: ${error.message}`;
    if (isStop(error)) blamed.add(error);
    throw error;
  }
}

/**
 * Builds an automaton for each subformula in turn, and forgets each after its last use, as a colouring is as large
 * as the model. It publishes the sizes, and names the subformula at which a budget runs out.
 */
export function* buildBottomUp<R extends Reader<Colours>>(
  arena: { readonly run: Run; readonly stage?: Stage },
  construction: Construction<R>,
  checker: Pick<Delegate, 'print'>,
): Work<R[]> {
  const { run } = arena;
  const { roots, operandsOf, build } = construction;
  const order = operandsFirst(construction);
  const lastUse = new Map(order.flatMap((node) => operandsOf(node).map((operand) => [operand, node] as const)));
  for (const root of roots) lastUse.delete(root);
  const built = new Map<Formula, R>();
  const automatonOf = (node: Formula): R => built.get(node) as R;
  for (const [index, node] of order.entries()) {
    const before = arena.stage?.graph;
    const reader = blaming(node, checker, () => build(node, operandsOf(node).map(automatonOf)));
    built.set(node, reader);
    if (order.length - index <= MAX_REPORTED) {
      const subject = quote(node, checker);
      run.statistic('automaton states', reader.dfa.size, subject);
      if (arena.stage && arena.stage.graph !== before) run.statistic('refined states', arena.stage.graph.size, subject);
    }
    for (const operand of operandsOf(node)) if (lastUse.get(operand) === node) built.delete(operand);
    run.progress('building automata', index + 1, 'subformulas', order.length);
    yield;
  }
  return roots.map(automatonOf);
}
