// Shrinks a formula as a test case is shrunk: each part is swapped for a constant or a part of its own, and the swap
// stays if the whole keeps its meaning. Sample words propose and a tableau proves, both within a fixed effort.
import { FALSE, make, memoise, TRUE, type Formula } from '@tensekit/syntax';
import { isBoolean, nodesOf, opposite, partsOf, tenseOf, type Core, type Tense } from './core';
import { Diagrams, EXHAUSTED } from './diagrams';
import { agree, Samples, type Signature } from './samples';
import { isSatisfiable } from './tableau';

const LARGEST_SHRUNK = 600;
const MOST_VARIABLES = 120;
const STEPS_FOR_A_PROOF = 400_000;
/** A few seconds' worth. Once it is spent, formulas stay as they are built. */
const STEPS_IN_ALL = 60_000_000;
const STEPS_FOR_A_SIGNATURE = 8;
const STEPS_FOR_A_SECOND_OPINION = 100;
const STEPS_TO_START_A_PROOF = 1000;
const DEEPEST_CANDIDATE = 5;

/** Where a part stands in the whole. */
interface Place {
  /** Whether the whole keeps its signature if the part takes this one. */
  tolerates(signature: Signature): boolean;
  /** The whole with this formula for the part. */
  fill(part: Formula): Formula;
}

/** Says whether a smaller formula may stand for the whole. `swap` names the change that led to it. */
type Judge = (whole: Formula, swap: string) => boolean;

export class Shrinker {
  private readonly samples: Samples;
  /** A second opinion, which costs more than the first and far less than a proof. */
  private readonly moreSamples: Samples;
  private readonly scopes = new Map<string, (formula: Formula) => Formula>();
  /** Swaps that fooled the samples once. They would do so again in each larger formula. */
  private readonly refuted = new Set<string>();
  private diagrams?: Diagrams;
  private steps = STEPS_IN_ALL;

  constructor(private readonly core: Core) {
    this.samples = new Samples(core.horizon, 1);
    this.moreSamples = new Samples(core.horizon, 24);
  }

  /**
   * A formula, no larger, that is equal to this one wherever `care` holds. With `layer`, nodes of the opposite tense
   * are not changed inside, and `care` must stay true in the layer's direction once it holds.
   */
  shrink(formula: Formula, care: Formula = TRUE, layer?: Tense): Formula {
    const key = `${care.id} ${layer?.next}`;
    const scope = this.scopes.get(key) ?? memoise((node) => this.shrinkUpwards(node, care, layer));
    this.scopes.set(key, scope);
    return scope(formula);
  }

  private shrinkUpwards(formula: Formula, care: Formula, layer: Tense | undefined): Formula {
    if (this.steps < 0) return formula;
    const inner = isBoolean(formula) || layer ? care : TRUE;
    const parts: Formula[] = [];
    for (const part of openParts(formula, layer)) parts.push(this.shrink(part, inner, layer));
    const whole = this.core.rebuild(formula, parts);
    return whole.size > LARGEST_SHRUNK || formula.op === 'not' ? whole : this.shrinkWhole(whole, care, layer);
  }

  /** The samples are seldom wrong, so a whole pass is tried on their word first, and proved at once. */
  private shrinkWhole(formula: Formula, care: Formula, layer: Tense | undefined): Formula {
    const hoped = this.pass(formula, care, layer, (whole) => this.seemEqual(formula, whole, care));
    const verdict = hoped === formula ? undefined : this.equal(formula, hoped, care);
    if (verdict === undefined) return formula;
    const proves: Judge = (whole, swap) => {
      if (!this.seemEqual(formula, whole, care)) return false;
      const equal = this.equal(formula, whole, care) === true;
      if (!equal) this.refuted.add(swap);
      return equal;
    };
    const proved = verdict ? hoped : this.pass(formula, care, layer, proves);
    if (proved.size < formula.size) return this.shrinkWhole(proved, care, layer);
    return proved.size === 1 ? proved : formula;
  }

