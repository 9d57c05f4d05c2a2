import type { Analysis, Flag, Model, Outcome, Question, Run } from '@tensekit/kernel';
import { InputError } from '@tensekit/syntax';

export const flags: readonly Flag[] = [
  {
    id: 'openEnd',
    title: 'the log is only the start of a run: an obligation that is still open at its end is no violation',
    commands: ['check', 'monitor'],
  },
  {
    id: 'robustness',
    title: 'add by how much a property of LTL, MTL or TPTL holds or fails',
    commands: ['check', 'monitor'],
  },
];

/** Any procedure may be given these flags. One that heeds a flag shows it in its answer, so none is ignored quietly. */
export const analyses: readonly Analysis[] = [
  {
    id: 'openEnd',
    title: 'refuses --open-end where the input was judged as complete',
    review({ logic, model }: Question<Model>, { verdict, openAtEnd }: Outcome): void {
      if (verdict === 'unknown' || openAtEnd !== undefined) return;
      throw new InputError({
        code: 'bad-option',
        message: `--open-end has no meaning for ${logic} on this ${model.kind} input`,
        hint: 'it is for a log or a word that ends, under any logic but hs',
      });
    },
  },
  {
    id: 'robustness',
    title: 'warns where --robustness gives no figure',
    review(_question: Question<Model>, { verdict, robustness }: Outcome, run: Run): void {
      if (verdict === 'unknown' || robustness !== undefined) return;
      run.warn({
        code: 'no-robustness',
        message: 'this property gets no robustness',
        hint: 'it is computed for LTL, MTL and TPTL on logs and words, so not with fields such as x.user',
      });
    },
  },
];
