// Hybrid CTL* with linear past, infinite and finitary, from Bozzelli, Molinari, Montanari, Peron and Sala, "Interval
// vs. Point Temporal Logic Model Checking". `A` and `E` range over the paths from the root that share the history
// up to the present, so the past and the positions that variables name carry over to them.
import type { HybridTruth, Truth } from '@tensekit/hybrid-truth';
import { FairSystem, judgesPath } from '@tensekit/intervals';
import { definePlugin, type Model, type Plugin, type Question, type Semantics } from '@tensekit/kernel';
import { isKripke, isPath, type Kripke, type Path } from '@tensekit/models';
import { ifCheap } from '@tensekit/path-semantics';
import { accountOf, HybridJudge } from './explain';
import { branchesAreReal, FollowedTruth } from './followed';
import { ListedTruth } from './listed';

/** How many of the shortest initial tracks, or the lassos that close them, `evaluate` tries. */
const MAX_TRACKS = 60;
/** Evaluation recurses, a few calls for each operator. */
const MAX_DEPTH = 600;
/** Nested path quantifiers multiply the work, and more of it seldom settles them. */
const MAX_STEPS = 10_000_000;
/** Beyond this many states an explanation keeps to the evidence. */
const MAX_EXPLAINED_STATES = 20_000;

const isWithinReach = (question: Question<Model>): question is Question<Kripke> =>
  isKripke(question.model) && question.formula.depth <= MAX_DEPTH;

const holdsOn = (truth: HybridTruth, { formula }: Question, path: Path): Truth =>
  truth.of(formula, { path, position: 0, bindings: {} });

function semanticsOf(id: 'infinite' | 'finite', title: string): Semantics {
  const endless = id === 'infinite';
  return {
    id,
    title,
    logics: ['hybrid-ctl-star'],
    *evaluate(question, run) {
      if (!isWithinReach(question)) return undefined;
      const system = yield* FairSystem.of(question.model, run);
      const truth = new ListedTruth(system, endless, question.formula, run);
      const stems = system.initial().map((state) => [state]);
      return yield* run.within(MAX_STEPS, () =>
        system.everyPath(stems, endless, MAX_TRACKS, (path) => holdsOn(truth, question, path)),
      );
    },
    confirm(question, evidence, run) {
      if (!isWithinReach(question)) return undefined;
      const { model, formula } = question;
      if (!isPath(evidence) || (evidence.loop !== undefined) !== endless) return false;
      const isReal =
        judgesPath({ ...question, options: {} }, false, evidence, run) && branchesAreReal(model, evidence, run);
      if (!isReal) return isReal;
      const followed = new FollowedTruth(model, formula, false, run);
      let holds = ifCheap(MAX_STEPS, () => holdsOn(followed, question, evidence), run);
      if (followed.hasWrongBranch) return false;
      const system = holds === undefined ? FairSystem.ifSmall(model, run) : undefined;
      if (system)
        holds = ifCheap(
          MAX_STEPS,
          () => holdsOn(new ListedTruth(system, endless, formula, run), question, evidence),
          run,
        );
      return holds === undefined ? undefined : !holds;
    },
    doubts(question, evidence, run) {
      if (!isWithinReach(question) || !isPath(evidence)) return undefined;
      const truth = new FollowedTruth(question.model, question.formula, true, run);
      if (holdsOn(truth, question, evidence) !== false) return undefined;
      const judge = new HybridJudge(question.model, truth, evidence);
      return truth.trusted.map(({ formula, point }) => ({
        formula,
        holds: formula.op === 'A',
        at: judge.place(point),
      }));
    },
    explain(question, evidence, run) {
      if (!isWithinReach(question) || !isPath(evidence)) return undefined;
      const { model, formula } = question;
      const system = FairSystem.ifSmall(model, run);
      const listed =
        system && system.graph.size <= MAX_EXPLAINED_STATES
          ? new ListedTruth(system, endless, formula, run)
          : undefined;
      return (
        (listed && ifCheap(MAX_STEPS, () => accountOf(model, listed, formula, evidence), run)) ??
        accountOf(model, new FollowedTruth(model, formula, true, run), formula, evidence)
      );
    },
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