  private pass(formula: Formula, care: Formula, layer: Tense | undefined, judge: Judge): Formula {
    const [wanted, where] = [this.samples.of(formula), this.samples.of(care)];
    const top: Place = { tolerates: (signature) => agree(signature, wanted, where), fill: (part) => part };
    return this.shrinkAt(formula, top, layer, judge);
  }

  private shrinkAt(node: Formula, place: Place, layer: Tense | undefined, judge: Judge): Formula {
    if (this.steps < 0 || node === TRUE || node === FALSE) return node;
    const swap = this.candidates(node).find((candidate) => {
      const name = `${node.id} ${candidate.id}`;
      return (
        !this.refuted.has(name) && place.tolerates(this.samples.of(candidate)) && judge(place.fill(candidate), name)
      );
    });
    if (swap) return this.shrinkAt(swap, place, layer, judge);
    const parts = [...openParts(node, layer)];
    if (parts.length === 0) return node;
    const scratch = this.samples.of(node).slice();
    // Operands are sorted by size, and losing a large one gains most.
    for (let i = parts.length - 1; i >= 0; i--) {
      const signatures = parts.map(this.samples.of);
      const inner: Place = {
        tolerates: (signature) => {
          this.spend(STEPS_FOR_A_SIGNATURE * parts.length);
          signatures[i] = signature;
          return place.tolerates(this.samples.combine(node, signatures, scratch));
        },
        fill: (part) => place.fill(this.core.rebuild(node, parts.with(i, part))),
      };
      parts[i] = this.shrinkAt(parts[i], inner, layer, judge);
    }
    return this.core.rebuild(node, parts);
  }

  /** What might stand for a node, the smallest first. */
  private readonly candidates: (node: Formula) => readonly Formula[] = memoise((node) => {
    const found = new Set<Formula>();
    let level = node.op === 'not' ? [] : partsOf(node);
    for (let depth = 1; depth <= DEEPEST_CANDIDATE; depth++) {
      for (const part of level) {
        if (tenseOf(part) || (depth === 1 && tenseOf(node)) || node.op === 'iff')
          found.add(part).add(this.core.not(part));
      }
      level = [...new Set(level.flatMap(partsOf))];
    }
    const smaller = [...found].filter((candidate) => candidate.size < node.size);
    return [TRUE, FALSE, ...smaller.sort((a, b) => a.size - b.size)];
  });

  private seemEqual(left: Formula, right: Formula, care: Formula): boolean {
    const { of } = this.moreSamples;
    this.spend(STEPS_FOR_A_SECOND_OPINION * right.depth);
    return agree(of(left), of(right), of(care));
  }

  /** Whether two formulas agree wherever `care` holds; `undefined` if that is too hard to tell. */
  private equal(left: Formula, right: Formula, care: Formula): boolean | undefined {
    const differ = make('and', [care, make('not', [make('iff', [left, right])])]);
    if (this.steps < 0 || nodesOf(differ).filter((node) => !isBoolean(node)).length > MOST_VARIABLES) return undefined;
    const diagrams = (this.diagrams ??= new Diagrams());
    diagrams.reset(STEPS_FOR_A_PROOF);
    let verdict: boolean | undefined;
    try {
      verdict = !isSatisfiable(diagrams, differ, this.core.horizon);
    } catch (error) {
      if (error !== EXHAUSTED) throw error;
    }
    this.spend(STEPS_TO_START_A_PROOF + STEPS_FOR_A_PROOF - diagrams.fuel);
    return verdict;
  }

  private spend(steps: number): void {
    this.steps -= steps;
    this.core.run.tick(steps);
  }
}

const openParts = (node: Formula, layer: Tense | undefined): readonly Formula[] =>
  layer && tenseOf(node) === opposite(layer) ? [] : partsOf(node);
