import { createRun, finishSync } from '@tensekit/kernel';
import type { SymbolicKripke, SymbolicView } from '@tensekit/symbolic';
import { read } from '../../../../plugins/formats/format-smv/test/read';
import { openModel, variablesOf } from '../src';

async function open(text: string) {
  const { model: source, run } = await read(`MODULE main ${text}`);
  const { system } = (source as SymbolicKripke).symbolic(run) as SymbolicView;
  const problem = { system, shared: new Map() };
  const { model, session } = finishSync(openModel(problem, variablesOf(system), true, createRun()));
  const bitsOf = (name: string) => system.vectors.find((vector) => vector.name === name)?.bits ?? [];
  const levelsOf = (name: string) => bitsOf(name).map((bit) => session.manager.levelOf[model.encoding.variableOf(bit)]);
  return { problem, model, session, bitsOf, levelsOf };
}

const four = (line: (i: number) => string, between = ' ') => [0, 1, 2, 3].map(line).join(between);
const counters = `VAR ${four((i) => `n${i} : 0..2;`)} ASSIGN ${four((i) => `init(n${i}) := 0;`)}`;
const rule = (i: number) => four((k) => `next(n${k}) = ${k === i ? `(n${k} + 1) mod 3` : `n${k}`}`, ' & ');

it.each([
  ['an input', `IVAR k : 0..3; ASSIGN ${four((i) => `next(n${i}) := k = ${i} ? (n${i} + 1) mod 3 : n${i};`)}`],
  ['an input of TRANS', `IVAR k : 0..3; ${four((i) => `TRANS k = ${i} -> ${rule(i)}`)}`],
  ['the alternatives of TRANS', `TRANS ${four((i) => `(${rule(i)})`, ' | ')}`],
])('splits the steps on %s, and each part writes one variable', async (_, steps) => {
  const { model, session } = await open(`${counters} ${steps}`);
  expect(model.relation.parts.map(({ written }) => written.length)).toEqual([2, 2, 2, 2]);
  expect(model.count(finishSync(model.reachable(session)))).toBe(81n);
});

it('interleaves the words that meet, and no others', async () => {
  const { levelsOf } = await open(`VAR a : unsigned word[8]; b : unsigned word[8]; c : unsigned word[8];
    ASSIGN next(a) := a + 0ud8_1; next(b) := b + 0ud8_1; next(c) := b = 0ud8_7 ? a : c;`);
  const [a, b, c] = ['a', 'b', 'c'].map(levelsOf);
  expect(a.map((level, i) => Math.abs(level - c[i]))).toEqual(Array(8).fill(2));
  expect(Math.max(...b)).toBeLessThan(Math.min(...a, ...c));
});

it('brings together variables that are tied, though declared apart', async () => {
  const { levelsOf } = await open(`VAR ${four((i) => `a${i} : boolean;`)} ${four((i) => `b${i} : boolean;`)}
    ASSIGN ${four((i) => `next(a${i}) := !b${i}; next(b${i}) := a${i};`)}`);
  expect([0, 1, 2, 3].map((i) => Math.abs(levelsOf(`a${i}`)[0] - levelsOf(`b${i}`)[0]))).toEqual([2, 2, 2, 2]);
});

it('serves a smaller cone by a model whose reachable states are known', async () => {
  const { problem, model, session, bitsOf } = await open(`${counters} ${four((i) => `next(n${i}) := {0, 1};`)}`);
  const modelOf = (name: string) => finishSync(openModel(problem, bitsOf(name), true, createRun())).model;
  expect(modelOf('n0').bits).toHaveLength(2);
  finishSync(model.reachable(session));
  expect(modelOf('n1')).toBe(model);
});
