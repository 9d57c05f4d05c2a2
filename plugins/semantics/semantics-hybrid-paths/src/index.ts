// Hybrid CTL* with linear past, infinite and finitary, from Bozzelli, Molinari, Montanari, Peron and Sala, "Interval
// vs. Point Temporal Logic Model Checking". `A` and `E` range over the paths from the root that share the history
// up to the present, so the past and the positions that variables name carry over to them.
import { FairSystem, isJudgedPath } from '@tensekit/intervals';
import {
  definePlugin,
  type Model,
  type Plugin,
  type Question,
  type Run,
  type Semantics,
  type Work,
} from '@tensekit/kernel';
import { isKripke, isPath, type Path } from '@tensekit/models';
import { accountOf } from './explain';
import { HybridTruth, type Truth } from './truth';

/** How many of the shortest initial tracks, or the lassos that close them, `evaluate` tries. */
const MAX_TRACKS = 60;
/** Evaluation recurses, a few calls for each operator. */
const MAX_DEPTH = 600;
/** Nested path quantifiers multiply the work, and more of it seldom settles them. */
const MAX_STEPS = 5_000_000;

function semanticsOf(id: 'infinite' | 'finite', title: string): Semantics {
  const endless = id === 'infinite';

  function* consult<T>(
    { model, formula }: Question<Model>,
    run: Run,
    ask: (system: FairSystem, truth: HybridTruth) => T,
  ): Work<T | undefined> {
    if (!isKripke(model) || formula.depth > MAX_DEPTH) return undefined;
    const system = yield* FairSystem.of(model, run);
    return yield* run.within(MAX_STEPS, () => ask(system, new HybridTruth(system, endless, formula, run)));
  }

  const holdsOn = (truth: HybridTruth, { formula }: Question, path: Path): Truth =>
    truth.of(formula, { path, position: 0, bindings: {} });

  return {
    id,
    title,
    logics: ['hybrid-ctl-star'],
    evaluate: (question, run) =>
      consult(question, run, (system, truth) =>
        system.everyPath(
          system.initial().map((state) => [state]),
          endless,
          MAX_TRACKS,
          (path) => holdsOn(truth, question, path),
        ),
      ),
    confirm: (question, evidence, run) =>
      consult(question, run, (system, truth) => {
        if (!isJudgedPath(system, undefined, evidence) || (evidence.loop !== undefined) !== endless) return false;
        const holds = holdsOn(truth, question, evidence);
        return holds === undefined ? undefined : !holds;
      }),
    explain: (question, evidence, run) =>
      consult(question, run, (system, truth) =>
        isPath(evidence) ? accountOf(system, truth, question.formula, evidence) : undefined,
      ),
  };
}

export const hybridPaths = (): Plugin =>
  definePlugin({
    name: '@tensekit/semantics-hybrid-paths',
    semantics: [
      semanticsOf('infinite', 'Fair infinite paths from the root; a path quantifier keeps the history'),
      semanticsOf(
        'finite',
        'Finite tracks from the root that extend to a fair path; a path quantifier keeps the history',
      ),
    ],
  });
