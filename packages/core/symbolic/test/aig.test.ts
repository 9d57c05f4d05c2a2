import { Aig, bitOf, negate } from '../src';

function tableOf(graph, variables, literal) {
  return Array.from({ length: 2 ** variables.length }, (_, row) => {
    const values = new Uint8Array(graph.size);
    variables.forEach((variable, i) => (values[variable >> 1] = (row >> i) & 1));
    graph.evaluate(values);
    return bitOf(values, literal);
  }).join('');
}

test('the gates have their truth tables', () => {
  const graph = new Aig();
  const [a, b, c] = [graph.variable(), graph.variable(), graph.variable()];
  const table = (literal) => tableOf(graph, [a, b, c], literal);
  expect(table(graph.xor(a, negate(b)))).toBe('10011001');
  expect(table(graph.ite(c, a, b))).toBe('00110101');
  expect(table(graph.ite(c, 1, b))).toBe('00111111');
  expect(table(graph.all([a, b, c]))).toBe('00000001');
  expect(table(graph.any([a, b, c]))).toBe('01111111');
  expect([graph.xor(a, a), graph.xor(a, 1), graph.all([]), graph.any([])]).toEqual([0, negate(a), 1, 0]);
});

test('equal gates are one node, after growth and in a copy', () => {
  const graph = new Aig();
  const variables = Array.from({ length: 2000 }, () => graph.variable());
  const whole = graph.all(variables);
  const copy = Aig.from(graph.toData());
  expect([graph.all(variables), copy.all(variables), copy.size]).toEqual([whole, whole, graph.size]);
  expect(graph.nodesBelow([whole])).toHaveLength(3999);
});
