/** Step 6: labels that hold in order, at distinct instants of an open interval from now. */
import {
  TRUE,
  and,
  anyOf,
  divide,
  multiply,
  or,
  rational,
  subtract,
  type Formula,
  type Rational,
} from '@tensekit/syntax';
import { at, before, type Writer } from './writer';

/**
 * The interval is cut in as many parts as there are labels, and the cases are what the first part holds. As printed,
 * the paper's first case has an `F` too many, which would let the last label fall beyond the interval.
 */
export function inSequence(labels: readonly Formula[], length: Rational, writer: Writer): Formula {
  const known = new Map<string, Formula>();

  /** For the labels from `first` up to `end`. */
  function within(first: number, end: number, reach: Rational): Formula {
    if (end - first < 2) return first === end ? TRUE : writer.eventually(before(reach), labels[first]);
    const key = `${first} ${end} ${reach.n}/${reach.d}`;
    const formula = known.get(key) ?? writer.some(cases(first, end, reach));
    known.set(key, formula);
    return formula;
  }

  function* cases(first: number, end: number, reach: Rational): Generator<Formula> {
    const part = divide(reach, rational(end - first));
    const rest = subtract(reach, part);
    const cuts = Array.from({ length: end - first - 1 }, (_, index) => multiply(part, rational(index + 1)));
    // None is in the first part: then from some instant of it, the last label is a whole number of parts away.
    const lastAtCut = anyOf(
      cuts.map((cut) => and(within(first, end - 1, cut), writer.eventually(at(cut), labels[end - 1]))),
    );
    yield or(lastAtCut, writer.eventually(before(part), lastAtCut));
    for (let split = first + 1; split < end; split++) {
      const later = within(split, end, rest);
      yield and(within(first, split, part), writer.eventually(at(part), later));
      yield and(within(first, split - 1, part), writer.eventually(at(part), and(labels[split - 1], later)));
    }
    yield labels
      .slice(first, end)
      .reduceRight((later, label) => writer.eventually(before(part), and(label, later)), TRUE);
  }

  return within(0, labels.length, length);
}
