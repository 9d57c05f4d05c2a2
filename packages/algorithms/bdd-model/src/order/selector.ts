// A model that picks one rule or process a step has a variable whose value leaves most latches as they are.
import { FALSE_BIT, nodeOf, TRUE_BIT, type Literal } from '@tensekit/symbolic';
import type { Unit, Units } from './units';

const MOST_VALUES = 2 ** 14;
const MOST_CANDIDATES = 4;
const SAMPLES = 5;
/** The share of the latches that a value must leave alone, on average. */
const LEAST_AT_REST = { input: 0.3, latch: 0.6 };

/** The share of the latches that keep their value, going by what the constants alone decide. */
function shareAtRest({ system, gates }: Units, moving: readonly [number, Literal][], unit: Unit): number {
  const { graph } = system;
  const equals = new Int32Array(graph.size);
  for (let node = 0; node < equals.length; node++) equals[node] = 2 * node;
  const equalOf = (literal: Literal): Literal => equals[literal >> 1] ^ (literal & 1);
  const samples = Math.min(SAMPLES, unit.size);
  let atRest = 0;
  for (let sample = 0; sample < samples; sample++) {
    const value = Math.floor(((sample + 0.5) * unit.size) / samples);
    unit.bits.forEach((bit, i) => (equals[bit] = (value >> (unit.bits.length - 1 - i)) & 1));
    for (let i = 0; i < gates.length; i++) {
      const a = equalOf(graph.left(gates[i]));
      const b = equalOf(graph.right(gates[i]));
      if (a === FALSE_BIT || b === FALSE_BIT || (a ^ b) === 1) equals[gates[i]] = FALSE_BIT;
      else equals[gates[i]] = a === TRUE_BIT || a === b ? b : b === TRUE_BIT ? a : 2 * gates[i];
    }
    for (const [latch, next] of moving) if (equalOf(next) === equals[latch]) atRest++;
  }
  return atRest / (samples * moving.length);
}

/** The index of the unit to split the steps on, if one may be worth it. `readers` says how many units read each. */
export function selectorOf(units: Units, readers: Int32Array): number | undefined {
  const { system, all, nextOf, primed, unitOf } = units;
  const moving = [...nextOf].filter(([latch, next]) => next !== 2 * latch && !primed.has(nodeOf(next)));
  const isFree = ({ isInput, bits }: Unit): boolean => isInput || primed.has(nodeOf(nextOf.get(bits[0]) ?? 0));
  // What the constraints leave at rest shows only in their diagrams, so an input that they read gets the benefit of the doubt.
  const constrained =
    primed.size > moving.length ? system.graph.nodesBelow(system.steps.map(({ literal }) => literal)) : [];
  const gatesOf = new Int32Array(all.length);
  for (const node of constrained)
    if (system.graph.isGate(node))
      for (const operand of [system.graph.left(node), system.graph.right(node)]) gatesOf[unitOf[nodeOf(operand)]]++;
  const mayPick = (unit: number): boolean => all[unit].isInput && all[unit].size > 2 && gatesOf[unit] >= all[unit].size;
  const candidates = [...all.keys()]
    .filter(
      (unit) =>
        (readers[unit] >= 2 || mayPick(unit)) &&
        all[unit].size <= MOST_VALUES &&
        (all[unit].size > 2 || isFree(all[unit])),
    )
    .sort((a, b) => readers[b] - readers[a] || gatesOf[b] - gatesOf[a])
    .slice(0, MOST_CANDIDATES);
  let best: number | undefined;
  let bestMargin = 0;
  for (const unit of candidates) {
    const margin = shareAtRest(units, moving, all[unit]) - LEAST_AT_REST[isFree(all[unit]) ? 'input' : 'latch'];
    if (margin > bestMargin) [best, bestMargin] = [unit, margin];
  }
  return candidates.find(mayPick) ?? best;
}
