import { Schedule } from '../src/schedule';

const tasksIn = (...keys) => keys.map((key) => ({ job: {}, group: key && { key, formulas: [] } }));

test('a thread stays with its input, and another takes the next one', () => {
  const schedule = new Schedule(tasksIn('a', 'b', undefined, 'a', 'b'), () => 0);
  expect([0, 1, 0, 0, 0, 1, 0].map((thread) => schedule.next(thread))).toEqual([0, 1, 3, 2, 'later', 4, 'done']);
});

test('an idle thread joins a group only once checking has cost more than loading', () => {
  let now = 0;
  const schedule = new Schedule(tasksIn('a', 'a', 'a'), () => now);
  const at = (time) => ((now = time), schedule.next(1));
  expect([schedule.next(0), at(5000)]).toEqual([0, 'later']);
  schedule.noteLoaded(0);
  expect([at(9000), at(10_000)]).toEqual(['later', 1]);
});
