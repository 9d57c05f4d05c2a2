import { InputError, isInputError, type Diagnostic, type Formula, type Location } from '@tensekit/syntax';
import { inject, injectable } from '../injection';
import { Inputs } from '../inputs';
import type { EmbeddedProperty, Finding, InputSummary, Model, Question, Report } from '../interfaces';
import type { CheckAllJob, CheckAllSeveralJob, CheckJob, Property } from '../jobs';
import { Language, type Stated } from '../language';
import { flagOption, type Options } from '../options';
import type { Result } from '../results';
import { isStop } from '../run';
import { Inquiry, type Channel } from '../inquiry';
import { inputOf, nameOf } from '../several';
import { Portfolio } from '../portfolio/portfolio';
import { Solver } from '../solver';
import { settle, type Work } from '../work';

/** A question that is ready to be decided, in the inquiry that holds its warnings so far. */
export interface Posed {
  readonly question: Question<Model>;
  readonly inquiry: Inquiry;
  readonly location?: Location;
  readonly unchecked?: string;
}

function embedded(
  { name, kind, text, formula, logic, semantics, location, unchecked }: EmbeddedProperty,
  options: Options,
): Stated {
  return {
    labels: { name, kind, formula: text },
    formula,
    location,
    unchecked,
    options: { ...options, logic, semantics: semantics ?? options.semantics },
  };
}

/** Does a step for each item, and reports the input errors of all of them together. */
function* collecting<T, R>(items: readonly T[], step: (item: T) => Work<R>): Work<R[]> {
  const values: R[] = [];
  const faults = new Map<string, Diagnostic>();
  for (const item of items) {
    try {
      values.push(yield* step(item));
    } catch (error) {
      if (!isInputError(error)) throw error;
      for (const fault of error.diagnostics) faults.set(JSON.stringify([fault.message, fault.location]), fault);
    }
  }
  if (faults.size) throw new InputError(...faults.values());
  return values;
}

/** The task `check`. */
@injectable()
export class Checking {
  constructor(
    @inject(Language) private readonly language: Language,
    @inject(Inputs) private readonly inputs: Inputs,
    @inject(Solver) private readonly solver: Solver,
    @inject(Portfolio) private readonly portfolio: Portfolio,
  ) {}

  *one(job: CheckJob, inquiry: Inquiry): Work<Result> {
    const [input, formula] = [inputOf(job), job.formula];
    const { options, run } = inquiry;
    if (options.semantics === 'all') {
      throw new InputError({
        code: 'bad-option',
        message: 'a job has one result, so it takes one semantics, not "all"',
      });
    }
    const [stated] = yield* this.state([formula], inquiry);
    const model = yield* this.inputs.load(input, { options: stated.options, run, formulas: [stated.formula] });
    // The caller knows the formula, so only a name of its own is handed back.
    const labels = typeof formula === 'string' ? {} : { name: stated.labels.name };
    const [{ question }] = yield* this.pose({ ...stated, labels }, model, () => inquiry);
    return (yield* this.solver.check({ ...question, isLast: model !== input }, inquiry)).result;
  }

