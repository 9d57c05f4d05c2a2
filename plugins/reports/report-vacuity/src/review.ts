// Vacuity, after Kupferman and Vardi, "Vacuity Detection in Temporal Model Checking", and for atoms of both polarities
// Armoni et al., "Enhanced Vacuity Detection in Linear Temporal Logic". An atom is idle if the property holds however
// its truth is chosen at each position. That is shown by checking a formula, or a model, that is at least as hard as
// every such choice, so a warning is never wrong. An atom costs at most four checks, and usually one.
import type { Delegate, Model, Outcome, Question, Run, Work } from '@tensekit/kernel';
import { isKripke, isWord } from '@tensekit/models';
import { atomsOf, FALSE, isInputError, TRUE, type Formula } from '@tensekit/syntax';
import { atomsInBraces, substituted, withoutBraces } from './atoms';
import { withFreeAtom } from './free-atom';
import { hardest } from './hardest';
import { asStructure } from './word-structure';

/** The checks on the side are about other formulas than the user's, so their warnings would mislead. */
function muted(run: Run): Run {
  return {
    limits: run.limits,
    tick: run.tick.bind(run),
    countStates: run.countStates.bind(run),
    reserve: run.reserve.bind(run),
    reserveHeap: run.reserveHeap.bind(run),
    progress: run.progress.bind(run),
    within: run.within.bind(run),
    warn: () => undefined,
    statistic: () => undefined,
  };
}

class Trial {
  /** Why some check of the present atom had no answer. */
  doubt?: string;

  constructor(
    private readonly question: Question<Model>,
    private readonly run: Run,
    private readonly checker: Delegate,
  ) {}

  *isIdle(atom: Formula): Work<boolean> {
    const { formula } = this.question;
    const worst = hardest(this.question, atom, false);
    if (yield* this.holds({ formula: worst })) return true;
    const constants = [FALSE, TRUE].map((value) => substituted(formula, atom, value));
    if (constants.includes(worst)) return false;
    for (const constant of constants) if (!(yield* this.holds({ formula: constant }))) return false;
    const freed = this.withFree(atom, worst);
    return freed !== undefined && (yield* this.holds(freed));
  }

  /** The question on a model in which the atom takes either value at every step, where there is such a model. */
  private withFree(atom: Formula, tried: Formula): Partial<Question> | undefined {
    const { model, logic, semantics, options } = this.question;
    const formula = hardest(this.question, atom, true);
    if (options.track !== undefined || formula === tried) return undefined;
    if (isKripke(model)) {
      const slice = semantics === 'finite' ? undefined : model.slice?.(formula, logic);
      return { formula, model: withFreeAtom(slice?.model ?? model, atom) };
    }
    if (!isWord(model) || logic !== 'ltl') return undefined;
    const structure = asStructure(model, formula);
    return { formula: structure.formula, model: withFreeAtom(structure.model, atom) };
  }

  private *holds(changes: Partial<Question>): Work<boolean> {
    if (changes.formula === TRUE) return true;
    try {
      const { verdict, message } = yield* this.checker.decide({ ...this.question, ...changes }, this.run);
      if (verdict === 'unknown') this.doubt = message ?? 'a check had no answer';
      return verdict === 'holds';
    } catch (error) {
      // Without the atom, a formula may leave a procedure's fragment, or lose the guard of a division.
      if (!isInputError(error)) throw error;
      this.doubt = error.diagnostics[0].message;
      return false;
    }
  }
}

export function* review(question: Question<Model>, { verdict }: Outcome, run: Run, checker: Delegate): Work<void> {
  if (verdict !== 'holds') return;
  const { model, logic } = question;
  // In HS `{p | q}` is not `p | q`, so braces stay, and an atom that is also inside some cannot be varied.
  const formula = logic === 'hs' ? question.formula : withoutBraces(question.formula, model);
  const fixed = logic === 'hs' ? atomsInBraces(formula, model) : [];
  const written = atomsOf(question.formula);
  for (const atom of atomsOf(formula).filter((one) => !fixed.includes(one))) {
    const trial = new Trial({ ...question, formula }, muted(run), checker);
    const name = atom.op === 'native' ? atom.name : checker.print(atom);
    const about = written.find((whole) => whole === atom || atomsOf(withoutBraces(whole, model)).includes(atom));
    if (yield* trial.isIdle(atom)) {
      run.warn({ code: 'vacuous', message: `the property holds whatever \`${name}\` is`, about });
    } else if (trial.doubt) {
      run.warn({ code: 'unfinished', message: `the vacuity of \`${name}\` is not settled: ${trial.doubt}`, about });
    }
  }
}
