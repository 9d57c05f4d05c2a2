/** By how much a formula of LTL or MTL holds on a finite word, after Fainekos and Pappas, by recursion on the formula. */
import type { Run } from '@tensekit/kernel';
import { approximately, casesOf, type Word } from '@tensekit/models';
import { memoise, testOf, TRUE, type Formula } from '@tensekit/syntax';
import { Meaning } from './meaning';
import { sceneAt, timingOf } from './rows';
import { asSearches } from './searches';

const extreme = (holds: boolean): number => (holds ? Infinity : -Infinity);

/** With `exact` off, each atom is worth an infinity, and the result is the Boolean truth. */
class Valuation {
  private readonly known = memoise(() => new Map<number, number>());
  private truth?: Valuation;

  constructor(
    private readonly word: Word,
    private readonly exact: boolean,
    private readonly run: Run,
  ) {}

  value(node: Formula, at: number): number {
    this.run.tick();
    const value = this.known(node).get(at) ?? this.clause(node, at);
    this.known(node).set(at, value);
    return value;
  }

  private clause(node: Formula, at: number): number {
    if (testOf(node)) return this.margin(node, at);
    if (node.op === 'true' || node.op === 'false') return extreme(node === TRUE);
    if (!node.args.length) return extreme(this.word.truth(node)[at] === 1);
    if (node.op === 'not') return -this.value(node.args[0], at);
    if (node.op !== 'and' && node.op !== 'or') return this.search(node, at);
    return node.args
      .map((arg) => this.value(arg, at))
      .reduce((a, b) => (node.op === 'and' ? Math.min : Math.max)(a, b));
  }

  private margin(node: Formula, at: number): number {
    const { word, run } = this;
    const truth = this.exact ? (this.truth ??= new Valuation(word, false, run)) : this;
    const holds = (filter: Formula, event: number): boolean => truth.value(filter, event) > 0;
    const meaning = new Meaning(node, sceneAt(word, at, { run, holds }), run);
    const margin = this.exact ? meaning.margin() : undefined;
    return margin ? approximately(margin) : extreme(meaning.holds());
  }

  private search({ op, args, strict, bound }: Formula, from: number): number {
    const step = op === 'U' || op === 'X' ? 1 : -1;
    const single = args.length === 1;
    let [best, kept] = [-Infinity, Infinity];
    for (let at = strict || single ? from + step : from; at >= 0 && at < this.word.length && kept > best; at += step) {
      const timing = timingOf(this.word, bound, Math.min(from, at), Math.max(from, at));
      if (timing > 0) break;
      if (timing === 0) best = Math.max(best, Math.min(kept, this.value(args[args.length - 1], at)));
      kept = single ? -Infinity : Math.min(kept, this.value(args[0], at));
    }
    return best;
  }
}

/** On a log with cases, the least of theirs. */
export function robustnessByDefinition(log: Word, formula: Formula, run: Run): number {
  const plain = asSearches(formula);
  let least = Infinity;
  for (const word of casesOf(log)) least = Math.min(least, new Valuation(word, true, run).value(plain, 0));
  return least;
}
