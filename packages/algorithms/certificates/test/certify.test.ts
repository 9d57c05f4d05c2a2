import { createRun, finishSync } from '@tensekit/kernel';
import { Aig } from '@tensekit/symbolic';
import { certify } from '../src';

/** A bit moves from `a` to `b` to `c`. All start false, and `a` copies an input that a constraint keeps false. */
const graph = new Aig();
const [a, b, c, input] = [0, 1, 2, 3].map(() => graph.variable());
const system = {
  graph,
  latches: [
    { now: a, next: input },
    { now: b, next: a },
    { now: c, next: b },
  ],
  inputs: [input],
  vectors: [],
  initial: [a, b, c].map((latch) => ({ literal: latch ^ 1 })),
  steps: [{ literal: input ^ 1 }],
  justice: [],
  compassion: [],
  errors: { initial: 0, step: 0 },
};
const check = (proof, options = {}, changes = {}) =>
  finishSync(certify({ system: { ...system, ...changes }, options }, { bad: c, ...proof }, createRun()));

it('confirms an inductive invariant, and one that is inductive over several steps', () => {
  expect(check({ invariant: [a ^ 1, b ^ 1, c ^ 1] })).toEqual({ certified: true });
  expect(check({ invariant: [c ^ 1], depth: 3 })).toEqual({ certified: true });
  expect(check({ invariant: [], bad: input, onStep: true })).toEqual({ certified: true });
});

it.each([
  [{ invariant: [a, c ^ 1] }, {}, 'fails in an initial state'],
  [{ invariant: [c ^ 1], depth: 3 }, { initial: [{ literal: c ^ 1 }] }, 'one of the first 3 states'],
  [{ invariant: [b ^ 1, c ^ 1] }, {}, 'fails in the next'],
  [{ invariant: [c ^ 1], depth: 2 }, {}, 'holds in 2 states in a row'],
  [{ invariant: [a ^ 1, b ^ 1, c ^ 1] }, { steps: [] }, 'fails in the next'],
  [{ invariant: [a ^ 1, b ^ 1] }, {}, 'where the property fails'],
  [{ invariant: [], bad: input }, {}, 'where the property fails'],
])('rejects the wrong proof %j', (proof, changes, reason) => {
  expect(() => check(proof, {}, changes)).toThrow(reason);
});

it('gives DIMACS whose header fits its clauses, if asked', () => {
  const { certificate } = check({ invariant: [a ^ 1, b ^ 1, c ^ 1] }, { certificate: 'proof' });
  expect(Object.keys(certificate)).toEqual(['initiation', 'consecution', 'safety']);
  for (const text of Object.values(certificate)) {
    const [, header, ...clauses] = text.trimEnd().split('\n');
    const variables = Math.max(...clauses.flatMap((clause) => clause.split(' ').map((word) => Math.abs(Number(word)))));
    expect(header).toBe(`p cnf ${variables} ${clauses.length}`);
  }
});

it('leaves a verdict uncertified when a budget ends the check', () => {
  const run = createRun({ signal: { aborted: true } });
  run.tick(4095);
  const proof = { bad: c, invariant: [a ^ 1, b ^ 1, c ^ 1] };
  expect(finishSync(certify({ system, options: {} }, proof, run))).toEqual({ certified: false });
});
