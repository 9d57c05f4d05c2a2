import { createRun } from '@tensekit/kernel';
import { ctlStarOperators } from '@tensekit/logic-ctl-star';
import { ltlOperators } from '@tensekit/logic-ltl';
import { isInputError, parse } from '@tensekit/syntax';
import { seeded } from '@tensekit/testing';
import fc from 'fast-check';
import { read } from './read';

const formula = (text: string) => parse(text, [...new Set([...ltlOperators, ...ctlStarOperators])]).formula;
const main = (body: string) => read(`MODULE main ${body}`);
const many = (count: number, item: (i: number) => string, separator = ' ') =>
  Array.from({ length: count }, (_, i) => item(i)).join(separator);

describe('expressions', () => {
  it.each([
    '-7 / 2 = -3 & -7 mod 2 = -1 & 7 mod -2 = 1',
    '2 + 3 * 4 - 5 - 1 = 8',
    'FALSE -> FALSE -> FALSE',
    'TRUE | FALSE & FALSE',
    '!(TRUE | TRUE xor TRUE)',
    '(FALSE ? 1 : TRUE ? 2 : 3) = 2',
    'abs(-x) = 2 & max(x, 5) = 5 & count(x = 2, TRUE, FALSE) = 2 & toint(bool(x)) = 1',
    'x in 1 union 2 & {1, x} in 0..2 & 0..2 in {0, 1, x} & !(0..3 in {0, 1, x})',
    'table[1][x - 1] = 4 & table[x - 2] = [1, 2] & table[0] != table[1]',
    'READ(WRITE(table[0], x - 1, 9), 1) = 9',
    'uwconst(5, 4) = 0b_0101 & swconst(-2, 3) = 0so3_6 & 0h_f_f = 0ud8_255',
    '1 / (x - 2) = 1 | x = 2',
    'x = 2->x > 1',
  ])('%s', async (text) => {
    const { initial } = await main(
      `VAR x : 0..3; ok : boolean; DEFINE table := [[1, 2], [3, 4]]; INIT x = 2 ASSIGN ok := ${text};`,
    );
    expect(initial()).toEqual([{ x: 2, ok: true }]);
  });
});

describe('modules', () => {
  it('passes parameters by reference, and takes a bound from a later instance', async () => {
    const { states } = await main(`VAR n : 0..limits.top; limits : config; up : step(n, self);
      MODULE config DEFINE top := 2;
      MODULE step(v, owner) ASSIGN init(v) := 0; next(v) := v < owner.limits.top ? v + 1 : 0;`);
    expect(states()).toEqual([{ n: 0 }, { n: 1 }, { n: 2 }]);
  });

  it('has arrays of modules, variable indices, and definitions put into other instances', async () => {
    const { states } = await main(`VAR cells : array 1..2 of cell; i : 1..2; seen : 0..9;
      DEFINE cells[1].start := 3; cells[2].start := 8; ASSIGN seen := cells[i].v;
      MODULE cell ISA base MODULE base FROZENVAR v : 0..9; INIT v = start`);
    expect(states().map(({ i, seen }) => [i, seen])).toEqual([
      [1, 3],
      [2, 8],
    ]);
  });

  it('assigns whole arrays, and reads names as flattened files spell them', async () => {
    const { states } = await main(`VAR a[0] : boolean; a[1] : boolean; p.b : array 0..1 of boolean;
      INIT a[0] & !a[1] ASSIGN p.b[0] := a[1]; p.b[1] := a[0]; next(a) := p.b;`);
    expect(states().map((state) => Object.values(state).map(Number).join(''))).toEqual(['1001', '0110']);
  });

  it('runs one process in each step, whatever the order in which each assigns', async () => {
    const { model, run, steps, values, inputs } =
      await main(`VAR x : 0..2; y : 0..2; p : process set(x, y, 1); q : process set(y, x, 2);
      INIT x = 0 & y = 0
      MODULE set(a, b, v) ASSIGN next(a) := v; next(b) := next(a); FAIRNESS running`);
    const found = steps(model.initial(run)[0]);
    expect(found.map(({ action, target }) => [inputs(action).process, values(target).y])).toEqual([
      ['main', 0],
      ['p', 1],
      ['q', 2],
    ]);
    expect(found.map(({ action }) => model.justice[1].test(0, action))).toEqual([false, false, true]);
  });

  it('tests a given state or step without a search', async () => {
    const { model, states, values } = await main(
      'VAR x : 0..2; ASSIGN init(x) := 0; next(x) := {0, min(x + 1, 2)}; TRANS next(x) != x',
    );
    const all = [...states().keys()];
    expect(all.filter((state) => model.isInitial?.(state))).toEqual([0]);
    const targets = (from: number) => all.filter((to) => model.hasStep?.(from, 0, to)).map((to) => values(to).x);
    expect(all.map(targets)).toEqual([[1], [0, 2], [0]]);
  });

  it('lets an instance share its name with a constant', async () => {
    const { states } = await main(
      'VAR turn : {p, q}; p : user(turn, p); MODULE user(t, me) DEFINE mine := t = me; INVAR mine',
    );
    expect(states()).toEqual([{ turn: 'p' }]);
  });
});

