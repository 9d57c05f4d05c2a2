// HS for formulas that read steps, as `action = pay` does. Each point is then a state with the step that leaves it,
// as a position is in LTL, and the question is put to the structure of those points.
import { settle, type CheckProcedure, type Evidence, type Model, type Question, type Run } from '@tensekit/kernel';
import { isKripke, isPath, type Kripke } from '@tensekit/models';
import { atomsOf, subformulas, type Formula } from '@tensekit/syntax';
import type { IntervalSemantics } from './semantics';
import { StepStructure } from './step-structure';
import { badTrack } from './system';

/** For each model, the structure of its latest question, which the procedure and the replay both need. */
const latest = new WeakMap<Kripke, { formula: Formula; structure: StepStructure }>();

function structureOf({ model, formula, options }: Question<Model>): StepStructure | undefined {
  if (!isKripke(model)) return undefined;
  const known = latest.get(model);
  const atoms = atomsOf(formula).filter((atom) => model.predicate(atom).onStep);
  if (!atoms.length) return undefined;
  if (options.track !== undefined) throw badTrack('--track names states alone, but the formula reads steps');
  const structure = known?.formula === formula ? known.structure : new StepStructure(model, atoms);
  latest.set(model, { formula, structure });
  return structure;
}

const LOOKS_AHEAD = /^[<[](A|L|O|Bi|Di)[>\]]$/;

const branches = ({ semantics, formula }: Question): boolean =>
  (semantics === 'state-based' || semantics === 'computation-tree') &&
  subformulas(formula).some(({ op }) => LOOKS_AHEAD.test(op));

const NOTE =
  'the formula reads steps, so a point includes the step that leaves it, and its futures begin with that step';

/** Lets a procedure that reads only states decide formulas that read steps. */
export function decidingOnSteps<M extends Model>(
  decide: CheckProcedure<M | Kripke>['decide'],
): CheckProcedure<M | Kripke>['decide'] {
  return function* (question, run, checker) {
    const model = structureOf(question);
    if (!model) return yield* settle(decide(question, run, checker));
    const outcome = yield* settle(decide({ ...question, model }, run, checker));
    return {
      ...outcome,
      ...(isPath(outcome.evidence) && { evidence: model.pathInModel(outcome.evidence) }),
      ...(isPath(outcome.instance) && { instance: model.pathInModel(outcome.instance) }),
      ...(branches(question) && { notes: [...(outcome.notes ?? []), NOTE] }),
    };
  };
}

/** The same for a semantics. */
export function definedOnSteps(semantics: IntervalSemantics): IntervalSemantics {
  function restated(
    question: Question<Model>,
    evidence: Evidence | undefined,
    run: Run,
  ): [Question<Model>, Evidence | undefined] {
    const model = structureOf(question);
    if (!model) return [question, evidence];
    return [{ ...question, model }, isPath(evidence) ? model.pathOfSteps(evidence, run) : undefined];
  }
  return {
    ...semantics,
    evaluate: (question, run) => semantics.evaluate(restated(question, undefined, run)[0], run),
    confirm(question, evidence, run) {
      const [asked, path] = restated(question, evidence, run);
      return path !== undefined && semantics.confirm(asked, path, run);
    },
    doubts(question, evidence, run) {
      const [asked, path] = restated(question, evidence, run);
      return path && semantics.doubts?.(asked, path, run);
    },
    explain: (question, evidence, run) => semantics.explain?.(...restated(question, evidence, run), run),
  };
}
