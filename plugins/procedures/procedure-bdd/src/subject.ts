import type { Bdd, Session } from '@tensekit/bdd';
import type { BddModel } from '@tensekit/bdd-model';
import type { Problem } from '@tensekit/engines';
import type { Work } from '@tensekit/kernel';
import type { Formula } from '@tensekit/syntax';

/** A question on the model that serves it. */
export interface Subject {
  readonly problem: Problem;
  readonly session: Session;
  readonly model: BddModel;
}

/** Gives the states, or the steps, at which a state formula holds. */
export type Meaning = (formula: Formula) => Work<Bdd>;

/** Of a formula without quantifiers or temporal operators. */
export function* meaningOf({ problem, session, model }: Subject, formula: Formula): Work<Bdd> {
  return (yield* model.encoding.functionsOf(session, [problem.observe(formula).literal], model.domain))[0];
}
