import {
  finishSync,
  isRefusal,
  isStop,
  settle,
  Stop,
  type Answer,
  type CheckProcedure,
  type Eventually,
  type InputSummary,
  type Offer,
  type Outcome,
  type Portable,
  type Question,
  type Refusal,
  type Run,
  type StateView,
  type Work,
} from '@tensekit/kernel';
import { convertedSupport, type Kripke, type Path } from '@tensekit/models';
import {
  failure,
  honoursCompassion,
  lookForDeadEnd,
  rejectStepAtoms,
  reportDeadEnd,
  reportNoFairPath,
} from '@tensekit/path-search';
import {
  bitOf,
  FALSE_BIT,
  isSymbolic,
  valuesAt,
  type Errors,
  type SymbolicKripke,
  type SymbolicView,
  type Trace,
  type TransitionSystem,
} from '@tensekit/symbolic';
import { atomsOf, isPropositional } from '@tensekit/syntax';
import { listedView } from './listed';
import { unwrap, wrap, type Parcel } from './parcel';
import { problemOf, sharedBy, type Problem, type Statement } from './problem';

/** What an engine found, as plain data that can leave a thread. Traces are of the whole system. */
export interface Solution extends Omit<Answer, 'satisfying'> {
  /** `error` means that one of the problem's errors is reached; `SymbolicView.raise` says how its trace ends. */
  readonly verdict: Outcome['verdict'] | 'error';
  /** A counterexample or, for `holds`, an example. */
  readonly trace?: Trace;
  /** The index from which the failure is certain, however the trace goes on. */
  readonly certainAt?: number;
  /** Whether the first state alone shows the failure, and the lasso only that it has a fair future. */
  readonly atStart?: boolean;
  readonly satisfying?: { readonly count: bigint; readonly reachable: bigint; readonly states: readonly Uint8Array[] };
  /** A track to a state without a step, to warn of. */
  readonly deadEnd?: Trace;
  /** Whether no initial state has a fair path, to warn of. */
  readonly hasNoFairPath?: boolean;
}

/** The reachable states and the steps out of them, or a trace to an error. */
export type Census = { readonly states: bigint; readonly transitions?: bigint } | { readonly error: Trace };

/** A search on symbolic transition systems. */
export interface Engine extends Pick<CheckProcedure, 'id' | 'title' | 'logics' | 'semantics'> {
  /** Whether, where it is named, it also takes a model without a symbolic view, by listing and encoding it. */
  readonly takesListed?: boolean;
  /** Whether its solutions say where there is a dead end. If not, the start of the model is listed to find one. */
  readonly findsDeadEnds?: boolean;
  /** Plain data about the question that `solve` needs and the problem lacks. */
  brief?(question: Question): unknown;
  /** It must not encode the model. */
  assess(question: Question<SymbolicKripke>): Offer | Refusal;
  /** It may run on another thread, or in turns with others: it should yield about every 20 ms. */
  solve(problem: Problem, run: Run): Eventually<Solution>;
  /** Counts the whole system, for `--stats`, under the same terms. */
  count?(system: TransitionSystem, shared: Problem['shared'], run: Run): Eventually<Census>;
}

/** A wider model can seldom be listed, so the engines get so many times their share. */
const WIDE_BITS = 48;
const WIDE_SHARE = 4;

const PATH_LOGICS = new Set(['ltl', 'ctl', 'ctl-star']);

const UNDESCRIBED = 'the model can reach an error, which it does not describe';

const viewOf = (model: Kripke, run: Run): Work<SymbolicView> =>
  isSymbolic(model) ? settle(model.symbolic(run)) : listedView(model, run);

interface Encoded {
  readonly view: SymbolicView;
  readonly statement: Statement;
}

function* encode(engine: Engine, question: Question<Kripke>, run: Run): Work<Encoded> {
  const { model, formula, logic, semantics, options } = question;
  if (PATH_LOGICS.has(logic)) rejectStepAtoms(question);
  const view = yield* viewOf(model, run);
  const atoms = new Map(atomsOf(formula).map((atom) => [atom, view.observe(atom, run)]));
  // The model may fold a condition so that it no longer reads the step.
  if (semantics === 'reachable' && formula.op === 'G' && isPropositional(formula.args[0]))
    atoms.set(formula.args[0], { ...view.observe(formula.args[0], run), error: undefined });
  return {
    view,
    statement: {
      formula,
      logic,
      semantics,
      options,
      atoms,
      honoursCompassion: honoursCompassion(question, run),
      brief: engine.brief?.(question),
    },
  };
}

function* solve(engine: Engine, system: TransitionSystem, statement: Statement, run: Run): Work<Solution> {
  let shown: string | undefined;
  try {
    return yield* settle(
      engine.solve({ ...problemOf(system, statement), show: (clause) => void (shown = clause) }, run),
    );
  } catch (error) {
    throw isStop(error) && shown ? new Stop(`${error.message}; ${shown}`) : error;
  }
}

/** The start of a counterexample up to its first error, after which the encoding no longer follows the source. */
function firstError(system: TransitionSystem, errors: Errors, { states, inputs, onward }: Trace): Trace | undefined {
  if (bitOf(valuesAt(system, states[0]), errors.initial)) return { states: [states[0]], inputs: [] };
  if (errors.step === FALSE_BIT) return undefined;
  const whole = onward
    ? {
        states: [...states.slice(0, -1), ...onward.states],
        inputs: [...inputs.slice(0, states.length - 1), ...onward.inputs],
      }
    : { states, inputs };
  const steps = 1 + whole.inputs.findIndex((step, i) => bitOf(valuesAt(system, whole.states[i], step), errors.step));
  return steps ? { states: whole.states.slice(0, steps), inputs: whole.inputs.slice(0, steps) } : undefined;
}

