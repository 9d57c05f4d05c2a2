import { createRun, finishSync } from '@tensekit/kernel';
import { Aig, bitOf } from '@tensekit/symbolic';
import { seeded } from '@tensekit/testing';
import fc from 'fast-check';
import { ConeSolver, networkOf } from '../src';

const VARIABLES = 5;

it('gives each root the value that the graph gives it, with only its cone awake', () => {
  const gate = fc.tuple(
    fc.constantFrom('and', 'xor', 'ite'),
    fc.array(fc.noBias(fc.nat(11)), { minLength: 3, maxLength: 3 }),
  );
  const agrees = fc.property(fc.array(gate, { minLength: 8, maxLength: 25 }), (gates) => {
    const graph = new Aig();
    const variables = Array.from({ length: VARIABLES }, () => graph.variable());
    const made = [...variables];
    for (const [kind, picks] of gates)
      made.push(graph[kind](...picks.map((pick) => made.at(-1 - ((pick >> 1) % made.length)) ^ (pick & 1))));
    const roots = [made.at(-1), made.at(-4)];
    const run = createRun();
    const network = finishSync(networkOf(graph, [...roots, ...variables], run));
    const solver = new ConeSolver(network, run);
    for (let row = 0; row < 2 ** VARIABLES; row++) {
      const values = new Uint8Array(graph.size);
      variables.forEach((variable, i) => (values[variable >> 1] = (row >> i) & 1));
      graph.evaluate(values);
      const holding = (literal: number) => network.literalOf(literal) ^ bitOf(values, literal) ^ 1;
      const root = holding(roots[row % 2]);
      solver.focus([root]);
      const given = variables.map(holding).filter((literal) => solver.isAwake(literal));
      if (!solver.solveNow([...given, root]) || solver.solveNow([...given, root ^ 1])) return false;
    }
    return true;
  });
  fc.assert(agrees, seeded(80));
});

it('makes one variable of a multiplexer', () => {
  const graph = new Aig();
  const root = graph.ite(graph.variable(), graph.variable(), graph.variable());
  expect(finishSync(networkOf(graph, [root], createRun())).size).toBe(5);
});
