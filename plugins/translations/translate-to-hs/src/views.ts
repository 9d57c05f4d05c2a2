// The closure lemmas of Bozzelli, Molinari, Montanari, Peron and Sala, "Interval vs. Point Temporal Logic Model
// Checking": ways to read an interval as another word, whose prefixes and suffixes `<B>` and `<E>` still reach.
import { and, FALSE, not, or, TRUE, type Formula } from '@tensekit/syntax';
import { diamond, lengthIs, POINT, smallest } from './modalities';

/**
 * A set of letters. On a word of one letter `all` says that the letter is in the set, and `none` that it is not.
 * On a longer word each may be false, but if it is true, it is so for every letter.
 */
export interface Letters {
  readonly all: Formula;
  readonly none: Formula;
}

/** A way to read some intervals as non-empty words. A formula need be right on those intervals only. */
interface Reading {
  /** Some proper prefix satisfies the formula. */
  prefix(formula: Formula): Formula;
  suffix(formula: Formula): Formula;
  longerThan(letters: number): Formula;
  exactly(letters: number): Formula;
  contains(letters: Letters): Formula;
}

const isConjunctionOfAtoms = ({ op, args }: Formula): boolean =>
  args.length === 0 ? op !== 'length' : op === 'and' && args.every(isConjunctionOfAtoms);

const POINTS: Reading = {
  prefix: (formula) => diamond('B', formula),
  suffix: (formula) => diamond('E', formula),
  longerThan: (letters) => (letters === 1 ? not(POINT) : diamond('B', TRUE, letters)),
  exactly: lengthIs,
  contains: ({ all, none }) => (isConjunctionOfAtoms(none) ? not(none) : diamond('G', all)),
};

/** An interval, read as a word from which so many letters are cut at the left and at the right. */
export class View {
  constructor(
    private readonly reading: Reading = POINTS,
    private readonly left = 0,
    private readonly right = 0,
  ) {}

  cut(left: number, right: number): View {
    return new View(this.reading, this.left + left, this.right + right);
  }

  /** The same word, backwards. */
  mirrored(): View {
    const { reading } = this;
    return new View({ ...reading, prefix: reading.suffix, suffix: reading.prefix }, this.right, this.left);
  }

  /** With 0, this holds exactly on the intervals that stand for a word at all. */
  longerThan(letters: number): Formula {
    return this.reading.longerThan(letters + this.left + this.right);
  }

  prefix(formula: Formula): Formula {
    return this.reading.prefix(and(this.longerThan(0), formula));
  }

  suffix(formula: Formula): Formula {
    return this.mirrored().prefix(formula);
  }

  /** Some prefix, or the word itself, satisfies the formula. */
  startsWith(formula: Formula): Formula {
    return or(formula, this.prefix(formula));
  }

  first(letters: Letters): Formula {
    if (letters.all === FALSE || letters.none === FALSE) return letters.all === FALSE ? FALSE : TRUE;
    const { reading, left, right } = this;
    const starts = (all: Formula): Formula => {
      const ends = left ? and(reading.exactly(left + 1), reading.suffix(all)) : all;
      return or(right ? FALSE : ends, reading.prefix(ends));
    };
    return smallest(starts(letters.all), not(starts(letters.none)));
  }

  last(letters: Letters): Formula {
    return this.mirrored().first(letters);
  }

  contains(letters: Letters): Formula {
    const { reading, left, right } = this;
    if (letters.all === FALSE || letters.none === FALSE) return letters.all === FALSE ? FALSE : TRUE;
    if (left === 0 && right === 0) return reading.contains(letters);
    let found = letters.all;
    if (left === 0) found = or(found, reading.suffix(found));
    if (right === 0) found = or(found, reading.prefix(found));
    for (let i = 0; i < right; i++) found = reading.prefix(found);
    for (let i = 0; i < left; i++) found = reading.suffix(found);
    return found;
  }

  /** A letter of `goal` comes, and no letter of `failure` before it. The two must be disjoint. */
  reaches(goal: Letters, failure: Letters): Formula {
    if (goal.all === FALSE || failure.all === FALSE) return this.contains(goal);
    return this.startsWith(and(this.contains(goal), not(this.contains(failure))));
  }
}

/** A word, split at those of its markers that are neither its first letter nor its last. */
export class Split {
  /** The word has such an inner marker. */
  readonly marked: Formula;
  /** The word of the blocks, each from one inner marker to the next. */
  readonly blocks: View;
  private readonly opens: Formula;
  private readonly closes: Formula;
  private readonly unbroken: Formula;

  constructor(
    private readonly view: View,
    markers: Letters,
  ) {
    this.marked = view.cut(1, 1).contains(markers);
    this.opens = view.first(markers);
    this.closes = view.last(markers);
    this.unbroken = and(view.longerThan(1), not(this.marked));
    this.blocks = new View({
      prefix: (formula) => view.prefix(and(this.closes, this.markers(2), formula)),
      suffix: (formula) => view.suffix(and(this.opens, this.markers(2), formula)),
      longerThan: (letters) => (letters ? this.markers(letters + 2) : TRUE),
      exactly: (letters) => and(this.markers(letters + 1), not(this.markers(letters + 2))),
      contains: ({ none }) => not(none),
    });
  }

  /** The word has at least so many inner markers. */
  markers(least: number): Formula {
    return least === 1 ? this.marked : this.view.prefix(and(this.closes, this.markers(least - 1)));
  }

  /** The formula holds from the start to the first inner marker. */
  head(formula: Formula): Formula {
    return formula === TRUE ? TRUE : this.view.prefix(and(this.closes, this.unbroken, formula));
  }

  /** The formula holds from the last inner marker to the end. */
  tail(formula: Formula): Formula {
    return formula === TRUE ? TRUE : this.view.suffix(and(this.opens, this.unbroken, formula));
  }

  /** The blocks on which a formula holds, as letters of `blocks`. */
  blocksWhere(formula: Formula): Letters {
    const some = (wanted: Formula): Formula =>
      wanted === TRUE ? TRUE : this.view.suffix(this.view.prefix(and(this.opens, this.closes, this.unbroken, wanted)));
    return { all: not(some(not(formula))), none: not(some(formula)) };
  }
}
