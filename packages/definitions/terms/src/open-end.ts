/** Three-valued evaluation of LTL, MTL, TPTL and HTL on a log that is only the start of a run. */
import {
  flagOption,
  settle,
  type Account,
  type Evidence,
  type Model,
  type Question,
  type Run,
  type Semantics,
  type Work,
} from '@tensekit/kernel';
import {
  breachedPart,
  breachedWord,
  casesOf,
  inInputUnit,
  isBreach,
  isWord,
  timeAt,
  type Word,
} from '@tensekit/models';
import {
  compareRationals,
  fold,
  isAtom,
  rebuild,
  relationHolds,
  subtract,
  testOf,
  TRUE,
  ZERO,
  type Formula,
} from '@tensekit/syntax';
import { holdsIn } from './meaning';
import { atomsOn, sceneAt, timingOf } from './rows';
import { asSearches } from './searches';

const [NO, UNKNOWN, YES] = [0, 0.5, 1];
const MAX_REMEMBERED = 1_000_000;
const TICKS_PER_STEP = 8;

type Assignment = ReadonlyMap<string, number>;

/** The position `word.length` stands for any row that is yet to come: nothing is known of it but that time runs on. */
class Prospect {
  private readonly known = new Map<string, number>();
  private readonly atoms: ReturnType<typeof atomsOn>;
  private readonly beyond: number;

  constructor(
    private readonly word: Word,
    private readonly run: Run,
  ) {
    this.atoms = atomsOn(word, run);
    this.beyond = word.length;
  }

  isBroken(formula: Formula, at: number): boolean {
    return this.value(asSearches(fold<Formula>(formula, rebuild)), at, new Map()) === NO;
  }

  private value(node: Formula, at: number, assignment: Assignment): number {
    this.run.tick(TICKS_PER_STEP);
    if (isAtom(node)) return at === this.beyond ? UNKNOWN : Number(this.atoms(node)(at));
    const key = `${node.id} ${at} ${node.free.map((variable) => assignment.get(variable)).join()}`;
    const value = this.known.get(key) ?? this.clause(node, at, assignment);
    if (this.known.size >= MAX_REMEMBERED) this.known.clear();
    this.known.set(key, value);
    return value;
  }

  private clause(node: Formula, at: number, assignment: Assignment): number {
    const operands = (): number[] => node.args.map((arg) => this.value(arg, at, assignment));
    const named = assignment.get(node.variables?.[0] ?? '') ?? 0;
    if (testOf(node)) return this.tested(node, at, assignment);
    switch (node.op) {
      case 'true':
      case 'false':
        return Number(node === TRUE);
      case 'not':
        return YES - operands()[0];
      case 'and':
        return operands().reduce((a, b) => Math.min(a, b));
      case 'or':
        return operands().reduce((a, b) => Math.max(a, b));
      case 'let':
        return this.value(node.args[0], at, new Map(assignment).set(node.binds ?? '', at));
      case 'at':
        return this.value(node.args[0], named, assignment);
      case 'here':
        return at !== named ? NO : at === this.beyond ? UNKNOWN : YES;
      case 'same':
        return this.alike(at, named);
      case 'clock':
        return this.clock(node, at, named);
      default:
        return at === this.beyond ? this.searchToCome(node, assignment) : this.search(node, at, assignment);
    }
  }

  private alike(one: number, other: number): number {
    const values = [one, other].filter((at) => at < this.beyond).map((at) => this.word.data?.text(at));
    return values.includes(undefined) ? NO : values.length < 2 ? UNKNOWN : Number(values[0] === values[1]);
  }

  private tested(node: Formula, at: number, assignment: Assignment): number {
    const { word, run, beyond } = this;
    const eventOf = (variable: string): number => assignment.get(variable) ?? 0;
    const read = [node.left, node.right].flatMap((term) => (term?.kind === 'field' ? term : []));
    if (read.some(({ variable, text }) => eventOf(variable) < beyond && !word.column(text)?.text(eventOf(variable))))
      return NO;
    const readsPresent =
      node.test || node.left?.kind === 'name' || (node.right?.kind === 'name' && word.column(node.right.text));
    if ((readsPresent && at === beyond) || node.free.some((variable) => eventOf(variable) === beyond)) return UNKNOWN;
    let doubt = false;
    const holds = (filter: Formula, event: number): boolean => {
      const value = this.value(filter, event, assignment);
      doubt ||= value === UNKNOWN;
      return value === YES;
    };
    const scene = sceneAt(word, at, { run, eventOf, holds });
    const value = Number(holdsIn(node, scene, run));
    return doubt ? UNKNOWN : value;
  }

