import {
  didYouMean,
  InputError,
  isAtom,
  isConnective,
  parse,
  print,
  subformulas,
  type Diagnostic,
  type Formula,
  type Location,
  type Operator,
  type ParsedFormula,
} from '@tensekit/syntax';
import { inject, injectable } from './injection';
import { isRefusal, type Logic, type Model } from './interfaces';
import type { Property } from './jobs';
import { withoutUndefined } from './objects';
import { textOption, type Options } from './options';
import { Registry } from './registry';
import type { Result } from './results';
import type { Work } from './work';

/** A logic that takes a formula on an input, and the semantics that fit, the chosen one first. */
export interface Interpretation {
  readonly logic: Logic;
  readonly semantics: readonly string[];
}

/** A property that has been read, with the options that hold for it. */
export interface Stated {
  readonly labels: Pick<Result, 'name' | 'kind' | 'formula'>;
  readonly formula: Formula;
  readonly options: Options;
  readonly parsed?: ParsedFormula;
  readonly location?: Location;
  /** Of a spec that could not be read: why. */
  readonly unchecked?: string;
}

/** Why a logic does not take a formula. A higher stage got further, so its reason is the more telling. */
interface Objection {
  readonly stage: number;
  readonly diagnostic: Diagnostic;
}

const listed = (names: readonly string[]): string => new Intl.ListFormat('en', { type: 'disjunction' }).format(names);

function admits({ operators }: Logic, node: Formula): boolean {
  if (isConnective(node) || isAtom(node)) return true;
  const op = node.op === 'compare' ? 'field' : node.op;
  return operators.some(
    (operator) =>
      operator.op === op &&
      (!node.bound || ('bounded' in operator && operator.bounded)) &&
      (!node.strict || ('strict' in operator && operator.strict)),
  );
}

/** Reads and prints formulas with the operators of all installed logics, and tells which logic a formula is in. */
@injectable()
export class Language {
  private installed: readonly Logic[] = [];
  /** Those that a formula's operators may pick. */
  private logics: readonly Logic[] = [];
  private operators?: readonly Operator[];

  constructor(@inject(Registry) private readonly registry: Registry) {}

  /** Must have run before any other method. */
  *prepare(): Work<void> {
    if (this.operators) return;
    this.installed = (yield* this.registry.loadAll('logics')).sort((a, b) => a.rank - b.rank);
    this.logics = this.installed.filter(({ onRequest }) => !onRequest);
    this.operators = this.installed.flatMap((logic) => logic.operators);
  }

  logic(id: string): Logic {
    this.registry.named('logics', id);
    return this.installed.find((logic) => logic.id === id) as Logic;
  }

  /** Parses a property, and applies its tags to the options. */
  state(property: Property | undefined, options: Options, sizeLimit: number): Stated {
    const {
      name,
      tags,
      formula: text,
    } = typeof property === 'string' ? { name: undefined, tags: [], formula: property } : { ...property };
    if (typeof text !== 'string' && !text?.source)
      throw new InputError({ code: 'no-formula', message: 'a formula must be given, as text' });
    const parsed = parse(text, this.operators);
    const { formula } = parsed;
    const location = parsed.locationOf(formula);
    if (formula.size > sizeLimit) {
      const message = `written out, the formula has more than ${sizeLimit} nodes`;
      throw new InputError({ code: 'too-large', message, location, hint: '--max-formula-size raises the limit' });
    }
    const written = (typeof text === 'string' ? text : (text.written ?? text.visible.slice(text.start, text.end)))
      .trim()
      .replace(/\s*\n\s*/g, ' ');
    return {
      labels: { name: name ?? written, formula: written },
      formula,
      parsed,
      location,
      options: this.withImplied(this.tagged(tags ?? [], options, location)),
    };
  }

  readonly print = (formula: Formula): string => print(formula, this.operators);

  private withImplied(options: Options): Options {
    const set = this.registry.all('flags').filter(({ outline }) => outline.implies && options[outline.id]);
    return Object.assign({}, ...set.map(({ outline }) => outline.implies), withoutUndefined(options));
  }