describe('solving without trying every vector', () => {
  const size = async (body: string) => (await read(`MODULE main ${body}`, { timeout: 20 })).states().length;
  const flags = `VAR ${many(60, (i) => `b${i} : boolean;`)}`;

  it.each([
    [
      'equations',
      'VAR x : word[64]; y : word[64]; INIT y = x + 0ud64_1 & x = 0ud64_0 TRANS next(x) = next(y) & next(y) - y = 0ud64_0',
      2,
    ],
    ['bounds', 'VAR x : 0..2000000000; INIT x > 5 & x < 8 TRANS next(x) >= x & next(x) <= min(x + 1, 9)', 4],
    [
      'implications',
      'VAR x : 0..2000000000; INIT x in {0, 7} TRANS (x < 3 -> next(x) = x + 1) & (x >= 3 -> next(x) = 0)',
      5,
    ],
    ['wide inputs', 'IVAR i : word[40]; VAR x : word[40]; INIT x = 0ud40_0 TRANS i < 0ud40_3 & next(x) = i', 3],
    ['counts', `${flags} INVAR count(${many(60, (i) => `b${i}`, ',')}) = 1`, 60],
    [
      'rules',
      `${flags} INIT ${many(60, (i) => `!b${i}`, '&')} TRANS ${many(9, (r) => `(${many(60, (i) => `next(b${i}) = ${i === r ? '!' : ''}b${i}`, '&')})`, '|')}`,
      512,
    ],
  ])('%s', async (_, body, states) => {
    expect(await size(body)).toBe(states);
  });

  it('gives up at once on free variables with too many values', async () => {
    await expect(size(flags)).rejects.toThrow(/"b0", .* and 55 more can take more than 16,777,216 values at the start/);
  });
});

describe('specifications', () => {
  const specs = async (text: string) =>
    (await main(`VAR a : boolean; b : boolean; x : 0..3; ${text}`)).model.properties ?? [];

  it.each([
    ['LTLSPEC G x = 1 -> a U b U a & b', 'G {x = 1} -> ((a U b) U a) & b'],
    ['LTLSPEC !F (a & !b) xor a V b', '!(!F {a & !b} <-> a R b)'],
    ['LTLSPEC G[1,2] a', 'X (a & X a)'],
    ['LTLSPEC F[1,+oo) a', 'X F a'],
    ['LTLSPEC H[0,1] a & O[1,2] b', 'a & Z a & Y (b | Y b)'],
    ['SPEC E[a & b U x > 1]', 'E[{a & b} U {x > 1}]'],
    ['SPEC ABG 0..1 a', 'a & AX a'],
    ['SPEC A[a BU 1..2 b]', 'a & AX (b | a & AX b)'],
    ['INVARSPEC next(x) >= x -- rises\n | a', 'G {next(x) >= x | a}'],
  ])('%s', async (text, meaning) => {
    expect((await specs(text))[0].formula).toBe(formula(meaning));
  });

  it('names them, and spells their atoms as from main', async () => {
    const found = await specs(
      'c : cell(x); SPEC NAME own := AF on IN c; MODULE cell(n) VAR on : boolean; SPEC AG (on | n = 1)',
    );
    expect(found.map(({ name, text }) => `${name}: ${text}`)).toEqual(['ctl_1: AG (c.on | x = 1)', 'own: AF c.on']);
  });
});

