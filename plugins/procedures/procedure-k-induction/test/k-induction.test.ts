import { sourceOf } from '@tensekit/kernel';
import { checker } from '../../../../packages/algorithms/safety/test/checker';

const check = (steps: string) =>
  checker.check({
    input: sourceOf('a.smv', `MODULE main IVAR go : boolean; VAR n : 0..7; ASSIGN init(n) := 0; next(n) := ${steps};`),
    formula: 'G n != 7',
    semantics: 'reachable',
    procedure: 'k-induction',
    bound: 10,
  });

it('proves, and certifies, what needs several steps of induction', async () => {
  expect(await check('case n = 2 | n = 7 : 0; TRUE : n + 1; esac')).toMatchObject({
    verdict: 'holds',
    certified: true,
  });
});

it('is not held up by a loop among states that are out of reach', async () => {
  expect(await check('case n = 6 & go : 7; TRUE : n; esac')).toMatchObject({ verdict: 'holds', certified: true });
});