  /** The options with a property's tags applied. `semantics: 'all'` outranks a tag. */
  private tagged(tags: readonly string[], options: Options, location?: Location): Options {
    if (!tags.length) return options;
    const meanings = new Map<string, Options>();
    for (const { outline } of this.registry.all('flags'))
      if (!outline.value) meanings.set(outline.id, { [outline.id]: true });
    for (const { outline } of this.registry.all('procedures')) meanings.set(outline.id, { procedure: outline.id });
    for (const { outline } of this.registry.all('semantics')) {
      meanings.set(outline.id, options.semantics === 'all' ? {} : { semantics: outline.id });
    }
    for (const { id } of this.logics) meanings.set(id, { logic: id });
    const unknown = tags.find((tag) => !meanings.has(tag));
    if (unknown === undefined) return Object.assign({}, options, ...tags.map((tag) => meanings.get(tag)));
    throw new InputError({
      code: 'unknown-tag',
      message: `"${unknown}" is no logic, semantics, procedure or switch`,
      hint: didYouMean(unknown, meanings.keys()),
      location: location && { file: location.file, line: location.line, lineText: location.lineText },
    });
  }

  /** Takes the named logic, or else the lowest in rank that fits the formula, the input and the other options. */
  interpret(formula: Formula, model: Model | undefined, options: Options): Interpretation {
    const named = textOption(options, 'logic');
    const objections: Objection[] = [];
    for (const logic of named === undefined ? this.preferred(options) : [this.logic(named)]) {
      const fit = this.fit(logic, formula, model, options);
      if ('logic' in fit) return fit;
      objections.push(fit);
    }
    const [furthest] = objections.sort((a, b) => b.stage - a.stage);
    if (!furthest) throw new InputError({ code: 'no-logic', message: 'no logic is installed' });
    throw new InputError(furthest.stage === 0 && named === undefined ? this.mixture(formula) : furthest.diagnostic);
  }

  fit(logic: Logic, formula: Formula, model: Model | undefined, options: Options): Interpretation | Objection {
    const foreign = subformulas(formula).findLast((node) => !admits(logic, node));
    if (foreign) {
      const message = `the logic ${logic.id} has no ${this.describe(foreign)}`;
      const homes = this.logics.filter((other) => admits(other, foreign)).map(({ id }) => id);
      const hint = homes.length ? `it is in ${homes.join(', ')}` : undefined;
      return { stage: 0, diagnostic: { code: 'foreign-operator', message, hint, about: foreign } };
    }
    const illFormed = logic.validate?.(formula);
    if (illFormed) return { stage: 1 + logic.rank / 1e6, diagnostic: illFormed };
    const semantics = logic.semantics(model, formula, options);
    if (isRefusal(semantics)) {
      const message = `the logic ${logic.id} does not fit${model ? ' this input' : ''}: ${semantics.reason}`;
      return { stage: 2, diagnostic: { code: 'misfit', message, about: semantics.about } };
    }
    const wanted = textOption(options, 'semantics');
    if (wanted === undefined || wanted === 'all') return { logic, semantics };
    if (semantics.includes(wanted)) return { logic, semantics: [wanted] };
    const message = `the logic ${logic.id} has no semantics ${JSON.stringify(wanted)}${model ? ' on this input' : ''}`;
    return { stage: 3, diagnostic: { code: 'unknown-semantics', message, hint: `take ${listed(semantics)}` } };
  }

  /** By rank, but those of a named procedure first. */
  private preferred(options: Options): readonly Logic[] {
    const served =
      this.registry.all('procedures').find(({ outline }) => outline.id === options.procedure)?.outline.logics ?? [];
    return this.logics.toSorted((a, b) => Number(served.includes(b.id)) - Number(served.includes(a.id)));
  }

  private describe(node: Formula): string {
    if (node.bound) return `time bound on ${node.op}`;
    const op = node.op === 'compare' ? 'field' : node.op;
    return this.operators?.find((operator) => operator.op === op)?.spellings[0].replace(/^an? /, '') ?? op;
  }

  private mixture(formula: Formula): Diagnostic {
    const nodes = subformulas(formula).reverse();
    let remaining = this.logics;
    const about = nodes.find(
      (node) => !(remaining = remaining.filter((logic) => admits(logic, node))).length,
    ) as Formula;
    const homes = this.logics.filter((logic) => admits(logic, about));
    const rival = nodes.find((node) => !homes.some((logic) => admits(logic, node)));
    const others = rival ? this.describe(rival) : 'the other operators of this formula';
    return { code: 'mixed-logics', message: `no logic has both ${this.describe(about)} and ${others}`, about };
  }
}
