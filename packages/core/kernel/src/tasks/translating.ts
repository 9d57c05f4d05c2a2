import { InputError, isInputError, type Formula } from '@tensekit/syntax';
import { guarded } from '../faults';
import { inject, injectable } from '../injection';
import { isRefusal, type Gap, type Question, type Reading, type Refusal } from '../interfaces';
import type { TranslateJob } from '../jobs';
import { Language } from '../language';
import { listOption, textOption, type Options } from '../options';
import { Registry } from '../registry';
import type { Result } from '../results';
import { idsOf, Router, type Route } from '../routes';
import type { Inquiry } from '../inquiry';
import type { Run } from '../run';
import { Solver } from '../solver';
import type { Work } from '../work';

type Target = Gap['to'];

const reaches = ({ end }: Route, { logic, semantics = end.semantics }: Target): boolean =>
  end.logic === logic && end.semantics === semantics;

/** The task `translate`. */
@injectable()
export class Translating {
  constructor(
    @inject(Registry) private readonly registry: Registry,
    @inject(Language) private readonly language: Language,
    @inject(Router) private readonly router: Router,
    @inject(Solver) private readonly solver: Solver,
  ) {}

  *translate(job: TranslateJob, inquiry: Inquiry): Work<Result> {
    const { language, router } = this;
    yield* language.prepare();
    const { formula, options, parsed } = language.state(job.formula, inquiry.options, inquiry.run.limits.formulaSize);
    inquiry.remember(parsed);
    const { question, target } = this.endsOf(formula, options);
    const travel = router.traveller(question, inquiry.run, this.solver.delegate);
    let refusal: Refusal | undefined;
    for (const route of this.routes(question, target)) {
      inquiry.note({ ...route.end, route: idsOf(route), procedure: idsOf(route).join(', ') || 'identity' });
      const translated = yield* travel(route);
      if (!isRefusal(translated)) {
        const fragments = language.logic(translated.logic).fragments?.(translated.formula, options);
        return {
          verdict: 'translated',
          formula: yield* this.text(translated, inquiry.run),
          fragments: fragments?.length ? fragments : undefined,
        };
      }
      refusal ??= translated;
    }
    inquiry.note({ logic: question.logic, semantics: question.semantics, route: undefined, procedure: undefined });
    throw yield* this.noRoute(question, target, refusal);
  }

  private endsOf(formula: Formula, options: Options): { question: Question<undefined>; target: Target } {
    const own = this.language.interpret(formula, undefined, { ...options, semantics: undefined });
    const to = textOption(options, 'to') ?? (options.syntax ? own.logic.id : undefined);
    if (to === undefined)
      throw new InputError({ code: 'bad-option', message: 'translate needs --to LOGIC, or --syntax' });
    this.language.logic(to);
    // `--semantics state-based --to hs` on an LTL formula can only mean the target's semantics.
    const wanted = textOption(options, 'semantics');
    const ofTarget = this.registry
      .all('semantics')
      .some(({ outline }) => outline.id === wanted && outline.logics.includes(to));
    const meansTarget = ofTarget && !this.takes(formula, options);
    const { logic, semantics } = meansTarget ? own : this.language.interpret(formula, undefined, options);
    const toSemantics = textOption(options, 'toSemantics') ?? (meansTarget ? wanted : undefined);
    return {
      question: { formula, options, logic: logic.id, semantics: semantics[0], model: undefined },
      target: { logic: to, ...(toSemantics !== undefined && { semantics: toSemantics }) },
    };
  }

  private takes(formula: Formula, options: Options): boolean {
    try {
      return Boolean(this.language.interpret(formula, undefined, options));
    } catch (error) {
      if (!isInputError(error)) throw error;
      return false;
    }
  }

  private routes(question: Question, target: Target): Route[] {
    const via = listOption(question.options, 'via', ',')?.flatMap((ids) => ids.split(','));
    for (const id of via ?? []) this.registry.named('translations', id);
    const routes = this.router.from(question).filter((route) => reaches(route, target));
    if (via)
      return routes.filter(
        (route) =>
          idsOf(route)
            .filter((id) => via.includes(id))
            .join() === via.join(),
      );
    // Whoever asks for a formula's own logic wants it rewritten, unless only the notation is to change.
    const rewrites = routes.filter(
      ({ legs }) => legs.length > 0 && legs.every(({ to }) => to.logic === question.logic),
    );
    return question.options.to !== undefined ? [...rewrites, ...routes] : routes;
  }

  private *text(question: Question, run: Run): Work<string> {
    const id = textOption(question.options, 'syntax');
    if (id === undefined) return this.language.print(question.formula);
    const entry = this.registry.named('notations', id);
    const notation = yield* entry.load();
    return yield* guarded(entry, () => notation.print(question.formula, question, run));
  }

  private *noRoute(question: Question, target: Target, refusal?: Refusal): Work<InputError> {
    const named = ({ logic, semantics }: Target): string => (semantics ? `${logic} (${semantics})` : logic);
    const reasons = [...(refusal ? [refusal.reason] : []), ...(yield* this.router.gaps(question, target))];
    const fitting = this.language.logic(question.logic).semantics(undefined, question.formula, question.options);
    const routed = (reading: Reading): boolean => this.router.from(reading).some((route) => reaches(route, target));
    const other =
      isRefusal(fitting) || refusal
        ? undefined
        : fitting.find((semantics) => semantics !== question.semantics && routed({ ...question, semantics }));
    return new InputError({
      code: 'no-translation',
      message: `no translation takes this formula from ${named(question)} to ${named(target)}${reasons.length ? `: ${reasons.join('. ').replaceAll('..', '.').replace(/\.$/, '')}` : ''}`,
      hint: other && `there is one under --semantics ${other}`,
      about: refusal?.about,
    });
  }
}
