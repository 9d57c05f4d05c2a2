import { json } from '@tensekit/format-json';
import { createChecker } from '@tensekit/kernel';
import { hs } from '@tensekit/logic-hs';
import { computationTree } from '@tensekit/semantics-computation-tree';
import { finiteIntervals } from '@tensekit/semantics-finite-intervals';
import { stateBased } from '@tensekit/semantics-state-based';
import { traceBased } from '@tensekit/semantics-trace-based';
import { formulas } from '@tensekit/testing';
import fc from 'fast-check';
import { hsAutomata } from '../src';

export const checker = createChecker({
  plugins: [json(), hs(), stateBased(), computationTree(), traceBased(), finiteIntervals(), hsAutomata()],
});

const RELATIONS = ['A', 'B', 'E', 'L', 'D', 'O', 'Ai', 'Bi', 'Ei', 'Li', 'Di', 'Oi', 'G'];

const unary = [...RELATIONS.flatMap((relation) => [`<${relation}>`, `[${relation}]`]), '<B>^2', '[Ei]^2'];
const mixed = (depth: number) => formulas({ unary, leaves: ['length(1)', 'length(2)', 'length(3)', '{!p}'], depth });

/** Half are chains of modalities, where one must pass on what another looks at. */
export const hsFormulas = (depth = 3) =>
  fc.oneof(
    mixed(depth),
    fc
      .tuple(fc.array(fc.constantFrom(...unary), { maxLength: depth }), mixed(1))
      .map(([chain, operand]) => `${chain.join('')}(${operand})`),
  );

/** States as `name labels > successors`; the first is initial. */
export function kripke(lines: string[], more: object = {}) {
  const states = lines.map((line) => {
    const [[name, ...labels], next] = line.split('>').map((part) => part.trim().split(' '));
    return [name, { labels, next }] as const;
  });
  return { kind: 'kripke', initial: [states[0][0]], atoms: ['p', 'q'], states: Object.fromEntries(states), ...more };
}
