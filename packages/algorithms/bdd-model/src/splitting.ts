// The steps of a system as a union of parts, one for each value of the variable that picks a rule or a process. Each
// part names only the bits that it may change.
import { supportOf, type Bdd, type Session } from '@tensekit/bdd';
import type { Work } from '@tensekit/kernel';
import type { Encoding } from './encoding';
import { Part, withinWritten } from './part';

interface Steps {
  readonly constraints: readonly Bdd[];
  /** The bits that may change, with the functions of their next values. */
  readonly updates: readonly { readonly bit: number; readonly same: Bdd; readonly next: Bdd }[];
}

function* given(session: Session, steps: Steps, literal: Bdd): Work<Steps | undefined> {
  const constraints: Bdd[] = [];
  for (const constraint of steps.constraints) {
    const rest = yield* session.restrict(constraint, literal);
    if (rest === 0) return undefined;
    if (rest !== 1) constraints.push(rest);
  }
  const updates = [];
  for (const { bit, same, next } of steps.updates) {
    const rest = yield* session.restrict(next, literal);
    if (rest !== same) updates.push({ bit, same, next: rest });
  }
  return { constraints, updates };
}

/** The bits whose next values are left to constraints, and of which one of these says that they stay. */
function* heldStill(session: Session, encoding: Encoding, constraints: readonly Bdd[]): Work<Set<number>> {
  const still = new Set<number>();
  for (const constraint of constraints) {
    const support = supportOf(session.manager, constraint);
    for (const [i, next] of support.entries()) {
      if (!encoding.isNext(next) || support[i - 1] !== next - 1) continue;
      if ((yield* session.and(constraint, session.unchanged([next - 1]) ^ 1)) === 0) still.add(next - 1);
    }
  }
  return still;
}

function* partOf(session: Session, encoding: Encoding, { constraints, updates }: Steps, choice: Bdd): Work<Part> {
  const still = choice === 1 ? new Set<number>() : yield* heldStill(session, encoding, constraints);
  const conjuncts = [...constraints];
  const written: number[] = [];
  for (const { bit, next } of updates) {
    const primed = session.variable(bit + 1);
    if (next === primed && still.has(bit)) continue;
    written.push(bit);
    if (next !== primed) conjuncts.push(yield* session.iff(primed, next));
  }
  if (written.length < updates.length)
    for (const [i, conjunct] of conjuncts.entries())
      conjuncts[i] = yield* withinWritten(session, encoding, conjunct, written);
  const isChosen = encoding.selector.every((variable) => encoding.isInput(variable));
  const all = (isChosen ? conjuncts : [choice, ...conjuncts]).filter((conjunct) => conjunct !== 1);
  return new Part(encoding, encoding.manager, isChosen ? choice : 1, written, all);
}

export function* partsOf(session: Session, encoding: Encoding): Work<Part[]> {
  const { system, bits, selector } = encoding;
  const start = session.mark();
  const literals = [...system.latches.map(({ next }) => next), ...system.steps.map(({ literal }) => literal)];
  const functions = yield* encoding.functionsOf(session, literals);
  const updates = bits.map((bit, i) => ({ bit, same: session.variable(bit), next: functions[i] }));
  const parts: Part[] = [];

  function* split(steps: Steps, choice: Bdd, depth: number): Work<void> {
    if (depth === selector.length) return void parts.push(yield* partOf(session, encoding, steps, choice));
    for (const flip of [1, 0]) {
      const mark = session.mark();
      const literal = session.variable(selector[depth]) ^ flip;
      const rest = yield* given(session, steps, literal);
      if (rest) yield* split(rest, yield* session.and(choice, literal), depth + 1);
      session.release(mark);
    }
  }
  yield* split(
    { constraints: functions.slice(bits.length), updates: updates.filter(({ same, next }) => next !== same) },
    1,
    0,
  );
  session.release(start);
  return parts;
}
