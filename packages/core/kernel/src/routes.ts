import { MAX_NESTING } from '@tensekit/syntax';
import { guarded } from './faults';
import { inject, injectable } from './injection';
import { isRefusal, type Delegate, type Gap, type Question, type Reading, type Refusal } from './interfaces';
import { Language } from './language';
import { Registry, type Entry } from './registry';
import { Stop, type Run } from './run';
import type { Work } from './work';

interface Leg {
  readonly translation: Entry<'translations'>;
  readonly to: Reading;
}

export interface Route {
  readonly legs: readonly Leg[];
  readonly end: Reading;
  readonly cost: number;
}

const MAX_LEGS = 4;

export const sameReading = (a: Reading, b: Reading): boolean => a.logic === b.logic && a.semantics === b.semantics;
export const idsOf = ({ legs }: Route): string[] => legs.map(({ translation }) => translation.outline.id);

/** Finds chains of translations, and carries formulas along them. */
@injectable()
export class Router {
  private readonly known = new Map<string, readonly Route[]>();

  constructor(
    @inject(Registry) private readonly registry: Registry,
    @inject(Language) private readonly language: Language,
  ) {}

  /** Every route that never returns to a reading it has left, the cheapest first. The first of all is empty. */
  from({ logic, semantics }: Reading): readonly Route[] {
    const start = { logic, semantics };
    const key = `${logic} ${semantics}`;
    const known = this.known.get(key);
    if (known) return known;
    const routes: Route[] = [{ legs: [], end: start, cost: 0 }];
    for (const { legs, end, cost } of routes) {
      if (legs.length === MAX_LEGS) continue;
      const visited = [start, ...legs.map(({ to }) => to)];
      for (const translation of this.registry.all('translations')) {
        if (legs.some((leg) => leg.translation === translation)) continue;
        for (const { from, to } of translation.outline.hops) {
          const returns = !sameReading(from, to) && visited.some((reading) => sameReading(reading, to));
          if (
            !sameReading(from, end) ||
            returns ||
            !this.registry.all('logics').some(({ outline }) => outline.id === to.logic)
          )
            continue;
          routes.push({ legs: [...legs, { translation, to }], end: to, cost: cost + (translation.outline.cost ?? 1) });
        }
      }
    }
    this.known.set(
      key,
      routes.sort((a, b) => a.cost - b.cost),
    );
    return routes;
  }

  /** A way to follow several routes from one question, doing the legs that they share once. */
  traveller(question: Question, run: Run, delegate: Delegate): (route: Route) => Work<Question | Refusal> {
    const reached = new Map<Leg, Question | Refusal>();
    const take = this.take.bind(this);
    return function* ({ legs }) {
      let here: Question | Refusal = question;
      for (const leg of legs) {
        if (isRefusal(here)) break;
        here = reached.get(leg) ?? (yield* take(here, leg, run, delegate));
        reached.set(leg, here);
      }
      return here;
    };
  }

  /** What is proven about the lack of a translation. */
  *gaps(from: Reading, to: Gap['to']): Work<string[]> {
    const covers = (side: Gap['to'], { logic, semantics }: Gap['to']): boolean =>
      side.logic === logic && (!side.semantics || side.semantics === semantics);
    const gaps = (yield* this.registry.loadAll('translations')).flatMap((translation) => translation.gaps ?? []);
    const relevant = gaps.filter(
      (gap) => covers(gap.from, from) && covers(gap.to, { semantics: gap.to.semantics, ...to }),
    );
    return [...new Set(relevant.map(({ reason }) => reason))];
  }

  private *take(
    question: Question,
    { translation: entry, to }: Leg,
    run: Run,
    delegate: Delegate,
  ): Work<Question | Refusal> {
    const translation = yield* entry.load();
    const refusal = yield* guarded(entry, () => translation.refuses?.(question, to));
    if (refusal) return { ...refusal, reason: `${translation.id}: ${refusal.reason}` };
    const formula = yield* guarded(entry, () => translation.translate(question, to, run, delegate));
    if (formula.size > run.limits.formulaSize) {
      throw new Stop(
        `${translation.id} reached ${formula.size} nodes; --max-formula-size raises the limit of ${run.limits.formulaSize}`,
      );
    }
    if (formula.depth > MAX_NESTING)
      throw new Stop(`${translation.id} nests ${formula.depth} deep, beyond the limit of ${MAX_NESTING}`);
    const { model, options } = question;
    const fit = this.language.fit(this.language.logic(to.logic), formula, model, {
      ...options,
      semantics: to.semantics,
    });
    return 'logic' in fit
      ? { ...to, formula, model, options }
      : { reason: `${translation.id}: ${fit.diagnostic.message}` };
  }
}
