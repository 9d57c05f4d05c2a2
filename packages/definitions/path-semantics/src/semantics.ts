import type { Account, Doubt, Evidence, Model, Question, Run, Semantics, Work } from '@tensekit/kernel';
import { breachedPart, isBreach, isKripke, isPath, isWord, type Word } from '@tensekit/models';
import type { Horizon } from './branching';
import { StructureJudge } from './structures';
import { TooLarge } from './tableau';
import { confirmBreach, explainWord, holdsOnWord } from './words';

function nothingIfTooLarge(error: unknown): undefined {
  if (error instanceof TooLarge) return undefined;
  throw error;
}

/** The methods of a semantics of LTL, CTL and CTL*, given the paths that it quantifies over. */
export function semanticsOver(
  horizon: Horizon,
): Required<Pick<Semantics, 'evaluate' | 'confirm' | 'doubts' | 'explain'>> {
  const fits = (model: Model): model is Word => isWord(model) && (model.loop !== undefined) === horizon.endless;

  function judged<T>(question: Question<Model>, run: Run, ask: (judge: StructureJudge) => T): T | undefined {
    try {
      return isKripke(question.model) ? ask(new StructureJudge(question.model, question, horizon, run)) : undefined;
    } catch (error) {
      return nothingIfTooLarge(error);
    }
  }

  return {
    evaluate(question: Question<Model>, run: Run): boolean | undefined {
      const { model, formula } = question;
      return fits(model) ? holdsOnWord(model, formula, run) : judged(question, run, (judge) => judge.evaluate());
    },

    confirm(question: Question<Model>, evidence: Evidence, run: Run): boolean | undefined {
      const { model, formula } = question;
      if (fits(model))
        return isBreach(evidence) && confirmBreach(model, breachedPart(formula, evidence), evidence, run);
      return judged(question, run, (judge) => isPath(evidence) && judge.confirm(evidence));
    },

    doubts: (question: Question<Model>, evidence: Evidence, run: Run): readonly Doubt[] | undefined =>
      isPath(evidence) ? judged(question, run, (judge) => judge.doubts(evidence)) : undefined,

    *explain(question: Question<Model>, evidence: Evidence | undefined, run: Run): Work<Account | undefined> {
      const { model, formula } = question;
      if (fits(model)) return explainWord(model, formula, isBreach(evidence) ? evidence : undefined, run);
      if (!isKripke(model)) return undefined;
      try {
        return yield* new StructureJudge(model, question, horizon, run).explain(
          isPath(evidence) ? evidence : undefined,
        );
      } catch (error) {
        return nothingIfTooLarge(error);
      }
    },
  };
}
