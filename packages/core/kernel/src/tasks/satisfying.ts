import { allOf, InputError, isInputError, make, not, type Formula } from '@tensekit/syntax';
import { inject, injectable } from '../injection';
import { isRefusal, type Question, type Reading } from '../interfaces';
import type { EquivJob, Property, SatJob } from '../jobs';
import { Language, type Stated } from '../language';
import type { Options } from '../options';
import { Planner } from '../planner';
import type { Result } from '../results';
import { idsOf, Router, sameReading, type Route } from '../routes';
import { isStop } from '../run';
import type { Inquiry } from '../inquiry';
import { Solver } from '../solver';
import type { Work } from '../work';

/** Several formulas in one logic and semantics. */
interface Joint extends Reading {
  readonly names: readonly string[];
  readonly formulas: readonly Formula[];
  readonly options: Options;
}

const questionOf = ({ logic, semantics, options }: Joint, formulas: readonly Formula[]): Question<undefined> => ({
  logic,
  semantics,
  options,
  formula: formulas.length === 1 ? formulas[0] : allOf(formulas),
  model: undefined,
});

/** The tasks `sat` and `equiv`. */
@injectable()
export class Satisfying {
  constructor(
    @inject(Language) private readonly language: Language,
    @inject(Router) private readonly router: Router,
    @inject(Planner) private readonly planner: Planner,
    @inject(Solver) private readonly solver: Solver,
  ) {}

  *sat({ formula, formulas }: SatJob, inquiry: Inquiry): Work<Result> {
    const joint = yield* this.join(Array.isArray(formulas) && formulas.length ? formulas : [formula], inquiry);
    const result = yield* this.solver.satisfy(questionOf(joint, joint.formulas), inquiry);
    return result.verdict === 'unsat' && formulas ? { ...result, ...(yield* this.conflict(joint, inquiry)) } : result;
  }

  *equiv({ formulas }: EquivJob, inquiry: Inquiry): Work<Result> {
    if (!Array.isArray(formulas) || formulas.length !== 2) {
      throw new InputError({ code: 'no-formula', message: 'equiv compares exactly two formulas' });
    }
    const joint = yield* this.join(formulas, inquiry);
    if (joint.formulas[0] === joint.formulas[1]) return { verdict: 'holds', procedure: 'identity' };
    const logic = this.language.logic(joint.logic);
    let undecided: Result | undefined;
    for (const [kept, broken] of [
      [0, 1],
      [1, 0],
    ]) {
      const negation =
        logic.negate?.(joint.formulas[broken], joint.semantics, joint.options) ?? not(joint.formulas[broken]);
      const result = yield* this.solver.satisfy(questionOf(joint, [joint.formulas[kept], negation]), inquiry);
      const [holding, failing] = [kept, broken].map((index) => (index === 0 ? 'first' : 'second'));
      const note = `on this word the ${holding} formula holds and the ${failing} fails`;
      if (result.verdict === 'sat') return { ...result, verdict: 'fails', notes: [note] };
      if (result.verdict !== 'unsat')
        undecided ??= { ...result, message: `in the search for a difference: ${result.message}` };
    }
    return undecided ?? { verdict: 'holds' };
  }

  /** Drops each requirement without which the rest still conflict. */
  private *conflict(joint: Joint, { run }: Inquiry): Work<Partial<Result>> {
    let kept = joint.formulas.map((_, index) => index);
    let minimal = true;
    try {
      for (const dropped of kept.length > 1 ? [...kept].reverse() : []) {
        const rest = kept.filter((index) => index !== dropped);
        const { verdict } = yield* this.solver.delegate.decide(
          questionOf(
            joint,
            rest.map((index) => joint.formulas[index]),
          ),
          run,
        );
        if (verdict === 'unsat') kept = rest;
        minimal &&= verdict !== 'unknown';
      }
    } catch (error) {
      if (!isStop(error)) throw error;
      minimal = false;
    }
    const notes = minimal ? undefined : ['some subsets were not decided, so a part of this conflict may suffice'];
    return { conflict: kept.map((index) => joint.names[index]), notes };
  }

