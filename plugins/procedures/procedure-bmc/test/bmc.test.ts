import { checker, counter } from '../../../../packages/algorithms/safety/test/checker';

const job = { formula: 'G n != 40', semantics: 'reachable', procedure: 'bmc' };

it('finds a counterexample exactly when the bound reaches it', async () => {
  expect((await checker.check({ ...job, input: counter(60), bound: 40 })).witness.path).toHaveLength(41);
  expect(await checker.check({ ...job, input: counter(60), bound: 39 })).toMatchObject({
    verdict: 'unknown',
    message: 'no counterexample within 39 steps; --bound searches further',
  });
});

it('says what it has shown when a budget ends it', async () => {
  const { verdict, message } = await checker.check({ ...job, input: counter(60), maxStates: 20 });
  expect([verdict, message]).toEqual([
    'unknown',
    expect.stringMatching(/--max-states.*no counterexample within 20 steps/),
  ]);
});

it('proves a property where all paths end', async () => {
  expect((await checker.check({ ...job, input: counter(60, 'TRANS n < 5') })).verdict).toBe('holds');
});
