// Campos, Clarke, Marrero, Minea and Hiraishi, "Computing quantitative characteristics of finite-state real-time
// systems". As in NuSMV, only the reachable states with a fair path count, and the paths between them need not be fair.
import type { Bdd } from '@tensekit/bdd';
import type { Work } from '@tensekit/kernel';
import { Labelling } from './labelling';
import type { Subject } from './subject';

type Delay = number | 'infinity' | 'undefined';

function* least({ session, model }: Subject, from: Bdd, to: Bdd, fair: Bdd): Work<Delay> {
  const mark = session.mark();
  for (let [steps, ring, seen] = [0, from, from]; ring !== 0; steps++) {
    if ((yield* session.and(ring, to)) !== 0) return steps;
    ring = yield* session.all([yield* model.relation.image(session, ring), fair, seen ^ 1]);
    seen = session.release(mark, yield* session.or(seen, ring), [ring]);
  }
  return 'infinity';
}

function* most({ session, model }: Subject, from: Bdd, to: Bdd, fair: Bdd): Work<Delay> {
  if (from === 0 || to === 0) return 'undefined';
  // The states from which some path stays out of `to` for `steps` steps.
  let avoiding = yield* session.and(fair, to ^ 1);
  const mark = session.mark();
  for (let [steps, before] = [0, -1]; avoiding !== before; steps++) {
    if ((yield* session.and(avoiding, from)) === 0) return steps;
    before = avoiding;
    avoiding = session.release(mark, yield* session.and(before, yield* model.relation.preimage(session, before)), [
      before,
    ]);
  }
  return 'infinity';
}

/** The fewest or the most steps from a state of one CTL condition to the first of another. */
export function* delayOf(subject: Subject): Work<Delay> {
  const { problem, session, model } = subject;
  const labelling = new Labelling(subject, yield* model.reachable(session));
  const fair = yield* labelling.fair();
  const from = yield* session.and(yield* labelling.statesOf(problem.formula.args[0]), fair);
  const to = yield* session.and(yield* labelling.statesOf(problem.formula.args[1]), fair);
  return yield* (problem.formula.op === 'MIN' ? least : most)(subject, from, to, fair);
}