  *all(job: CheckAllJob | CheckAllSeveralJob, channel: Channel): Work<Report> {
    const { input: _input, inputs: _inputs, properties, ...options } = job;
    const input = inputOf(job);
    const reading = new Inquiry(options, channel);
    const report = { name: nameOf(input), warnings: reading.warnings };
    const given = yield* this.state(properties ?? [], reading);
    let model: Model;
    try {
      model = yield* this.inputs.load(input, {
        options,
        run: reading.run,
        formulas: given.map(({ formula }) => formula),
      });
    } catch (error) {
      if (!isStop(error)) throw error;
      const labels = given.length ? given.map((stated) => stated.labels) : [{ name: report.name }];
      const results = labels.map((label): Result => ({ ...label, verdict: 'unknown', message: error.message }));
      for (const result of results) reading.publish({ type: 'result', result });
      return { ...report, input: {}, results, findings: results.map((result) => ({ result })) };
    }

    const stated = properties ? given : (model.properties ?? []).map((property) => embedded(property, options));
    const posed = yield* this.poseAll(stated, model, channel);
    const counted = flagOption(options, 'stats') ? yield* this.count(model, reading) : undefined;
    const findings: Finding[] = [];
    for (const one of posed) {
      const isLast = model !== input && one === posed.at(-1);
      findings.push(yield* this.decide({ ...one, question: { ...one.question, isLast } }));
    }
    const summary = counted ?? (yield* settle(model.summarise(new Inquiry({}, channel).run, false)));
    return { ...report, model, input: summary, results: findings.map(({ result }) => result), findings };
  }

  /** Parses the properties, and applies their tags. */
  *state(properties: readonly Property[], { options, run }: Inquiry): Work<Stated[]> {
    const { language } = this;
    yield* language.prepare();
    return yield* collecting(properties, (property) =>
      settle(language.state(property, options, run.limits.formulaSize)),
    );
  }

  /** The formulas of those properties that parse. The others get their errors when they are checked. */
  *readable(properties: readonly Property[], inquiry: Inquiry): Work<Formula[]> {
    const formulas: Formula[] = [];
    for (const property of properties) {
      try {
        formulas.push(...(yield* this.state([property], inquiry)).map(({ formula }) => formula));
      } catch (error) {
        if (!isInputError(error)) throw error;
      }
    }
    return formulas;
  }

  /** Picks each property's logic and semantics, and holds it against the model. All faults are reported together. */
  *poseAll(stated: readonly Stated[], model: Model, channel: Channel): Work<Posed[]> {
    return (yield* collecting(stated, (one) => this.pose(one, model, () => new Inquiry(one.options, channel)))).flat();
  }

  private *pose(
    { labels, formula, options, parsed, location, unchecked }: Stated,
    loaded: Model,
    open: () => Inquiry,
  ): Work<Posed[]> {
    const model = loaded.variantFor?.(formula, options) ?? loaded;
    const first = open();
    first.remember(parsed, location);
    if (unchecked) {
      first.note(labels);
      return [{ question: { formula, model, options, logic: '', semantics: '' }, inquiry: first, location, unchecked }];
    }
    try {
      const { logic, semantics: fitting } = this.language.interpret(formula, model, options);
      const fragments = logic.fragments?.(formula, options, model);
      const posed = (options.semantics === 'all' ? fitting : fitting.slice(0, 1)).map((semantics, index) => {
        const inquiry = index === 0 ? first : open();
        inquiry.remember(parsed, location);
        inquiry.note({ ...labels, logic: logic.id, semantics, fragments: fragments?.length ? fragments : undefined });
        return { question: { formula, model, options, logic: logic.id, semantics }, inquiry, location };
      });
      yield* settle(model.inspect(formula, first.untimedRun()));
      return posed;
    } catch (error) {
      throw first.placed(error);
    }
  }

  private *decide({ question, inquiry, location, unchecked }: Posed): Work<Finding> {
    if (unchecked) return { result: inquiry.finish({ verdict: 'unknown', message: unchecked }), location };
    const { solver } = this;
    let finding: Partial<Finding> = { question };
    function* work(): Work<Result> {
      const found = yield* solver.check(question, inquiry);
      finding = found;
      return found.result;
    }
    const result = yield* inquiry.conclude(work());
    return { ...finding, result, location };
  }

  private *count(model: Model, { options, run }: Inquiry): Work<InputSummary | undefined> {
    try {
      return yield* this.portfolio.count(model, options, run);
    } catch (error) {
      if (!isStop(error)) throw error;
      run.warn({ code: 'unfinished', message: `the input was not counted to its end: ${error.message}` });
      return undefined;
    }
  }
}
