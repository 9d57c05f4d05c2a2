import { guarded } from '../faults';
import { inject, injectable } from '../injection';
import type { CheckProcedure, Delegate, InputSummary, Model, Outcome, Portable, Question } from '../interfaces';
import { textOption, type Options } from '../options';
import { offers, Planner, type Bid, type Plan } from '../planner';
import { Registry, type Entry } from '../registry';
import type { Run } from '../run';
import { settle, type Work } from '../work';
import { race, type Rival } from './race';

type ProcedureEntry = Entry<'procedures'>;

const LISTING = 'listing';

function abroad<A, R>(
  { plugin }: ProcedureEntry,
  part: 'decide' | 'count',
  portable: Portable<A, R> | undefined,
  asked: A,
): Rival<R>['abroad'] {
  return (
    portable && {
      plugin,
      part,
      pack: (run) => guarded({ plugin }, () => portable.pack(asked, run)),
      unpack: (solved, run) => guarded({ plugin }, () => portable.unpack(asked, solved, run)),
    }
  );
}

/** Those whose code can be had: all, or where the caller cannot wait, those that are loaded. */
const atHand = (entries: readonly ProcedureEntry[], mayWait: boolean): ProcedureEntry[] =>
  entries.filter((entry) => mayWait || entry.load().next().done);

/** Runs the procedure that the planner picked, and beside it those that join later. The first answer wins. */
@injectable()
export class Portfolio {
  /** The models on which the lead has lost. It gets no head start on them again. */
  private readonly contested = new WeakSet<Model>();

  constructor(
    @inject(Registry) private readonly registry: Registry,
    @inject(Planner) private readonly planner: Planner,
  ) {}

  *decide(plan: Plan, run: Run, delegate: Delegate): Work<{ readonly procedure: string; readonly outcome: Outcome }> {
    const question = plan.question as Question<Model>;
    const entrant = ({ entry, procedure, offer }: Bid): Rival<Outcome> => ({
      id: procedure.id,
      share: offer.share ?? 1,
      pausesRarely: offer.pausesRarely,
      start: (own) => guarded(entry, () => (procedure as CheckProcedure).decide(question, own, delegate)),
      abroad: abroad(entry, 'decide', (procedure as CheckProcedure).portable?.decide, question),
    });
    const lead = entrant(plan);
    if (!plan.reserves.length) return { procedure: lead.id, outcome: yield* lead.start(run) };
    const { planner } = this;
    const { id, value } = yield* race(
      {
        lead,
        isOpen: this.contested.has(question.model),
        *recruit(mayWait) {
          return (yield* planner.bids(atHand(plan.reserves, mayWait), question)).map(entrant);
        },
        doubtOf: ({ verdict, message = '' }) => (verdict === 'unknown' ? message : undefined),
      },
      run,
    );
    if (id !== lead.id && question.model) this.contested.add(question.model);
    return { procedure: id, outcome: value };
  }

  /** Counts the whole model: by its own listing, or by a procedure that needs none. */
  *count(model: Model, options: Options, run: Run): Work<InputSummary> {
    const named = textOption(options, 'procedure');
    const reserves = this.registry
      .all('procedures')
      .filter(({ outline }) => outline.joinsLater && (named ?? outline.id) === outline.id)
      .filter(({ outline }) => outline.models.includes(model.kind) && offers(model, outline.needs));
    const lead = { id: LISTING, share: 1, start: (own: Run) => settle(model.summarise(own, true)) };
    if (!reserves.length) return yield* lead.start(run);
    function* recruit(mayWait: boolean): Work<Rival<InputSummary>[]> {
      const rivals: Rival<InputSummary>[] = [];
      for (const entry of atHand(reserves, mayWait)) {
        const { id, count, portable } = (yield* entry.load()) as CheckProcedure;
        const start = count && ((own: Run): Work<InputSummary> => guarded(entry, () => count(model, own)));
        if (start) rivals.push({ id, share: 1, start, abroad: abroad(entry, 'count', portable?.count, model) });
      }
      return rivals;
    }
    const { id, value } = yield* race({ lead, isOpen: false, recruit, doubtOf: () => undefined }, run);
    if (id !== LISTING) this.contested.add(model);
    return value;
  }
}
