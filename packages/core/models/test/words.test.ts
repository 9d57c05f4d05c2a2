import { createRun } from '@tensekit/kernel';
import { ltlOperators } from '@tensekit/logic-ltl';
import { mtlOperators } from '@tensekit/logic-mtl';
import {
  atomConstraints,
  breachedPart,
  compareValues,
  createSignal,
  createWord,
  formatTime,
  inInputUnit,
  judgeWord,
  packed,
  realiseAtoms,
  unpacked,
  timeAt,
  type JudgeHooks,
  type Word,
} from '@tensekit/models';
import { atomsOf, evaluateConnective, isAtom, parse, parseRational, rational, type Formula } from '@tensekit/syntax';
import { seeded } from '@tensekit/testing';
import fc from 'fast-check';
import { present } from '../../../io/logs/test/helpers';

const formulaOf = (text: string) => parse(text, mtlOperators).formula;
const exact = (text: string) => present(parseRational(text));
const timed = (...times: string[]) => times.map((time) => ({ labels: [], time: exact(time) }));

function warningsOf(act: (run: ReturnType<typeof createRun>) => unknown) {
  const warnings: string[] = [];
  act(
    createRun({
      publish: (event) =>
        event.type === 'warning' && warnings.push(`${event.diagnostic.code} ${event.diagnostic.hint ?? ''}`),
    }),
  );
  return warnings;
}

describe('times', () => {
  test('stay exact beyond doubles', () => {
    const { times } = createWord({ events: timed('1/3', '1700000000.000000001') });
    expect(timeAt(present(times), 1)).toEqual(exact('1700000000.000000001'));
  });

  test('convert units and show dates', () => {
    const milliseconds = { unitSeconds: rational(1, 1000), calendar: false };
    expect(inInputUnit({ value: rational(2), unit: 'm' }, milliseconds)).toEqual(rational(120_000));
    expect(formatTime(exact('-0.25'), { unitSeconds: rational(1), calendar: true })).toBe('1969-12-31T23:59:59.75Z');
  });

  test.each([
    [{ events: timed('2', '1') }, 'time goes back at event 2'],
    [{ events: [...timed('2'), { labels: [] }] }, 'event 2 has no time'],
    [{ events: timed('0', '3'), loop: { start: 0, period: rational(2) } }, 'sends time backwards'],
    [{ events: timed('0'), loop: { start: 0, period: rational(0) } }, 'above zero'],
    [{ events: timed('0'), loop: { start: 1, period: rational(1) } }, 'from 0 to 0'],
    [{ events: [] }, 'at least one event'],
  ])('a faulty word is refused (%#)', (listing, message) => expect(() => createWord(listing)).toThrow(message));

  test.each([
    [false, false, 'overlaps'],
    [true, true, 'leaves a gap'],
  ])('segments must join (%#)', (toOpen, fromOpen, message) => {
    const segments = [
      { from: rational(0), fromOpen: false, to: rational(1), toOpen, labels: [] },
      { from: rational(1), fromOpen, to: rational(2), toOpen: false, labels: [] },
    ];
    expect(() => createSignal({ segments })).toThrow(message);
  });
});

describe('values', () => {
  test.each([
    ['9007199254740993', '=', '9007199254740992', false],
    ['9007199254740993', '>', '9007199254740992', true],
    ['10', '>', '9', true],
    ['1.0', '=', '1', false],
    ['1.0', '<=', '1', true],
    ['b', '>', 'a', true],
    ['NA', '>', '3', false],
    ['0x10', '>', '3', false],
  ] as const)('%s %s %s is %s', (a, relation, b, expected) => expect(compareValues(a, relation, b)).toBe(expected));

  const word = createWord({
    events: ['5.0', '', 'idle', '007'].map((x) => ({ labels: ['ready'], fields: { x, y: 'idle' } })),
  });

  test.each([
    ['x = 5', '1000'],
    ['x = "5"', '0000'],
    ['x != 5', '0011'],
    ['x = 007', '0001'],
    ['x > 6', '0001'],
    ['x = y', '0010'],
    ['x != y', '1001'],
    ['x = idle', '0010'],
    ['defined(x)', '1011'],
    ['{ready & !(x = 5)}', '0111'],
  ])('the truth of %s', (text, truth) => expect(word.truth(formulaOf(text)).join('')).toBe(truth));

  test('names are checked', () => {
    const inspect = (text: string) => warningsOf((run) => word.inspect(formulaOf(text), run));
    expect(inspect('F raedy')).toEqual(['unknown-atom did you mean "ready"?']);
    expect(inspect('x = idel')).toEqual(['unknown-value did you mean "idle"?']);
    expect(() => inspect('user = 1')).toThrow('no column "user"');
    expect(() => inspect('y = v.y')).toThrow('"v" is not bound');
    expect(() => inspect('F[0,1] ready')).toThrow('needs times');
  });
});