describe('formulas from outside the file', () => {
  const text =
    'VAR mode : {idle, busy}; other : {off}; w : word[4]; c : cell; INIT w = 0ud4_9 & mode = idle & c.ready MODULE cell VAR ready : boolean;';

  it.each([
    ['mode = idle & w > 8 & c.ready = true & {w[0:0] = 0b_1}', true],
    ['mode = "busy" | !c.ready', false],
  ])('%s is %s', async (source, holds) => {
    const { model, run } = await main(text);
    expect(model.predicate(formula(source)).test(model.initial(run)[0])).toBe(holds);
  });

  it.each([
    ['G ready', /no "ready".*"c.ready"/],
    ['G c.redy', /"c" has no "redy".*"ready"/],
    ['F mode = bsy', /no "bsy".*"busy"/],
    ['F mode = off', /"off" is not a value of "mode"/],
    ['F mode', /expected a boolean/],
    ['F w = 16', /16 is not a value of "w"/],
  ])('refuses %s', async (source, message) => {
    const { model } = await main(text);
    expect(() => model.inspect(formula(source), createRun())).toThrow(message);
  });

  it('names a state by a condition that only it meets', async () => {
    const { model, values } = await main('VAR a : boolean; b : boolean;');
    expect(values(model.stateNamed?.('a & !b') ?? -1)).toEqual({ a: true, b: false });
    expect(model.stateNamed?.('a & !a')).toBeUndefined();
    expect(() => model.stateNamed?.('a')).toThrow(/2 states meet "a".*"b"/);
  });
});

describe('slicing', () => {
  const kept = async (body: string) => {
    const { model, run } = await main(`VAR a : boolean; n : 0..3; ${body}`);
    const slice = model.slice?.(formula('G a'), 'ltl')?.model ?? model;
    return Object.keys(slice.describeState(slice.initial(run)[0]));
  };

  it.each([
    ['ASSIGN next(n) := n < 3 & a ? n + 1 : 0;', ['a']],
    ['ASSIGN next(a) := n = 1;', ['a', 'n']],
    ['ASSIGN next(n) := n + 1;', ['a', 'n']],
    ['TRANS next(n) > n', ['a', 'n']],
    ['FAIRNESS n = 1', ['a', 'n']],
  ])('%s keeps %j', async (body, variables) => {
    expect(await kept(body)).toEqual(variables);
  });
});

