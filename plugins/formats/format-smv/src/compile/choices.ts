import { Stop } from '@tensekit/kernel';
import { codeOf, MAX_STEPS, type Scalar, type Variable } from '@tensekit/smv';
import type { Collector } from './program';

const SHORT = 16;

export function tooManyValues(names: readonly string[], moment?: 'initial' | 'step'): Stop {
  const listed =
    names
      .slice(0, 5)
      .map((name) => `"${name}"`)
      .join(', ') + (names.length > 5 ? ` and ${names.length - 5} more` : '');
  const when = moment === 'initial' ? 'at the start' : moment ? 'in one step' : 'at once';
  return new Stop(
    `${listed} can take more than ${MAX_STEPS.toLocaleString('en')} values ${when}, which are too many to try`,
  );
}

/** The codes of the values that one variable may take next: each once, in ascending order, none outside its domain. */
export class Choices implements Collector {
  codes: Scalar[] = [];
  private count = 0;
  private isSorted = true;

  constructor(private readonly variable: Variable) {}

  add(value: Scalar): void {
    const code = codeOf(this.variable.domain, value);
    if (code < 0) return;
    const { codes, count } = this;
    let at = count;
    if (count < SHORT) {
      while (at > 0 && codes[at - 1] > code) at--;
      if (at > 0 && codes[at - 1] === code) return;
      for (let i = count; i > at; i--) codes[i] = codes[i - 1];
    } else this.isSorted &&= codes[count - 1] < code;
    codes[at] = code;
    this.count++;
  }

  addRange(low: Scalar, high: Scalar): void {
    const { domain, name } = this.variable;
    if (domain.values) {
      for (const value of domain.values) if (value >= low && value <= high && Number.isInteger(value)) this.add(value);
      return;
    }
    const [first, last] = [low < domain.low ? domain.low : low, high > domain.high ? domain.high : high];
    const span = typeof first === 'bigint' ? Number(BigInt(last) - first) : Number(last) - first;
    if (span >= MAX_STEPS) throw tooManyValues([name]);
    for (let value = first; value <= last; value++) this.add(value);
  }

  /** Ends one gathering, and gives the number of `codes`. */
  finish(): number {
    if (!this.isSorted) {
      this.codes = [...new Set(this.codes.slice(0, this.count))].sort((a, b) => (a < b ? -1 : 1));
      this.count = this.codes.length;
    }
    return this.count;
  }

  start(): this {
    this.count = 0;
    this.isSorted = true;
    return this;
  }
}
