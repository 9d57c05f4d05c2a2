import { createRun } from '../src';

const MIB = 2 ** 20;
const CAPACITY = 100 * MIB;

describe.each([
  ['the JavaScript heap is full', (taken) => ({ used: 0, heapUsed: taken, heapLeft: CAPACITY - taken })],
  ['than the system allows', (taken) => ({ used: taken, left: CAPACITY - taken }), 2 * CAPACITY],
  ['--max-memory raises the limit', (taken) => ({ used: taken })],
])('memory that runs short with "%s"', (...[reason, report, defaultMemory = CAPACITY]) => {
  /** Each call of the result fills the memory with garbage, and asks for one MiB beside so many live ones. */
  function littering() {
    const memory = { live: 0, garbage: 0 };
    const collectGarbage = jest.fn(() => (memory.garbage = 0));
    const run = createRun({
      host: { defaultMemory, memory: () => report(memory.live + memory.garbage), collectGarbage },
    });
    const allocateBeside = (live) => {
      Object.assign(memory, { live: live * MIB, garbage: CAPACITY - live * MIB });
      run.reserveHeap(MIB);
    };
    return { allocateBeside, collectGarbage };
  }

  test('garbage never ends a run, however often it fills the memory', () => {
    const { allocateBeside, collectGarbage } = littering();
    for (let round = 0; round < 5; round++) allocateBeside(50);
    expect(collectGarbage).toHaveBeenCalledTimes(5);
  });

  test('live data ends it', () => {
    expect(() => littering().allocateBeside(100)).toThrow(reason);
  });

  test('it does not go on collecting for a sliver of room', () => {
    const { allocateBeside } = littering();
    allocateBeside(98);
    expect(() => allocateBeside(98)).toThrow(reason);
  });
});
