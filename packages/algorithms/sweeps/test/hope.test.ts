import { seeded, words, type WordJson } from '@tensekit/testing';
import fc from 'fast-check';
import { checker, mtlFormulas, tptlFormulas, word } from './support';

function continued(input: WordJson, more: WordJson, delay: number): WordJson {
  const end = Number(input.events[input.events.length - 1].time);
  const events = more.events.map(({ labels, time }) => ({ labels, time: String(end + delay + Number(time)) }));
  return { kind: 'word', events: [...input.events, ...events] };
}

const isOpen = (job: { input: object; formula: string }) =>
  checker.checkSync(job).notes?.some((note) => note.includes('still open')) ?? false;

it.each([false, true])('calls a failure open whenever more events mend it (dense: %s)', (dense) => {
  const timed = words({ timed: true, maxLength: 3 });
  let mended = 0;
  const property = fc.property(
    timed,
    timed,
    fc.oneof(mtlFormulas(dense), tptlFormulas(dense, 4)),
    (input, more, body) => {
      const job = { input, formula: `true & (${body})`, semantics: dense ? 'continuous' : 'pointwise' };
      if (checker.checkSync(job).verdict !== 'fails') return;
      if (checker.checkSync({ ...job, input: continued(input, more, dense ? 0.5 : 0) }).verdict !== 'holds') return;
      mended++;
      expect(isOpen(job)).toBe(true);
    },
  );
  fc.assert(property, seeded(400));
  expect(mended).toBeGreaterThan(5);
});

it.each([
  ['F q', true],
  ['F[0,2] q', true],
  ['F[0,2) q', false],
  ['X X q', true],
  ['!p U q', false],
  ['F G !p & q', false],
  ['let x. F (q & x <= 2)', true],
  ['let x. F (q & x < 2)', false],
  ['!let x. G (x > 1 | !q)', false],
])('%s is open after p at 0 and 2: %s', (formula, open) => {
  const job = { input: word('p@0 p@2'), formula };
  expect([checker.checkSync(job).verdict, isOpen(job)]).toEqual(['fails', open]);
});