  private *join(properties: readonly (Property | undefined)[], inquiry: Inquiry): Work<Joint> {
    yield* this.language.prepare();
    const stated = properties.map((property) =>
      this.language.state(property, inquiry.options, inquiry.run.limits.formulaSize),
    );
    for (const { parsed } of stated) inquiry.remember(parsed);
    const shared = {
      names: stated.map(({ labels }) => labels.name ?? ''),
      options: Object.assign({}, ...stated.map(({ options }) => options)) as Options,
    };
    const reading = this.oneReading(stated, shared.options);
    const found = reading
      ? { ...reading, formulas: stated.map(({ formula }) => formula) }
      : yield* this.commonReading(stated, inquiry);
    inquiry.note({ logic: found.logic, semantics: found.semantics });
    return { ...shared, ...found };
  }

  /** The reading under which all the formulas can be taken as they are, if there is one. */
  private oneReading(stated: readonly Stated[], options: Options): Reading | undefined {
    const disagree = (name: string): boolean =>
      new Set(stated.map((one) => one.options[name]).filter(Boolean)).size > 1;
    if (disagree('logic') || disagree('semantics')) return undefined;
    const whole =
      stated.length === 1
        ? stated[0].formula
        : make(
            'and',
            stated.map(({ formula }) => formula),
          );
    try {
      const { logic, semantics } = this.language.interpret(whole, undefined, options);
      return { logic: logic.id, semantics: semantics[0] };
    } catch (error) {
      if (isInputError(error) && error.diagnostics[0].code === 'mixed-logics') return undefined;
      if (stated.some((one) => one.options.logic !== options.logic)) return undefined;
      throw error;
    }
  }

  /** A formula's own reading. Where logics differ, `--semantics` can be meant for only some of the formulas. */
  private ownQuestion({ formula, options }: Stated): Question<undefined> {
    const { logic, semantics } = this.language.interpret(formula, undefined, { ...options, semantics: undefined });
    const chosen = semantics.find((id) => id === options.semantics) ?? semantics[0];
    return { formula, options, logic: logic.id, semantics: chosen, model: undefined };
  }

  /** Translates all the formulas into the reading that is cheapest to reach and has a `sat` procedure. */
  private *commonReading(stated: readonly Stated[], inquiry: Inquiry): Work<Reading & Pick<Joint, 'formulas'>> {
    const questions = stated.map((one) => this.ownQuestion(one));
    const travellers = questions.map((question) => this.router.traveller(question, inquiry.run, this.solver.delegate));
    const routesTo = (target: Reading): Route[][] =>
      questions.map((question) => this.router.from(question).filter(({ end }) => sameReading(end, target)));
    const costOf = (target: Reading): number =>
      routesTo(target).reduce((sum, [route]) => sum + (route?.cost ?? Infinity), 0);
    const ends = this.router.from(questions[0]).map(({ end }) => end);
    const targets = ends.filter((end, i) => ends.findIndex((other) => sameReading(end, other)) === i);
    const usable = targets.filter((target) => this.planner.serves('sat', target) && costOf(target) < Infinity);

    for (const target of usable.sort((a, b) => costOf(a) - costOf(b))) {
      const arrivals: { formula: Formula; route: Route }[] = [];
      for (const [index, routes] of routesTo(target).entries()) {
        for (const route of routes) {
          const translated = yield* travellers[index](route);
          if (isRefusal(translated)) continue;
          arrivals.push({ formula: translated.formula, route });
          break;
        }
      }
      if (arrivals.length < questions.length) continue;
      inquiry.note({ route: [...new Set(arrivals.flatMap(({ route }) => idsOf(route)))] });
      return { ...target, formulas: arrivals.map(({ formula }) => formula) };
    }
    const readings = new Set(questions.map(({ logic, semantics }) => `${logic} (${semantics})`));
    throw new InputError({
      code: 'no-translation',
      message: `${[...readings].join(' and ')} translate into no common logic in which sat is decided`,
    });
  }
}