const pathOf = (view: SymbolicView, trace: Trace, run: Run): Path => ({
  ...view.pathOf(trace, run),
  ...convertedSupport(trace, (branch) => pathOf(view, branch, run)),
});

function outcomeOf(model: Kripke, { view, statement }: Encoded, solution: Solution, run: Run): Outcome {
  const { verdict, trace, certainAt, atStart, deadEnd, hasNoFairPath, satisfying, ...plain } = solution;
  const described = (state: Uint8Array): StateView =>
    model.describeState(view.pathOf({ states: [state], inputs: [] }, run).states[0]);
  const answer: Answer = {
    ...plain,
    ...(satisfying && {
      satisfying: {
        count: figure(satisfying.count),
        reachable: figure(satisfying.reachable),
        states: satisfying.states.map(described),
      },
    }),
  };
  const { system } = view;
  const faulty = verdict === 'error' ? trace : trace && firstError(system, problemOf(system, statement).errors, trace);
  if (faulty) view.raise?.(faulty, [...statement.atoms.keys()], run);
  if (verdict === 'error') throw new Stop(UNDESCRIBED);
  if (hasNoFairPath) reportNoFairPath(run);
  if (deadEnd) reportDeadEnd(model, view.pathOf(deadEnd, run).states, run);
  if (!trace) return { ...answer, verdict };
  if (verdict === 'holds') return { ...answer, verdict, instance: pathOf(view, trace, run) };
  const failed = failure({ path: pathOf(view, trace, run), certainAt, atStart });
  const notes = [...(answer.notes ?? []), ...(failed.notes ?? [])];
  return { ...answer, ...failed, verdict, notes: notes.length ? notes : undefined };
}

const figure = (count: bigint): number | string => (count > Number.MAX_SAFE_INTEGER ? String(count) : Number(count));

/** The outcome, with a look for dead ends: only paths that go on for ever count, so a property may hold just because the bad ones stop. */
function conclude(engine: Engine, question: Question<Kripke>, encoded: Encoded, solution: Solution, run: Run): Outcome {
  const outcome = outcomeOf(question.model, encoded, solution, run);
  const { view } = encoded;
  const matters = outcome.verdict === 'holds' && PATH_LOGICS.has(question.logic) && question.semantics !== 'reachable';
  if (!matters || engine.findsDeadEnds || view.system.steps.every(({ chooses }) => chooses)) return outcome;
  // Without a pause, as a search that is still in the race shares the model's stored steps.
  if (finishSync(lookForDeadEnd(question.model, run))) return outcome;
  const note = `${engine.id} does not look for dead ends, through which no path counts; --procedure bdd does`;
  return { ...outcome, notes: [...(outcome.notes ?? []), note] };
}

function* summaryOf(model: Kripke, census: Census, run: Run): Work<InputSummary> {
  if ('error' in census) {
    (yield* viewOf(model, run)).raise?.(census.error, [], run);
    throw new Stop(UNDESCRIBED);
  }
  const { states, transitions } = census;
  const counts = { states: figure(states), ...(transitions !== undefined && { transitions: figure(transitions) }) };
  return { ...counts, ...(yield* settle(model.summarise(run, false))), ...counts };
}

function counter({
  count,
}: Engine): Pick<CheckProcedure<Kripke>, 'count'> & { readonly portable?: Portable<Kripke, InputSummary> } {
  if (!count) return {};
  const censusOf = (system: TransitionSystem, run: Run): Eventually<Census> => count(system, sharedBy(system), run);
  return {
    *count(model, run) {
      return yield* summaryOf(model, yield* settle(censusOf((yield* viewOf(model, run)).system, run)), run);
    },
    portable: {
      *pack(model, run) {
        return wrap((yield* viewOf(model, run)).system);
      },
      solve: (packed, run) => censusOf(unwrap(packed as Parcel).system, run),
      unpack: (model, solved, run) => summaryOf(model, solved as Census, run),
    },
  };
}

/** The procedure that decides Kripke structures with a symbolic view by this engine. */
export function defineEngine(engine: Engine): CheckProcedure<Kripke> {
  const { id, title, logics, semantics } = engine;
  const counting = counter(engine);
  return {
    id,
    title,
    task: 'check',
    logics,
    semantics,
    models: ['kripke'],
    joinsLater: true,
    needs: 'symbolic',
    assess(question) {
      if (!isSymbolic(question.model) && !engine.takesListed)
        return { reason: 'it needs a model with a symbolic view, such as SMV or AIGER' };
      if (question.options.track !== undefined) return { reason: 'it judges the whole model, not one --track' };
      const offer = engine.assess(question as Question<SymbolicKripke>);
      const { bits = 0 } = question.model as SymbolicKripke;
      return isRefusal(offer) || bits <= WIDE_BITS ? offer : { ...offer, share: (offer.share ?? 1) * WIDE_SHARE };
    },
    *decide(question, run) {
      const encoded = yield* encode(engine, question, run);
      return conclude(
        engine,
        question,
        encoded,
        yield* solve(engine, encoded.view.system, encoded.statement, run),
        run,
      );
    },
    count: counting.count,
    portable: {
      count: counting.portable,
      decide: {
        *pack(question, run) {
          const { view, statement } = yield* encode(engine, question, run);
          return wrap(view.system, statement);
        },
        solve(packed, run) {
          const { system, statement } = unwrap(packed as Parcel);
          return solve(engine, system, statement as Statement, run);
        },
        *unpack(question, solved, run) {
          return conclude(engine, question, yield* encode(engine, question, run), solved as Solution, run);
        },
      },
    },
  };
}
