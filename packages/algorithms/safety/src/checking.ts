import { certify, type Certification } from '@tensekit/certificates';
import type { Problem, Solution } from '@tensekit/engines';
import { isStop, type Run, type Work } from '@tensekit/kernel';
import { negate, type Literal, type Trace, type TransitionSystem } from '@tensekit/symbolic';
import { isPropositional, not, type Formula } from '@tensekit/syntax';
import { continued, forLassos, testerOf, tightened, withoutTester, withTester, type Tester } from '@tensekit/testers';
import { Seeker, valuationMeeting, type Method, type Sought } from './seeker';
import { advance } from './turns';

/** Pauses that the search for a fair future of one bad state may take, before all bad states are tried at once. */
const PAUSES_FOR_FUTURE = 1500;
/** The verdict is known by the time a fair path is looked for. */
const PAUSES_FOR_WARNING = 40;

/** The formula without the `A` of `AG φ`. */
const pathFormulaOf = (formula: Formula): Formula => (formula.op === 'A' ? formula.args[0] : formula);

export function isInvariant(formula: Formula): boolean {
  const { op, strict, args } = pathFormulaOf(formula);
  return op === 'G' && !strict && isPropositional(args[0]);
}

function startingAt(system: TransitionSystem, state: Uint8Array): TransitionSystem {
  const initial = system.latches.map(({ now }, i) => ({ literal: state[i] ? now : negate(now), chooses: [now] }));
  return { ...system, initial };
}

/** A solution, and for an invariant that holds, the check of its proof. */
type Judgement = Solution & { readonly certification?: () => Work<Certification> };

const undecided = ({ message }: Sought): Solution => (message ? { verdict: 'unknown', message } : { verdict: 'holds' });

class Checking {
  private readonly system: TransitionSystem;
  private readonly seeker: Seeker;

  constructor(
    private readonly problem: Problem,
    method: Method,
    private readonly run: Run,
  ) {
    this.system = { ...problem.system, compassion: problem.compassion };
    this.seeker = new Seeker(method, problem.options, run);
  }

  /** The search for an error and that for a counterexample take turns, as either may be endless. */
  *solve(): Work<Solution> {
    const [errorSearch, propertySearch] = [this.findError(), this.judge()];
    let errors: Solution | undefined;
    let judgement: Judgement | undefined;
    while (!errors || !judgement) {
      errors ??= yield* advance(errorSearch, 4);
      if (errors?.verdict === 'error') return errors;
      judgement ??= yield* advance(propertySearch, 4);
      if (judgement?.verdict === 'fails') return judgement;
    }
    const { certification, ...solution } = judgement;
    if (solution.verdict !== 'holds') return solution;
    if (errors.verdict !== 'holds') return errors;
    return {
      ...solution,
      ...(isInvariant(this.problem.formula) && (certification ? yield* certification() : { certified: false })),
      ...((yield* this.lacksFairPath()) && { hasNoFairPath: true }),
    };
  }

  /** `holds` if there is none. */
  private *findError(): Work<Solution> {
    const { system, run } = this;
    const { errors, shared } = this.problem;
    const key = `safety: no error ${errors.initial} ${errors.step}`;
    if (shared.has(key)) return { verdict: 'holds' };
    const raised = yield* valuationMeeting(system.graph, errors.initial, run);
    if (raised) {
      const state = Uint8Array.from(system.latches, ({ now }) => Number(raised(now)));
      return { verdict: 'error', trace: { states: [state], inputs: [] } };
    }
    if (yield* valuationMeeting(system.graph, errors.step, run)) {
      const sought = yield* this.seeker.seek(system, { kind: 'error', literal: errors.step });
      if (sought.trace) return { verdict: 'error', trace: sought.trace() };
      if (sought.message) return undecided(sought);
    }
    shared.set(key, true);
    return { verdict: 'holds' };
  }

  private *judge(): Work<Judgement> {
    const { system, problem } = this;
    const formula = not(pathFormulaOf(problem.formula));
    const tester = testerOf(system.graph, formula, problem.semantics === 'finite', problem.observe);
    if (!tester.ends) return yield* this.byLasso(tester);
    const { literal, onStep } = tester.ends;
    const sought = yield* this.seeker.seek(
      withTester(system, tester),
      { kind: onStep ? 'step' : 'state', literal },
      { show: problem.show, wantsProof: isInvariant(problem.formula) },
    );
    if (!sought.trace) return { ...undecided(sought), ...this.certifying(sought, literal, onStep) };
    const track = withoutTester(system, sought.trace());
    if (problem.semantics === 'reachable') return { verdict: 'fails', trace: track };
    const end = track.states.length - 1;
    const future = this.seeker.seek(startingAt(system, track.states[end]), { kind: 'lasso' });
    const onward = (yield* advance(future, PAUSES_FOR_FUTURE))?.trace?.();
    return onward ? this.failure(track, onward, onStep ? end - 1 : end) : yield* this.byLasso(tester);
  }

  private certifying({ proof }: Sought, bad: Literal, onStep: boolean): Pick<Judgement, 'certification'> {
    if (!proof) return {};
    const subject = { system: proof.system, options: this.problem.options };
    return { certification: () => certify(subject, { ...proof, bad, onStep }, this.run) };
  }

  private *byLasso(tester: Tester): Work<Solution> {
    const { system } = this;
    const product = withTester(system, forLassos(system.graph, tester));
    const sought = yield* this.seeker.seek(product, { kind: 'lasso' }, { show: this.problem.show });
    if (!sought.trace) return undecided(sought);
    const joint = sought.trace();
    const lasso = withoutTester(system, joint);
    if (!tester.ends) return { verdict: 'fails', trace: tightened(lasso) };
    const { states, inputs, loop = 0 } = lasso;
    const end = joint.states.findIndex((state) => state.at(-1) === 1) - 1;
    const track = { states: states.slice(0, end + 1), inputs: inputs.slice(0, end) };
    return this.failure(track, { states: states.slice(end), inputs: inputs.slice(end), loop: loop - end }, end);
  }

  private failure(track: Trace, onward: Trace, certainAt: number): Solution {
    if (this.problem.semantics === 'finite') return { verdict: 'fails', trace: { ...track, onward } };
    return { verdict: 'fails', trace: continued(track, onward), certainAt };
  }

  /** Whether a short search shows that no path counts. */
  private *lacksFairPath(): Work<boolean> {
    const { system, problem } = this;
    if (problem.semantics === 'reachable') return false;
    const key = `safety: no fair path ${system.compassion.length}`;
    if (!problem.shared.has(key)) {
      try {
        const sought = yield* advance(this.seeker.seek(system, { kind: 'lasso' }), PAUSES_FOR_WARNING);
        problem.shared.set(key, sought !== undefined && !sought.trace && !sought.message);
      } catch (error) {
        if (!isStop(error)) throw error;
      }
    }
    return problem.shared.get(key) === true;
  }
}

export const check = (problem: Problem, method: Method, run: Run): Work<Solution> =>
  new Checking(problem, method, run).solve();
