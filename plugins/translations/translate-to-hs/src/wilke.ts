// Wilke, "Classifying Discrete Temporal Properties". In a counter-free automaton, a letter that is not the identity
// has a smaller image. Split the word at such letters: the pieces use fewer letters, and the word of the pieces acts
// on fewer states. The formula is exponential in the states and the letters.
import { buildDfa, type Dfa } from '@tensekit/automata';
import type { Run } from '@tensekit/kernel';
import { withinBudget } from '@tensekit/separation';
import { and, anyOf, FALSE, not, or, TRUE, type Formula } from '@tensekit/syntax';
import { groupBy, lettersAt, type Alphabet, type Letter } from './alphabet';
import { isSink, leastDfa, partOf, range, reversal, step } from './automata';
import { smallest } from './modalities';
import { Split, type View } from './views';

/** The words that an automaton accepts, as a view shows them. */
interface Language {
  readonly view: View;
  readonly alphabet: Alphabet;
  readonly dfa: Dfa;
}

type States = (state: number) => boolean;

function choose(condition: Formula, yes: Formula, no: Formula): Formula {
  if (yes === no) return yes;
  return or(and(no === TRUE ? TRUE : condition, yes), and(yes === TRUE ? TRUE : not(condition), no));
}

/** The disjunction of `test(items) & rest`, over the items that have the same rest. Exactly one item must apply. */
function byCases<T>(items: readonly T[], restOf: (item: T) => Formula, test: (items: T[]) => Formula): Formula {
  const groups = groupBy(items, restOf);
  const cases = (sign: (rest: Formula) => Formula): Formula => {
    const certain = groups.get(sign(TRUE)) ?? [];
    const terms = [...groups].map(([rest, own]) => {
      if (sign(rest) === FALSE) return FALSE;
      if (own.length === items.length || (own !== certain && own.length + certain.length === items.length))
        return sign(rest);
      return and(test(own), sign(rest));
    });
    return anyOf(terms);
  };
  // Leaving out the cases that fail is the plain way; where more of them hold, leave out those.
  return groups.has(TRUE) && !groups.has(FALSE) ? not(cases(not)) : cases((rest) => rest);
}

/** A formula that holds on the view's words that the automaton accepts. The automaton must be counter-free. */
function formulaFor({ view, alphabet, dfa: given }: Language, run: Run): Formula {
  const dfa = leastDfa(given, run);
  if (dfa.size === 1) return dfa.accepting[0] ? TRUE : FALSE;
  const reversed = reversal(dfa, dfa.size - 1, run);
  const language = reversed ? { view: view.mirrored(), alphabet, dfa: reversed } : { view, alphabet, dfa };
  return withinBudget(induce(language, run), run);
}

/** Like `formulaFor`, in the automaton's own direction. It must be least, and have two states or more. */
export function induce(language: Language, run: Run): Formula {
  const { dfa } = language;
  if (!dfa.next.includes(0)) return byFirstLetter(language, run);
  if (range(dfa.size).every((state) => state === 0 || isSink(dfa, state))) return byFirstExit(language);
  return new Induction(language, run).formula();
}

/** For a start state that is never entered again. */
function byFirstLetter({ view, alphabet, dfa }: Language, run: Run): Formula {
  const letters = range(dfa.letters);
  const rest = (state: number): Formula => {
    const after = partOf(dfa, letters, state, (end) => dfa.accepting[end] === 1, run);
    const formula = formulaFor({ view: view.cut(1, 0), alphabet, dfa: after }, run);
    return choose(view.longerThan(1), formula, dfa.accepting[state] ? TRUE : FALSE);
  };
  return byCases(
    [...groupBy(letters, (letter) => step(dfa, 0, letter))],
    ([state]) => rest(state),
    (groups) =>
      view.first(
        lettersAt(
          alphabet,
          groups.flatMap(([, own]) => own),
        ),
      ),
  );
}

/** For an automaton in which the first letter that leaves the start state settles the matter. */
function byFirstExit({ view, alphabet, dfa }: Language): Formula {
  const exits = range(dfa.letters).filter((letter) => step(dfa, 0, letter) !== 0);
  const [turning, confirming] = [true, false].map((turns) =>
    lettersAt(
      alphabet,
      exits.filter((letter) => (dfa.accepting[step(dfa, 0, letter)] !== dfa.accepting[0]) === turns),
    ),
  );
  const turned = view.reaches(turning, confirming);
  return dfa.accepting[0] ? not(turned) : turned;
}

/** One step of the induction. */
class Induction {
  private readonly dfa: Dfa;
  private readonly letters: readonly number[];
  /** The states that a marker leads to: not all. */
  private readonly image: readonly number[];
  private readonly markers: readonly number[];
  private readonly others: readonly number[];
  private readonly split: Split;
  private readonly insides = new Map<string, Formula>();