describe('bad input', () => {
  it.each([
    ['VAR x : boolean\nASSIGN', /1:28: expected ";"/],
    ['VAR x : bolean;', /no module or type "bolean".*"boolean"/],
    ['VAR x : integer;', /infinitely many/],
    ['VAR x : boolean; ASIGN init(x) := TRUE;', /did you mean ASSIGN/],
    ['VAR x : boolean; ASSIGN init(x) := 0;', /0 and 1 are not booleans/],
    ['VAR x : 0..3; ASSIGN next(x) := x-1;', /write x - 1/],
    ['VAR x : 0..3; TRANS next(x) = {1, 2}', /membership with "in"/],
    ['VAR x : 3..0;', /range 3..0 is empty/],
    ['VAR x : boolean; x : 0..1;', /declared twice/],
    ['VAR x : {on}; on : boolean; INIT on', /both a symbolic constant and a variable/],
    ['DEFINE a := !b; b := a;', /in terms of itself/],
    ['VAR x : boolean; y : boolean; ASSIGN next(x) := next(y); y := !x;', /next\(x\) → y → next\(x\)/],
    ['VAR x : boolean; ASSIGN x := TRUE; init(x) := TRUE;', /assigned twice/],
    ['FROZENVAR x : boolean; ASSIGN next(x) := x;', /frozen/],
    ['VAR x : boolean; DEFINE d := next(x); TRANS next(d)', /next\(\) cannot use next\(x\)/],
    ['IVAR i : boolean; SPEC AG i', /CTL specification cannot use the input "i"/],
    ['VAR x : boolean; SPEC G x', /belongs in an LTLSPEC/],
    ['VAR m : loop; MODULE loop VAR m : loop;', /contains itself/],
    ['VAR m : one(1, 2); MODULE one(a)', /gets 2/],
    ['VAR w : word[4]; INIT w = 0ud4_16', /does not fit/],
    ['/-- open', /never closed/],
    [`INIT ${'('.repeat(5000)}`, /nesting is beyond the limit of 1,000/],
    [
      `VAR x : boolean; y : boolean; DEFINE d0 := y; ${many(5000, (i) => `d${i + 1} := x xor d${i};`)}`,
      /through definitions/,
    ],
    ['VAR a : array 0..999 of array 0..999 of boolean;', /beyond the limit of 50,000/],
    ['SPEC EBF 0..100000 TRUE', /bound is beyond/],
  ])('is refused (%#)', async (body, message) => {
    await expect(main(body)).rejects.toThrow(message);
  });

  it.each([
    ['next(x) := x + 1;', 'next(x) would be 3, which is outside 0..2', 2],
    ['next(x) := case x = 0 : 1; esac;', 'no branch of this case is true', 1],
    ['next(x) := x = 0 ? 2 : [0, 1][x];', "this index is outside the array's range 0..1", 1],
    ['next(x) := min(2, 1 / (1 - x));', 'division by zero', 1],
  ])('shows the path to the error in %s', async (assignment, message, step) => {
    const { states } = await main(`VAR x : 0..2; ASSIGN init(x) := 0; ${assignment}`);
    const error = await Promise.resolve()
      .then(states)
      .catch((thrown: unknown) => thrown);
    expect(isInputError(error) && error.diagnostics[0]).toMatchObject({
      message,
      details: { 1: '  0: x = 0', length: step + 2 },
    });
  });

  it('takes what is wide or deep within the limits', async () => {
    const { initial } = await main(`VAR x : 0..1; y : 0..1;
      DEFINE sum := ${many(10_000, () => 'x', '+')}; deep := ${'(y + '.repeat(450)}0${')'.repeat(450)};
      INIT ${many(10_000, (i) => `x + ${i} > ${i}`, '&')} & sum = 10000 & ${'!'.repeat(900)}(y = 0) & deep = 0`);
    expect(initial()).toEqual([{ x: 1, y: 0 }]);
  });

  it('gives a model or a diagnostic for any damage', async () => {
    const tokens =
      `MODULE main IVAR i : boolean ; VAR a : array 0 .. 1 of { u , 2 } ; w : word [ 2 ] ; p : process m ( a [ 0 ] , self ) ;
      DEFINE d := [ 1 , 2 ] ; ASSIGN next ( w ) := case i : w << 1 ; TRUE : w [ 0 : 0 ] :: 0b_1 ; esac ;
      TRANS next ( a [ 1 ] ) in { u , d [ toint ( i ) ] } LTLSPEC G [ 0 , 1 ] p . running
      MODULE m ( x , o ) ASSIGN next ( x ) := x union u ; SPEC E [ x = u BU 0 .. 1 x = 2 ]`.split(/\s+/);
    const edits = fc.array(fc.tuple(fc.noBias(fc.nat(tokens.length - 1)), fc.constantFrom('', ...tokens)), {
      maxLength: 2,
    });
    await fc.assert(
      fc.asyncProperty(edits, async (changes) => {
        const text = tokens.map((token, at) => changes.find(([place]) => place === at)?.[1] ?? token).join(' ');
        await read(text)
          .then(({ states }) => states())
          .catch((error) => {
            if (!isInputError(error) || !changes.length) throw error;
          });
      }),
      seeded(Number(process.env.SMV_RUNS ?? 400)),
    );
  });
});
