import { InputError } from '@tensekit/syntax';
import { buildExplanation, buildTimeline } from './explanation';
import { guarded } from './faults';
import { inject, injectable } from './injection';
import type { Delegate, Evidence, Example, Finding, Model, Outcome, Question, Semantics, Task } from './interfaces';
import { Language } from './language';
import { flagOption } from './options';
import { Planner, type Plan } from './planner';
import { Portfolio } from './portfolio/portfolio';
import { Registry } from './registry';
import type { Result } from './results';
import { isStop, Stop, type Run } from './run';
import type { Inquiry } from './inquiry';
import type { Eventually, Work } from './work';

/** The pseudo-procedure that answers with the semantics' own evaluator. */
const BY_DEFINITION = 'definition';
/** The ticks that a semantics may spend on one replay or one explanation. */
const DEFINITION_STEPS = 30_000_000;
const MAX_DOUBTS = 100;

/** Decides one question: plans it, runs the procedure, and has the semantics replay and explain the answer. */
@injectable()
export class Solver {
  readonly delegate: Delegate = {
    print: (formula) => this.language.print(formula),
    decide: (question, run) => this.decideAside(question, run),
  };

  constructor(
    @inject(Registry) private readonly registry: Registry,
    @inject(Language) private readonly language: Language,
    @inject(Planner) private readonly planner: Planner,
    @inject(Portfolio) private readonly portfolio: Portfolio,
  ) {}

  check(question: Question<Model>, inquiry: Inquiry): Work<Finding> {
    const work = this.answer(question, inquiry);
    return question.model.supervise?.(work, question.formula, inquiry.run) ?? work;
  }

  private *answer(question: Question<Model>, inquiry: Inquiry): Work<Finding> {
    const { run } = inquiry;
    if (question.options.procedure === BY_DEFINITION) return yield* this.byDefinition(question, inquiry);
    const plan = yield* this.announcedPlan('check', question, inquiry);
    const asked = plan.question as Question<Model>;
    const { procedure, outcome } = yield* diagnosed(question.model, this.portfolio.decide(plan, run, this.delegate));
    inquiry.note({ procedure });
    const { evidence, instance, ...answer } = outcome;
    const replayed =
      evidence && (yield* this.consult(asked, run, (definition) => definition.confirm(asked, evidence, run)));
    if (replayed === false) throw this.refuted(procedure, asked, 'counterexample');
    yield* this.review(question, outcome, run);
    const explained = outcome.verdict === 'unknown' ? {} : yield* this.explain(asked, evidence ?? instance, run);
    const result: Result = {
      ...answer,
      witness: evidence && question.model.present?.(evidence),
      replayed: evidence && replayed === true,
      ...(evidence && !replayed && (yield* this.doubts(asked, evidence, run))),
      ...(instance && explained.explanation && { example: question.model.present?.(instance) }),
      ...explained,
    };
    return { result, question: asked, evidence };
  }

  *satisfy(question: Question<undefined>, inquiry: Inquiry): Work<Result> {
    const { run } = inquiry;
    const plan = yield* this.announcedPlan('sat', question, inquiry);
    const { procedure, outcome } = yield* this.portfolio.decide(plan, run, this.delegate);
    inquiry.note({ procedure });
    const { evidence, ...answer } = outcome;
    if (answer.verdict !== 'sat') return answer;
    const model = (evidence as Example | undefined)?.model;
    if (!model) throw new Stop(`${procedure} answered sat without an example`);
    const onExample = { ...plan.question, model };
    const replayed =
      (yield* this.consult(onExample, run, (definition) => definition.evaluate(onExample, run))) ??
      (yield* this.holdsByProcedure(onExample, run));
    if (replayed === false) throw this.refuted(procedure, onExample, 'example');
    return {
      ...answer,
      witness: model.toJSON?.(),
      replayed: replayed === true,
      ...(yield* this.explain(onExample, undefined, run)),
    };
  }

  *announcedPlan(task: Task, question: Question, inquiry: Inquiry): Work<Plan> {
    const plan = yield* this.planner.plan(task, question, inquiry.run, this.delegate);
    inquiry.note({ procedure: plan.procedure.id, ...(plan.route.length > 0 && { route: plan.route }) });
    inquiry.announce();
    return plan;
  }