  constructor(
    private readonly language: Language,
    private readonly run: Run,
  ) {
    const dfa = (this.dfa = language.dfa);
    this.letters = range(dfa.letters);
    const images = this.letters.map((letter) => [...new Set(range(dfa.size).map((state) => step(dfa, state, letter)))]);
    this.image = images.reduce((a, b) => (b.length < a.length ? b : a));
    if (this.image.length === dfa.size) throw new Error('the automaton of an LTL formula cannot count');
    const isMarker = (letter: number): boolean => images[letter].every((state) => this.image.includes(state));
    this.markers = this.letters.filter(isMarker);
    this.others = this.letters.filter((letter) => !isMarker(letter));
    this.split = new Split(language.view, lettersAt(language.alphabet, this.markers));
  }

  formula(): Formula {
    const { dfa, split, letters } = this;
    const { view, alphabet } = this.language;
    const accepts: States = (state) => dfa.accepting[state] === 1;
    const alone = view.first(
      lettersAt(
        alphabet,
        letters.filter((letter) => accepts(step(dfa, 0, letter))),
      ),
    );
    const unmarked = choose(view.longerThan(1), this.fromStart(letters, accepts), alone);
    const blocks = this.blockAutomaton();
    const marked = byCases(
      this.image,
      (state) => split.tail(this.fromState(state, letters, accepts)),
      (states) => this.atLastMarker(blocks, (state) => states.includes(state)),
    );
    return choose(split.marked, marked, unmarked);
  }

  /** After its last inner marker, the word has led to one of the states. */
  private atLastMarker({ alphabet, dfa }: Omit<Language, 'view'>, wanted: States): Formula {
    const { split, image, run } = this;
    const fromFirstMarker = (state: number): Formula => {
      const part = partOf(dfa, range(dfa.letters), image.indexOf(state), (end) => wanted(image[end]), run);
      const formula = formulaFor({ view: split.blocks, alphabet, dfa: part }, run);
      return choose(split.markers(2), formula, wanted(state) ? TRUE : FALSE);
    };
    return byCases(image, fromFirstMarker, (states) =>
      split.head(this.fromStart(this.markers, (state) => states.includes(state))),
    );
  }

  /** Where the blocks take the image: each block is any letters that are no markers, and then a marker. */
  private blockMaps(): Letter[] {
    const { dfa, others, run } = this;
    const move = (map: Letter, letter: number): Letter => map.map((state) => step(dfa, state, letter));
    const maps = new Map<string, Letter>();
    const key = (map: Letter): string => {
      for (const closed of this.markers.map((marker) => move(map, marker))) maps.set(closed.join(), closed);
      return map.join();
    };
    const rules = { letters: others.length, start: this.image, key, accepts: (): boolean => false };
    buildDfa({ ...rules, step: (map, letter) => move(map, others[letter]) }, run);
    return [...maps.values()];
  }

  /** The automaton on the image whose letters are the blocks. */
  private blockAutomaton(): Omit<Language, 'view'> {
    const { image } = this;
    const letters = this.blockMaps();
    const alphabet: Alphabet = {
      letters,
      test: (coordinate, values) => this.fromState(image[coordinate], this.markers, (state) => values.includes(state)),
      passing: (tests) => this.split.blocksWhere(tests),
    };
    const next = Int32Array.from(image.flatMap((_, from) => letters.map((map) => image.indexOf(map[from]))));
    return {
      alphabet,
      dfa: { letters: letters.length, size: image.length, next, accepting: new Uint8Array(image.length) },
    };
  }

  /** A piece (two letters or more, with no inner marker) that ends in one of `endings` leads to a wanted state. */
  private fromStart(endings: readonly number[], wanted: States): Formula {
    const { view, alphabet } = this.language;
    return byCases(
      this.letters,
      (letter) => this.fromState(step(this.dfa, 0, letter), endings, wanted),
      (letters) => view.first(lettersAt(alphabet, letters)),
    );
  }

  /** The same, given the state after the piece's first letter. */
  private fromState(state: number, endings: readonly number[], wanted: States): Formula {
    const { view, alphabet } = this.language;
    return byCases(
      endings,
      (ending) => this.inside(state, (before) => wanted(step(this.dfa, before, ending))),
      (letters) => {
        const spare = this.letters.filter((letter) => !endings.includes(letter));
        return smallest(...[letters, [...letters, ...spare]].map((set) => view.last(lettersAt(alphabet, set))));
      },
    );
  }

  /** What lies between a piece's first letter and its last, which may be nothing, leads to a wanted state. */
  private inside(state: number, wanted: States): Formula {
    const { dfa, others, run } = this;
    const key = `${state} ${range(dfa.size).filter(wanted).join()}`;
    const known = this.insides.get(key);
    if (known) return known;
    const { view, alphabet } = this.language;
    const empty = wanted(state) ? TRUE : FALSE;
    const fewer = { ...alphabet, letters: others.map((letter) => alphabet.letters[letter]) };
    const filled = others.length
      ? formulaFor({ view: view.cut(1, 1), alphabet: fewer, dfa: partOf(dfa, others, state, wanted, run) }, run)
      : empty;
    const formula = choose(view.longerThan(2), filled, empty);
    this.insides.set(key, formula);
    return formula;
  }
}
