// The steps of a system as a union of parts, each of which names only the bits that it may change. There is one for
// each value of the variable that picks a rule or a process, or else for the alternatives of a constraint that lists
// the rules.
import { supportOf, unchangedIn, type Bdd, type Session } from '@tensekit/bdd';
import type { Work } from '@tensekit/kernel';
import { disjunctsOf } from './circuit';
import type { Encoding } from './encoding';
import { Part, withinWritten } from './part';

interface Update {
  readonly bit: number;
  readonly same: Bdd;
  readonly next: Bdd;
}

interface Steps {
  readonly constraints: readonly Bdd[];
  /** The bits that may change, with the functions of their next values. */
  readonly updates: readonly Update[];
  readonly choice: Bdd;
}

const LEAST_RULES = 3;
/** A split is not worth it if its parts change, on average, more than this share of the bits. */
const MOST_WRITTEN = 0.8;

class Splitter {
  /** For each constraint that any state of the domain meets by standing still, the bits that it is about. */
  private readonly idle = new Map<Bdd, readonly number[]>();

  constructor(
    private readonly session: Session,
    private readonly encoding: Encoding,
  ) {}

  /** Such constraints keep next values in their domains, and would make every part read every bit. */
  *noteIdle(constraints: readonly Bdd[], domain: Bdd): Work<void> {
    const { session, encoding } = this;
    for (const constraint of constraints) {
      const support = supportOf(session.manager, constraint);
      if (!support.every((variable) => encoding.isNext(variable))) continue;
      const broken = yield* session.and(domain, (yield* withinWritten(session, encoding, constraint, new Set())) ^ 1);
      if (broken === 0)
        this.idle.set(
          constraint,
          support.map((next) => next - 1),
        );
    }
  }

  *bySelector(steps: Steps, depth = 0): Work<Steps[]> {
    const { session, encoding } = this;
    if (depth === encoding.selector.length) return [this.withoutStill(steps)];
    const cases: Steps[] = [];
    for (const flip of [1, 0]) {
      const rest = yield* this.given(steps, session.variable(encoding.selector[depth]) ^ flip);
      if (rest) cases.push(...(yield* this.bySelector(rest, depth + 1)));
    }
    return cases;
  }

  /** Rules that change the same bits stay together. */
  *byRules(steps: Steps, rules: readonly Bdd[]): Work<Steps[]> {
    const alike = new Map<string, Bdd[]>();
    for (const rule of rules.filter((one) => one !== 0)) {
      const key = unchangedIn(this.session.manager, rule).join();
      alike.set(key, [...(alike.get(key) ?? []), rule]);
    }
    const cases: Steps[] = [];
    for (const some of alike.values())
      cases.push(this.withoutStill({ ...steps, constraints: [yield* this.session.any(some), ...steps.constraints] }));
    return cases;
  }

  *partOf({ constraints, updates, choice }: Steps): Work<Part> {
    const { session, encoding } = this;
    const mark = session.mark();
    const written = updates.map(({ bit }) => bit);
    const isWritten = new Set(written);
    const matters = (constraint: Bdd): boolean => this.idle.get(constraint)?.some((bit) => isWritten.has(bit)) ?? true;
    const conjuncts = constraints.filter(matters);
    for (const { bit, next } of updates) conjuncts.push(yield* session.iff(session.variable(bit + 1), next));
    for (const [i, conjunct] of conjuncts.entries())
      conjuncts[i] = yield* withinWritten(session, encoding, conjunct, isWritten);
    const isChosen = encoding.selector.every((variable) => encoding.isInput(variable));
    const all = (isChosen ? conjuncts : [choice, ...conjuncts]).filter((conjunct) => conjunct !== 1);
    const part = new Part(encoding, encoding.manager, isChosen ? choice : 1, written, all);
    session.release(mark);
    return part;
  }

  private *given(steps: Steps, literal: Bdd): Work<Steps | undefined> {
    const { session } = this;
    const constraints: Bdd[] = [];
    for (const constraint of steps.constraints) {
      const rest = yield* session.restrict(constraint, literal);
      if (rest === 0) return undefined;
      if (rest !== 1) constraints.push(rest);
    }
    const updates: Update[] = [];
    for (const { bit, same, next } of steps.updates) {
      const rest = yield* session.restrict(next, literal);
      if (rest !== same) updates.push({ bit, same, next: rest });
    }
    return { constraints, updates, choice: yield* session.and(steps.choice, literal) };
  }

  /** Leaves out the bits whose next values are left to constraints, if one of those says that they stay. */
  private withoutStill(steps: Steps): Steps {
    const { session } = this;
    const isFree = ({ bit, next }: Update): boolean => next === session.variable(bit + 1);
    const free = new Set(steps.updates.filter(isFree));
    if (free.size === 0) return steps;
    const busy = steps.constraints.filter((constraint) => !this.idle.has(constraint));
    const still = new Set(busy.flatMap((constraint) => unchangedIn(session.manager, constraint)));
    return { ...steps, updates: steps.updates.filter((update) => !free.has(update) || !still.has(update.bit)) };
  }
}

/** The constraint with the most alternatives, if it may be a list of rules. */
function rulesOf({
  system,
  selector,
}: Encoding): { readonly index: number; readonly rules: readonly number[] } | undefined {
  const lists = system.steps.map(({ literal, chooses }, index) => ({
    index,
    rules: chooses ? [] : disjunctsOf(system.graph, literal),
  }));
  const [longest] = lists.sort((a, b) => b.rules.length - a.rules.length);
  return selector.length === 0 && longest?.rules.length >= LEAST_RULES ? longest : undefined;
}

export function* partsOf(session: Session, encoding: Encoding, domain: Bdd): Work<Part[]> {
  const { system, bits, selector } = encoding;
  const mark = session.mark();
  const list = rulesOf(encoding);
  const others = system.steps.filter((_, index) => index !== list?.index).map(({ literal }) => literal);
  const functions = yield* encoding.functionsOf(session, [
    ...system.latches.map(({ next }) => next),
    ...others,
    ...(list?.rules ?? []),
  ]);
  const rules = functions.splice(bits.length + others.length);
  const constraints = functions.splice(bits.length);
  const updates = bits
    .map((bit, i) => ({ bit, same: session.variable(bit), next: functions[i] }))
    .filter(({ same, next }) => next !== same);
  const whole: Steps = { constraints, updates, choice: 1 };

  const splitter = new Splitter(session, encoding);
  let cases: Steps[] = [];
  if (list || selector.length > 0) {
    yield* splitter.noteIdle(constraints, domain);
    cases = yield* list ? splitter.byRules(whole, rules) : splitter.bySelector(whole);
  }
  const written = cases.reduce((sum, steps) => sum + steps.updates.length, 0);
  if (written >= MOST_WRITTEN * updates.length * cases.length)
    cases = [{ ...whole, constraints: list ? [...constraints, yield* session.any(rules)] : constraints }];
  const parts: Part[] = [];
  for (const steps of cases) parts.push(yield* splitter.partOf(steps));
  session.release(mark);
  return parts;
}