  private *decideAside(question: Question, run: Run): Work<Outcome> {
    const open = { ...question, isLast: false, options: { ...question.options, procedure: undefined } };
    const plan = yield* this.planner.plan(question.model ? 'check' : 'sat', open, run, this.delegate);
    return (yield* this.portfolio.decide(plan, run, this.delegate)).outcome;
  }

  private *holdsByProcedure(question: Question<Model>, run: Run): Work<boolean | undefined> {
    if (!this.planner.serves('check', question)) return undefined;
    const { verdict } = yield* this.decideAside(question, run);
    return verdict === 'unknown' ? undefined : verdict === 'holds';
  }

  private *byDefinition(undefinedQuestion: Question<Model>, inquiry: Inquiry): Work<Finding> {
    const { run } = inquiry;
    const question = yield* this.planner.defined(undefinedQuestion);
    if (!question.definition) {
      throw new InputError({
        code: 'no-procedure',
        message: `no plugin defines ${question.logic} under ${question.semantics}`,
      });
    }
    inquiry.note({ procedure: BY_DEFINITION });
    const holds = yield* this.consult(question, run, (definition) => definition.evaluate(question, run), Infinity);
    if (holds === undefined) throw new Stop('the definition alone cannot settle this');
    return {
      question,
      result: { verdict: holds ? 'holds' : 'fails', ...(yield* this.explain(question, undefined, run)) },
    };
  }

  private *consult<T>(
    question: Question,
    run: Run,
    ask: (definition: Semantics) => Eventually<T | undefined>,
    steps: number = DEFINITION_STEPS,
  ): Work<T | undefined> {
    const entry = this.planner.definitionOf(question);
    if (!entry) return undefined;
    const definition = yield* entry.load();
    return yield* run.within(steps, () => guarded(entry, () => ask(definition)));
  }

  private *doubts(question: Question<Model>, evidence: Evidence, run: Run): Work<Partial<Result>> {
    const work = this.consult(question, run, (definition) => definition.doubts?.(question, evidence, run));
    const doubts = (yield* extra(run, 'list of unconfirmed claims', work))?.slice(0, MAX_DOUBTS);
    const unconfirmed = doubts?.map((doubt) => ({ ...doubt, formula: this.delegate.print(doubt.formula) }));
    return unconfirmed?.length ? { unconfirmed } : {};
  }

  private refuted(procedure: string, question: Question, what: string): Stop {
    return new Stop(
      `the semantics ${question.semantics} rejects the ${what} that ${procedure} found; please report this fault`,
    );
  }

  private *explain(question: Question<Model>, evidence: Evidence | undefined, run: Run): Work<Partial<Result>> {
    if (!flagOption(question.options, 'explain')) return {};
    const { print } = this.delegate;
    const account = yield* extra(
      run,
      'explanation',
      this.consult(question, run, (definition) => definition.explain?.(question, evidence, run)),
    );
    if (!account) return {};
    const build = <T>(part: string, builder: () => Eventually<T>): Work<T | undefined> =>
      extra(run, part, this.consult(question, run, builder));
    return {
      explanation: yield* build('explanation', () => buildExplanation(account, question.formula, print)),
      timeline: yield* build('timeline', () => buildTimeline(account, question.formula, print, run)),
    };
  }

  private *review(question: Question<Model>, outcome: Outcome, run: Run): Work<void> {
    for (const entry of this.registry.all('analyses')) {
      if (!flagOption(question.options, entry.outline.id)) continue;
      const analysis = yield* entry.load();
      yield* extra(
        run,
        `${analysis.id} analysis`,
        guarded(entry, () => analysis.review(question, outcome, run, this.delegate)),
      );
    }
  }
}

/** Work on a model. If a budget ends it, the model may say why it is so large. */
function* diagnosed<T>(model: Model, work: Work<T>): Work<T> {
  try {
    return yield* work;
  } catch (error) {
    if (!isStop(error)) throw error;
    throw new Stop([error.message, model.diagnose?.()].filter(Boolean).join('; '));
  }
}

/** Work that only adds to a verdict. If a budget ends it, the verdict stands. */
function* extra<T>(run: Run, name: string, work: Work<T>): Work<T | undefined> {
  try {
    return yield* work;
  } catch (error) {
    if (!isStop(error)) throw error;
    run.warn({ code: 'unfinished', message: `the ${name} was not finished: ${error.message}` });
    return undefined;
  }
}
