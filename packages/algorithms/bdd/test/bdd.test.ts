import { createRun, finishSync, isStop } from '@tensekit/kernel';
import { seeded } from '@tensekit/testing';
import fc from 'fast-check';
import { countOf, Manager, pick, Session, sizeOf, supportOf, valueOf } from '../src';

function open(groups: (1 | 2)[], run = createRun()) {
  const manager = new Manager();
  const variables = manager.addGroups(groups).flat();
  const session = new Session(manager, run);
  return { manager, session, bits: variables.map((variable) => session.variable(variable)) };
}

const singles = (count: number) => Array<1>(count).fill(1);

/** The first half of the bits equals the second: exponential in the order given, and linear in the best. */
function* halvesEqual(session: Session, bits: number[]) {
  const half = bits.length / 2;
  const pairs: number[] = [];
  for (let i = 0; i < half; i++) pairs.push(yield* session.iff(bits[i], bits[half + i]));
  return yield* session.all(pairs);
}

const COUNT = 6;
const ROWS = Array.from({ length: 2 ** COUNT }, (_, row) => row);
const assignmentOf = (row: number) => Uint8Array.from({ length: COUNT }, (_, i) => (row >> i) & 1);

it('agrees with truth tables, through collections and changes of order', () => {
  const operation = fc.tuple(fc.nat(7), fc.nat(), fc.nat(), fc.nat(COUNT - 1));
  const agrees = fc.property(fc.array(operation, { minLength: 20, maxLength: 40 }), (operations) => {
    const { manager, session, bits } = open([2, 2, 2]);
    const known = bits.map((f, i) => ({ f, table: ROWS.map((row) => ((row >> i) & 1) === 1) }));
    const add = (f: number, truth: (row: number) => boolean) => known.push({ f, table: ROWS.map(truth) });
    for (const [kind, first, second, variable] of operations) {
      const [a, b] = [known[first % known.length], known[second % known.length]];
      const [bit, present] = [1 << variable, variable & ~1];
      const both = (row: number) => a.table[row] && b.table[row];
      if (kind === 0) add(finishSync(session.and(a.f, b.f ^ 1)), (row) => a.table[row] && !b.table[row]);
      if (kind === 1) add(finishSync(session.or(a.f, b.f)), (row) => a.table[row] || b.table[row]);
      if (kind === 2 || kind === 3) add(finishSync(session.iff(a.f, b.f)), (row) => a.table[row] === b.table[row]);
      if (kind === 4) {
        const plan = manager.plan({ quantified: [variable] });
        add(finishSync(session.product(a.f, b.f, plan)), (row) => both(row | bit) || both(row & ~bit));
      }
      if (kind === 5) {
        const plan = manager.plan({ quantified: [present], writtenAsPrevious: [present + 1] });
        const moved = (row: number) => (row & ~(3 << present)) | ((row & (1 << present)) << 1);
        const image = finishSync(session.product(a.f, b.f, plan));
        add(image, (row) => both(moved(row)) || both(moved(row) | (1 << present)));
        const back = finishSync(session.product(image, 1, manager.plan({ readAsNext: [present] })));
        add(back, (row) => both(row & ~(1 << present)) || both(row | (1 << present)));
      }
      if (kind === 6) add(finishSync(session.and(finishSync(session.restrict(a.f, b.f)), b.f)), both);
      if (kind === 7) finishSync(session.sift());
    }
    for (const { f, table } of known) {
      expect(ROWS.map((row) => valueOf(manager, f, assignmentOf(row))).join()).toBe(table.join());
      expect(Number(countOf(manager, f, COUNT))).toBe(table.filter(Boolean).length);
      expect(known.find((other) => other.table.join() === table.join())?.f).toBe(f);
      if (f !== 0) expect(valueOf(manager, f, pick(manager, f))).toBe(true);
    }
  });
  fc.assert(agrees, seeded(20));
});

it('finds a good order by itself', () => {
  const { manager, session, bits } = open(singles(60));
  const equal = finishSync(halvesEqual(session, bits));
  expect(countOf(manager, equal, 60)).toBe(2n ** 30n);
  finishSync(session.sift());
  expect(sizeOf(manager, equal)).toBeLessThan(200);
});

it('takes functions of more variables than the stack has frames', () => {
  const count = 15_000;
  const { manager, session, bits } = open(singles(count));
  manager.siftingSize = Infinity;
  const [even, odd] = [0, 1].map((rest) => finishSync(session.all(bits.filter((_, i) => i % 2 === rest))));
  const all = finishSync(session.and(even, odd));
  expect(sizeOf(manager, all)).toBe(count);
  expect(finishSync(session.exists(all, supportOf(manager, odd)))).toBe(even);
  expect(finishSync(session.restrict(all, even))).toBe(odd);
});

it('pauses inside one operation, and stays usable when that is dropped', () => {
  const { manager, session, bits } = open(singles(30));
  manager.siftingSize = Infinity;
  const part = (from: number, to: number) => [...bits.slice(from, to), ...bits.slice(from + 15, to + 15)];
  const [first, second] = [part(0, 8), part(8, 15)].map((some) => finishSync(halvesEqual(session, some)));
  expect(session.and(first, second).next().done).toBe(false);
  const other = new Session(manager, createRun());
  const equal = finishSync(other.and(first, second));
  expect(other.sift().next().done).toBe(false);
  expect(countOf(manager, equal, 30)).toBe(2n ** 15n);
  expect(finishSync(session.and(first, second))).toBe(equal);
});

it('counts its nodes against the memory budget, and goes on after the stop', () => {
  const { manager, session, bits } = open(singles(60), createRun({ options: { maxMemory: 2 ** 21 } }));
  manager.siftingSize = Infinity;
  const stop = (() => {
    try {
      return finishSync(halvesEqual(session, bits));
    } catch (error) {
      return error;
    }
  })();
  expect(isStop(stop) && stop.message).toContain('--max-memory');
  const other = new Session(manager, createRun());
  expect(countOf(manager, finishSync(halvesEqual(other, bits.slice(0, 20))), 60)).toBe(2n ** 50n);
});

it('keeps functions as they are when variables are added between theirs', () => {
  const { manager, session, bits } = open(singles(4));
  const equal = finishSync(halvesEqual(session, bits));
  const [[added]] = manager.addGroups([1], 1);
  expect(manager.variableAt).toEqual([0, 1, added, 2, 3]);
  expect(finishSync(halvesEqual(session, bits))).toBe(equal);
});