  private clock({ relation = '=', duration = { value: ZERO } }: Formula, at: number, named: number): number {
    const { times } = this.word;
    if (!times || named === this.beyond) return UNKNOWN;
    const elapsed = subtract(timeAt(times, Math.min(at, this.beyond - 1)), timeAt(times, named));
    const order = compareRationals(elapsed, inInputUnit(duration, times));
    const outcomes = [-1, 0, 1].filter((sign) => (at === this.beyond ? sign >= order : sign === order));
    const truths = new Set(outcomes.map((sign) => relationHolds(relation, sign)));
    return truths.size > 1 ? UNKNOWN : Number(truths.has(true));
  }

  private searchToCome({ op, args, strict, bound }: Formula, assignment: Assignment): number {
    if (op === 'Y' || op === 'S') return UNKNOWN;
    const fromNow = op === 'U' && !strict && (!bound || (!bound.lowerOpen && bound.lower.value.n === 0n));
    return Math.min(fromNow ? YES : UNKNOWN, this.value(args[args.length - 1], this.beyond, assignment));
  }

  private search({ op, args, strict, bound }: Formula, from: number, assignment: Assignment): number {
    const step = op === 'U' || op === 'X' ? 1 : -1;
    const goal = args[args.length - 1];
    const single = args.length === 1;
    let [best, kept] = [NO, YES];
    for (let at = strict || single ? from + step : from; at >= 0 && kept > best; at += step) {
      if (at === this.beyond) return Math.max(best, Math.min(kept, UNKNOWN, this.value(goal, at, assignment)));
      const timing = timingOf(this.word, bound, Math.min(from, at), Math.max(from, at));
      if (timing > 0) break;
      if (timing === 0) best = Math.max(best, Math.min(kept, this.value(goal, at, assignment)));
      kept = single ? NO : Math.min(kept, this.value(args[0], at, assignment));
    }
    return best;
  }
}

const isOpenEnded = ({ model, options }: Question<Model>): boolean =>
  flagOption(options, 'openEnd') && isWord(model) && !model.loop;

/**
 * A semantics of finite words that also takes `--open-end`. A breach must then be one however the log goes on.
 * Three-valued evaluation is defined `atRows` only; in dense time, and for FO, the definition leaves it unsettled.
 */
export function withOpenEnd(closed: Semantics, atRows = true): Semantics {
  function* evaluate(question: Question<Model>, run: Run): Work<boolean | undefined> {
    const holds = yield* settle(closed.evaluate(question, run));
    if (holds !== false) return holds;
    if (!atRows || question.logic === 'fo') return undefined;
    for (const word of casesOf(question.model as Word))
      if (new Prospect(word, run).isBroken(question.formula, 0)) return false;
    return true;
  }

  function* confirm(question: Question<Model>, evidence: Evidence, run: Run): Work<boolean | undefined> {
    const fails = yield* settle(closed.confirm(question, evidence, run));
    if (!fails || !isBreach(evidence)) return fails;
    if (!atRows || question.logic === 'fo') return undefined;
    const { event } = evidence;
    const part = breachedPart(question.formula, evidence);
    const prospect = new Prospect(breachedWord(question.model as Word, evidence), run);
    // A procedure may see that an obligation is hopeless where three-valued evaluation does not.
    return prospect.isBroken(event === undefined ? part : part.args[0], event ?? 0) || undefined;
  }

  function* explain(question: Question<Model>, evidence: Evidence | undefined, run: Run): Work<Account | undefined> {
    const account = yield* settle(closed.explain?.(question, evidence, run));
    // The account reads the log as complete, so it could give reasons for the wrong verdict.
    return account && (evidence || account.judge.holds(question.formula, account.start)) ? account : undefined;
  }

  const open = { evaluate, confirm, explain };
  return {
    ...closed,
    evaluate: (question, run) => (isOpenEnded(question) ? open : closed).evaluate(question, run),
    confirm: (question, evidence, run) => (isOpenEnded(question) ? open : closed).confirm(question, evidence, run),
    explain: (question, evidence, run) => (isOpenEnded(question) ? open : closed).explain?.(question, evidence, run),
  };
}
