import { isStop, Stop, type Answer, type Options, type Run, type Work } from '@tensekit/kernel';
import type { TransitionSystem } from '@tensekit/symbolic';
import { dimacsOf, hasSolution } from './clauses';
import { queriesOf, type Proof, type Query } from './queries';

export type { Proof };

export type Certification = Pick<Answer, 'certified' | 'certificate'>;

/** About two seconds. Whoever asks for the certificate waits for as long as the check takes. */
const CHECK_STEPS = 100_000_000;

function* firstWithSolution(queries: readonly Query[], run: Run): Work<Query | false> {
  for (const query of queries) if (yield* hasSolution(query, run)) return query;
  return false;
}

/**
 * Checks a proof on the system as it was encoded, and gives the fields of the answer. If `steps` ticks or a budget end
 * the check, the verdict stands uncertified. If the proof is wrong it throws a `Stop`, so the verdict is `unknown`.
 */
export function* certify(
  { system, options }: { readonly system: TransitionSystem; readonly options: Options },
  proof: Proof,
  run: Run,
  steps: number = CHECK_STEPS,
): Work<Certification> {
  const isWanted = options.certificate !== undefined && options.certificate !== false;
  let certificate: Certification['certificate'];
  let flaw: Query | false | undefined;
  try {
    const queries = queriesOf(system, proof, run);
    if (isWanted) certificate = Object.fromEntries(queries.map((query) => [query.name, dimacsOf(query, run)]));
    flaw = yield* run.within(isWanted ? Infinity : steps, () => firstWithSolution(queries, run));
  } catch (error) {
    if (!isStop(error)) throw error;
  }
  if (flaw) throw new Stop(`the proof that was found is wrong, as ${flaw.meaning}; please report this fault`);
  return { certified: flaw === false, ...(certificate && { certificate }) };
}
