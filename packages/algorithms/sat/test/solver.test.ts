import { createRun, finishSync } from '@tensekit/kernel';
import { seeded } from '@tensekit/testing';
import fc from 'fast-check';
import { Solver } from '../src';

const range = (count: number) => Array.from({ length: count }, (_, index) => index);

/** Clauses that put each pigeon in a hole, and no two in one. */
function pigeons(solver: Solver, count: number, holes: number) {
  const places = range(count).map(() => range(holes).map(() => solver.fresh()));
  const clauses = [...places];
  for (const hole of range(holes))
    for (const a of range(count)) for (const b of range(a)) clauses.push([places[a][hole] ^ 1, places[b][hole] ^ 1]);
  for (const clause of clauses) solver.add(clause);
  return clauses;
}

it('gives models and cores that agree with a truth table, and forgets temporary clauses', () => {
  const variables = 8;
  const literals = (minLength: number, maxLength: number) =>
    fc.array(fc.integer({ min: 2, max: 2 * variables + 1 }), { minLength, maxLength });
  const round = fc.tuple(literals(2, 4), literals(0, 3), fc.option(literals(0, 3), { nil: undefined, freq: 2 }));
  const isTrue = (row: number) => (literal: number) => (((2 * row) >> (literal >> 1)) & 1) !== (literal & 1);
  const agrees = fc.property(fc.array(round, { minLength: 30, maxLength: 50 }), (rounds) => {
    const solver = new Solver(createRun(), { capacity: 1 });
    const all = range(variables).flatMap(() => [solver.fresh()].flatMap((literal) => [literal, literal ^ 1]));
    let rows = range(2 ** variables);
    for (const [clause, assumed, temporary] of rounds) {
      solver.add(clause);
      rows = rows.filter((row) => clause.some(isTrue(row)));
      const allows = (cube: number[]) =>
        rows.some((row) => cube.every(isTrue(row)) && (temporary?.some(isTrue(row)) ?? true));
      const found = finishSync(solver.solve(assumed, temporary));
      const isBacked = found
        ? allows([...assumed, ...all.filter((literal) => solver.holds(literal))])
        : !allows(solver.core) && solver.core.every((literal) => assumed.includes(literal));
      if (found !== allows(assumed) || !isBacked) return false;
    }
    return true;
  });
  fc.assert(agrees, seeded(150));
});

it('pauses in a hard question, and gives up when told to', () => {
  const solver = new Solver(createRun());
  pigeons(solver, 8, 7);
  expect(finishSync(solver.attempt(10, []))).toBeUndefined();
  const work = solver.solve([]);
  let [step, pauses] = [work.next(), 0];
  for (; !step.done; step = work.next()) pauses++;
  expect([step.value, pauses > 3]).toEqual([false, true]);
});

it('finds a model after it has had to forget clauses', () => {
  const solver = new Solver(createRun());
  const places = range(8).map(() => range(8).map(() => solver.fresh()));
  const apart = range(8).flatMap((hole) =>
    range(8).flatMap((a) => range(a).map((b) => [places[a][hole] ^ 1, places[b][hole] ^ 1])),
  );
  for (const clause of [...places, ...apart]) solver.add(clause);
  for (const hole of [0, 1]) expect(solver.solveNow(places.map((row) => row[hole] ^ 1))).toBe(false);
  expect([solver.conflicts > 2000, solver.solveNow([])]).toEqual([true, true]);
  expect([...places, ...apart].every((clause) => clause.some((literal) => solver.holds(literal)))).toBe(true);
});

it('leaves sleeping variables undecided, but lets facts reach them', () => {
  const solver = new Solver(createRun());
  const [a, b, c] = range(3).map(() => solver.fresh());
  solver.add([a ^ 1, b]);
  solver.add([b ^ 1, c]);
  solver.sleep(b >> 1);
  expect([solver.solveNow([a]), solver.holds(b), solver.holds(b ^ 1)]).toEqual([true, false, false]);
  solver.add([a]);
  expect(solver.implies(c)).toBe(true);
});

it('counts its clauses against the memory budget', () => {
  const solver = new Solver(createRun({ options: { maxMemory: '1MB' } }));
  expect(() => pigeons(solver, 80, 80)).toThrow(/--max-memory/);
});