describe('judgeWord', () => {
  const word = createWord({
    events: ['0', '1', '1', '2.5', '4'].map((time) => ({ labels: ['p'], time: exact(time) })),
  });
  const judge = (text: string, hooks?: JudgeHooks, run = createRun(), model: Word = word) =>
    judgeWord(
      { formula: formulaOf(text), model, logic: 'mtl', semantics: 'pointwise', options: {} },
      run,
      (w, f) => w.truth(f),
      hooks,
    );

  test.each([
    ['G !p', [1, 2, 3, 4, 5]],
    ['G+ !p', [2, 3, 4, 5]],
    ['G[1,2.5] !p', [2, 3, 4]],
    ['G(1,4) !p', [4]],
    ['G(0.9,2.49] !p', [2, 3]],
    ['G[5,inf) !p', []],
  ])('%s fails at rows %j', (text, rows) => expect(judge(text).violations?.rows).toEqual(rows));

  test('counts all rows, lists a hundred, and notes open obligations', () => {
    const long = createWord({ events: Array.from({ length: 150 }, () => ({ labels: [] })) });
    const { violations, notes, evidence } = judge(
      'G p',
      { openAtEnd: () => (event) => event >= 148 },
      createRun(),
      long,
    );
    expect([violations?.count, violations?.rows.length, evidence]).toEqual([150, 100, { kind: 'breach', event: 0 }]);
    expect(notes).toEqual(['2 of the 150 violations are only obligations still open at the end of the log']);
  });

  test('traces the failure of a conjunction to a part and its rows', () => {
    const text = 'G p & (F p & G[1,2] !p)';
    const { notes, evidence } = judge(text, { tracesConjuncts: true, holdsAtStart: () => false });
    expect(notes).toEqual(['part 3 of the conjunction fails at rows 2, 3']);
    expect(evidence).toMatchObject({ event: 1 });
    expect(breachedPart(formulaOf(text), present(evidence))).toBe(formulaOf('G[1,2] !p'));
    const weaker = formulaOf('G p | G[1,2] !p');
    expect(breachedPart(weaker, present(evidence))).toBe(weaker);
  });

  test('finds the same rows in bits as in bytes', () => {
    const property = fc.property(fc.array(fc.boolean(), { minLength: 1, maxLength: 99, size: 'max' }), (values) => {
      const model = createWord({ events: values.map((holds) => ({ labels: holds ? ['p'] : [] })) });
      const question = { formula: formulaOf('G !p'), model, logic: 'ltl', semantics: 'finite', options: {} };
      const { violations } = judgeWord(question, createRun(), (w, f) => packed(w.truth(f)));
      expect(violations?.rows).toEqual(values.flatMap((holds, event) => (holds ? event + 1 : [])));
      expect(unpacked(packed(Uint8Array.from(values, Number)), values.length).join()).toBe(values.map(Number).join());
    });
    fc.assert(property, seeded(100));
  });

  test('warns only if the trigger never occurs', () => {
    expect(warningsOf((run) => judge('G (q -> p)', {}, run))).toEqual(['never-triggered ']);
    expect(warningsOf((run) => judge('G (p -> p)', {}, run))).toEqual([]);
  });
});

describe('realiseAtoms', () => {
  const constants = fc.constantFrom('1', '2', '2.0', '2.5', '"2"', 'idle', '"a"');
  const comparison = fc
    .tuple(fc.constantFrom('x', 'y'), fc.constantFrom('=', '!=', '<', '>='), constants)
    .map((parts) => parts.join(' '));
  const atom = fc.oneof(comparison, fc.constantFrom('p', 'defined(x)', '{p | q}', '{q & x < 2}'));
  const conjunction = fc
    .array(atom, { minLength: 1, maxLength: 4 })
    .map((atoms) => parse(atoms.join(' & '), ltlOperators).formula);
  const truthAt = (event: { labels: string[] }, formula: Formula) =>
    createWord({ events: [event] }).truth(formula)[0] === 1;

  test('finds an event for every combination that some event has', () => {
    const value = fc.constantFrom('', '0', '1', '1.5', '2', '2.00', '2.2', '3', 'a', 'b', 'idle', 'z', 'A');
    const events = fc.record({ labels: fc.subarray(['p', 'q']), fields: fc.record({ x: value, y: value }) });
    fc.assert(
      fc.property(conjunction, events, (formula, event) => {
        const assignment = new Map(atomsOf(formula).map((part) => [part, truthAt(event, part)]));
        const found = present(realiseAtoms(assignment));
        expect(new Map(atomsOf(formula).map((part) => [part, truthAt(found, part)]))).toEqual(assignment);
      }),
      seeded(300),
    );
  });

  test('succeeds exactly where the constraints hold', () => {
    fc.assert(
      fc.property(conjunction, fc.nat(255), (formula, bits) => {
        const constraints = atomConstraints(formula);
        const atoms = [...new Set([...atomsOf(formula), ...atomsOf(constraints)])];
        const assignment = new Map(atoms.map((part, index) => [part, Boolean((bits >> index) & 1)]));
        const holds = (node: Formula): boolean =>
          isAtom(node) ? present(assignment.get(node)) : evaluateConnective(node, holds);
        expect(realiseAtoms(assignment) !== undefined).toBe(holds(constraints));
      }),
      seeded(300),
    );
  });

  test('gives up on two columns', () =>
    expect(() => atomConstraints(formulaOf('x < y & y < 2'))).toThrow('two columns'));
});
