// Once a search is over, its states show which atoms cannot have meant what the user thought.
import type { Run } from '@tensekit/kernel';
import { comparisonOf } from '@tensekit/models';
import { atomsOf, didYouMean, InputError, propositionOf, type Formula } from '@tensekit/syntax';
import { isCollection, isIndex, namedMembersOf, partsOf, textOf, valueAt } from './fields';
import { holdsOfConstant, isAction, isEquality, isField, namesField, type Vocabulary } from './predicates';
import { isObject } from './values';

const KEPT_VALUES = 200;
const LISTED_VALUES = 6;
const NUMBER_NAMES = /^-?Infinity$|^(?:NaN|null|undefined)$/;

/** What the searches have found so far. */
export interface Seen {
  readonly states: number;
  /** Whether that is the whole model. */
  readonly isWhole: boolean;
  readonly actions: readonly string[];
}

const scopeOf = ({ states, isWhole }: Seen): string =>
  isWhole ? '' : ` in the ${states.toLocaleString('en')} states seen`;
const isNumeric = (value: unknown): boolean => typeof value === 'number' || typeof value === 'bigint';

function hintAmong(name: string, values: readonly unknown[]): string | undefined {
  const texts = [...new Set(values.map((value) => textOf(value)))];
  if (texts.length > LISTED_VALUES) return didYouMean(name, texts);
  return texts.length
    ? `there is only ${texts.map((text) => JSON.stringify(text.slice(0, 40))).join(', ')}`
    : undefined;
}

export function reviewActions(names: readonly string[], seen: Seen, run: Run, about?: Formula): void {
  for (const name of names.filter((candidate) => !seen.actions.includes(candidate))) {
    run.warn({
      code: 'unknown-action',
      message: `no step${scopeOf(seen) || ' of the model'} is called ${JSON.stringify(name)}`,
      hint: didYouMean(name, seen.actions.filter(Boolean)),
      about,
    });
  }
}

class Review {
  constructor(
    private readonly about: Formula,
    private readonly vocabulary: Vocabulary,
    private readonly seen: Seen,
    private readonly run: Run,
  ) {}

  /** Some of the values at a path if none of them all is wanted, or else nothing. */
  private valuesUnless(keys: readonly string[], isWanted: (value: unknown) => boolean): unknown[] | undefined {
    const values = new Set<unknown>();
    for (let state = 0; state < this.seen.states; state++) {
      const value = valueAt(this.vocabulary.viewAt(state), keys);
      if (values.has(value)) continue;
      if (isWanted(value)) return undefined;
      if (values.size < KEPT_VALUES) values.add(value);
    }
    return [...values];
  }

  private warn(code: string, message: string, hint?: string): void {
    this.run.warn({ code, message, hint, about: this.about });
  }

  /** Warns of a member or an inner field that no state has. Says whether there is one. */
  private pathOccurs(path: string): boolean {
    const keys = partsOf(path);
    const last = keys[keys.length - 1];
    if (keys.length < 2 || last === 'size' || last === 'length') return true;
    const namesIn = (owner: unknown): unknown[] =>
      isCollection(owner) && !(Array.isArray(owner) && isIndex(last))
        ? namedMembersOf(owner)
        : isObject(owner)
          ? Object.keys(owner)
          : [];
    const owners = this.valuesUnless(keys.slice(0, -1), (owner) =>
      namesIn(owner).some((name) => String(name) === last),
    );
    if (!owners) return true;
    const message = `${keys.slice(0, -1).join('.')} never has ${JSON.stringify(last)}${scopeOf(this.seen)}`;
    this.warn('unknown-value', message, hintAmong(last, owners.flatMap(namesIn)));
    return false;
  }

  atom(): void {
    const { about, vocabulary, seen } = this;
    const { name = '', op } = about;
    const label = op === 'atom' ? vocabulary.labels.get(name) : undefined;
    if (!label) return void this.pathOccurs(name);
    if (!isField(name, vocabulary)) return;
    for (let state = 0, keys = partsOf(name); state < seen.states; state++) {
      const value = valueAt(vocabulary.viewAt(state), keys);
      if (typeof value !== 'boolean' || value === label(state)) continue;
      const message = `${JSON.stringify(name)} is read as the label or state of that name, but a field has the name too`;
      return this.warn('ambiguous-name', message, `for the field, write ${name} = true`);
    }
  }

  comparison(): void {
    const { about, vocabulary, seen } = this;
    const { left, relation, right } = comparisonOf(about);
    const quoted = JSON.stringify(right.text);
    if (isAction(left, vocabulary))
      return reviewActions(isEquality(relation) ? [right.text] : [], seen, this.run, about);
    if (!this.pathOccurs(left.text)) return;
    const keys = partsOf(left.text);
    if (namesField(right, vocabulary)) {
      this.pathOccurs(right.text);
      if (this.valuesUnless(keys, (value) => value === right.text)) return;
      const message = `${quoted} is read as a field, but it is also a value of ${left.text}`;
      return this.warn('ambiguous-name', message, `for the value, write ${quoted} with the quotes`);
    }
    // That a number or a Boolean is never reached is what many a property is there to show.
    const canMatch = (value: unknown): boolean =>
      holdsOfConstant(value, '=', right) ||
      (isNumeric(value) && (right.kind === 'number' || /^-?Infinity$|^NaN$/.test(right.text))) ||
      (typeof value === 'boolean' && /^(?:true|false)$/i.test(right.text)) ||
      (typeof value === 'string' && !isEquality(relation));
    const values = this.valuesUnless(keys, canMatch);
    if (!values) return;
    if (right.kind === 'name' && !NUMBER_NAMES.test(right.text) && seen.isWhole && values.every(isNumeric)) {
      throw new InputError({
        code: 'not-comparable',
        message: `${left.text} is a number, and the model has no ${quoted}`,
        hint: 'the names in a numeric enum are gone when the code runs: write the number, or give the enum string values',
        about,
      });
    }
    const never = isEquality(relation) ? `never ${quoted}` : `never comparable with ${quoted}`;
    this.warn('unknown-value', `${left.text} is ${never}${scopeOf(seen)}`, hintAmong(right.text, values));
  }
}

export function reviewAtoms(atoms: readonly Formula[], vocabulary: Vocabulary, seen: Seen, run: Run): void {
  for (const atom of atoms) {
    const review = new Review(atom, vocabulary, seen, run);
    if (atom.op === 'native') reviewAtoms(atomsOf(propositionOf(atom)), vocabulary, seen, run);
    else if (atom.op === 'compare') review.comparison();
    else review.atom();
  }
}
