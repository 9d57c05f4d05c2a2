import { InputError } from '@tensekit/syntax';
import { guarded } from './faults';
import { inject, injectable } from './injection';
import {
  isRefusal,
  type Delegate,
  type Model,
  type Offer,
  type Procedure,
  type Question,
  type Reading,
  type Refusal,
  type Task,
} from './interfaces';
import { textOption } from './options';
import { Registry, type Entry } from './registry';
import { idsOf, Router } from './routes';
import type { Run } from './run';
import type { Work } from './work';

export interface Bid {
  readonly entry: Entry<'procedures'>;
  readonly procedure: Procedure;
  readonly offer: Offer;
}

export interface Plan extends Bid {
  /** The question as the procedure gets it, after the translations of `route`. */
  readonly question: Question;
  readonly route: readonly string[];
  /** The others in scope that join later. They are not loaded yet. */
  readonly reserves: readonly Entry<'procedures'>[];
}

const DEFAULT_OFFER: Offer = { cost: 100 };

/** Whether the model has the method that a procedure needs, if it needs one. */
export const offers = (model: Model | undefined, method: string | undefined): boolean =>
  method === undefined || typeof (model as Record<string, unknown> | undefined)?.[method] === 'function';

/** Picks the cheapest procedure for a question, through translations if none takes it as it is. */
@injectable()
export class Planner {
  constructor(
    @inject(Registry) private readonly registry: Registry,
    @inject(Router) private readonly router: Router,
  ) {}

  *plan(task: Task, question: Question, run: Run, delegate: Delegate): Work<Plan> {
    const named = textOption(question.options, 'procedure');
    const pool = named === undefined ? this.registry.all('procedures') : this.called(named, task);
    const inScope = (reading: Reading): Entry<'procedures'>[] =>
      this.inScope(pool, task, reading, question.model?.kind);
    const refusals: Refusal[] = [];

    const direct = yield* this.cheapest(inScope(question), question, refusals);
    if (direct) return { ...direct, route: [] };

    // A named procedure that refuses the formula is not sent a rewritten one.
    const routes = named !== undefined && refusals.length ? [] : this.router.from(question).slice(1);
    const travel = this.router.traveller(question, run, delegate);
    for (const route of routes.filter(({ end }) => inScope(end).length)) {
      const translated = yield* travel(route);
      if (isRefusal(translated)) {
        if (route.legs.length === 1) refusals.push(translated);
        continue;
      }
      const plan = yield* this.cheapest(inScope(route.end), translated, []);
      if (plan) return { ...plan, route: idsOf(route) };
    }
    throw this.noProcedure(task, question, named === undefined ? undefined : pool[0], refusals);
  }

  /** Whether some procedure is meant for this task and reading. */
  serves(task: Task, reading: Reading): boolean {
    return this.inScope(this.registry.all('procedures'), task, reading, undefined).length > 0;
  }

  /** The question with the plugin that defines its truth, if one is installed. */
  *defined<Q extends Question>(question: Q): Work<Q> {
    const entry = this.definitionOf(question);
    return { ...question, definition: entry && (yield* entry.load()) };
  }

  definitionOf({ logic, semantics }: Reading): Entry<'semantics'> | undefined {
    return this.registry
      .all('semantics')
      .find(({ outline }) => outline.id === semantics && outline.logics.includes(logic));
  }

  /** Procedures may share an id if their tasks differ. That of this task comes first. */
  private called(id: string, task: Task): Entry<'procedures'>[] {
    const first = this.registry.named('procedures', id);
    return [this.registry.all('procedures').find(({ outline }) => outline.id === id && outline.task === task) ?? first];
  }

  private inScope(
    pool: readonly Entry<'procedures'>[],
    task: Task,
    reading: Reading,
    kind: string | undefined,
  ): Entry<'procedures'>[] {
    return pool.filter(
      ({ outline }) =>
        outline.task === task &&
        outline.logics.includes(reading.logic) &&
        outline.semantics.includes(reading.semantics) &&
        (kind === undefined || outline.models.includes(kind)),
    );
  }

  private *cheapest(
    entries: readonly Entry<'procedures'>[],
    undefinedQuestion: Question,
    refusals: Refusal[],
  ): Work<Omit<Plan, 'route'> | undefined> {
    if (!entries.length) return undefined;
    const question = yield* this.defined(undefinedQuestion);
    const isNamed = question.options.procedure !== undefined;
    const later = isNamed
      ? []
      : entries.filter(({ outline }) => outline.joinsLater && offers(question.model, outline.needs));
    const first = entries.filter(({ outline }) => isNamed || !outline.joinsLater);
    // Only those that join later can give a certificate, so no other may win before them.
    for (const group of question.options.certificate ? [later, first] : [first, later]) {
      const [best] = (yield* this.bids(group, question, refusals)).sort((a, b) => a.offer.cost - b.offer.cost);
      if (best) return { ...best, question, reserves: later.filter((entry) => entry !== best.entry) };
    }
    return undefined;
  }

  /** Loads the procedures, and gives those that take the question. */
  *bids(entries: readonly Entry<'procedures'>[], question: Question, refusals: Refusal[] = []): Work<Bid[]> {
    const bids: Bid[] = [];
    for (const entry of entries) {
      const procedure = yield* entry.load();
      const offer = (yield* guarded(entry, () => procedure.assess?.(question))) ?? DEFAULT_OFFER;
      if (isRefusal(offer)) refusals.push({ ...offer, reason: `${procedure.id}: ${offer.reason}` });
      else if (offer.cost < Infinity || question.options.procedure === procedure.id)
        bids.push({ entry, procedure, offer });
    }
    return bids;
  }

  private noProcedure(
    task: Task,
    { logic, semantics, model }: Question,
    named: Entry<'procedures'> | undefined,
    refusals: Refusal[],
  ): InputError {
    const job = `${task} for ${logic} under ${semantics}${model ? ` on a ${model.kind} input` : ''}`;
    const reasons = [...new Set(refusals.map(({ reason }) => reason))];
    const about = refusals.find((refusal) => refusal.about)?.about;
    if (!named) {
      const message = `no installed procedure decides ${job}${reasons.length ? `: ${reasons.join('; ')}` : ''}`;
      return new InputError({ code: 'no-procedure', message, about });
    }
    const { outline } = named;
    const scope = `${outline.id}: it decides ${outline.task} for ${outline.logics.join(', ')} under ${outline.semantics.join(', ')}, not ${job}`;
    return new InputError({
      code: 'wrong-procedure',
      message: `cannot use the procedure ${reasons.join('; ') || scope}`,
      about,
    });
  }
}
