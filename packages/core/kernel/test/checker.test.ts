import { readPropertyFile } from '@tensekit/syntax';
import { createChecker, definePlugin, ofType, outlineOf, sourceOf } from '../src';
import { checkProcedure, exclusive, toy } from './toy';

const checker = createChecker({ plugins: [toy(), exclusive()] });
const input = ['p'];
const withProcedures = (...procedures) => createChecker({ plugins: [toy(procedures)] });

describe('check', () => {
  test('a result names its method, and its counterexample has been replayed', async () => {
    expect(await checker.check({ id: 7, input, formula: '!p' })).toEqual({
      id: 7,
      verdict: 'fails',
      logic: 'toy',
      semantics: 'plain',
      procedure: 'look',
      witness: { names: ['p'] },
      replayed: true,
    });
    expect(checker.checkSync({ input, formula: 'p' }).verdict).toBe('holds');
  });

  test('a counterexample that the semantics rejects gives unknown', async () => {
    const liar = checkProcedure('liar', { decide: () => ({ verdict: 'fails', evidence: { kind: 'bag' } }) });
    expect(await withProcedures(liar).check({ input, formula: 'p' })).toMatchObject({
      verdict: 'unknown',
      message: expect.stringContaining('rejects the counterexample that liar found'),
    });
  });

  test('errors and warnings about a subformula point at it', async () => {
    const result = await checker.check({ input, formula: 'q | illegal' });
    expect(result).toMatchObject({ verdict: 'error', message: 'formula:1:5: not this one' });
    expect(result.warnings).toEqual([
      { code: 'absent', message: 'no q', location: expect.objectContaining({ column: 1 }) },
    ]);
  });

  test('an explanation keeps only the operands that decide', async () => {
    const { explanation, timeline } = await checker.check({ input, formula: 'p & (q | !p)', explain: true });
    const outline = ({ formula, holds, because }) => [formula, holds, ...because.map(outline)];
    expect(outline(explanation)).toEqual([
      'p & (q | !p)',
      false,
      ['q | !p', false, ['q', false], ['!p', false, ['p', true]]],
    ]);
    expect(timeline.rows).toContainEqual({ formula: 'p', values: [true] });
  });

  test('checkAll reports the faults of all properties before it checks any', async () => {
    const properties = readPropertyFile({ name: 'a.tense', text: 'a: p &\nb: p\nc [plane]: p' });
    await expect(checker.checkAll({ input, properties })).rejects.toThrow(
      /a.tense:1:7.*\n.*a.tense:3.*did you mean "plain"/,
    );
  });

  test.each([
    ['x.bag', 'p', {}, 'holds'],
    ['x', 'bag p', {}, 'holds'],
    ['x.txt', 'p', { format: 'bag' }, 'holds'],
    ['x.txt', 'p', {}, 'error'],
    ['x.bag', '', {}, 'error'],
  ])('the file %s with %j and %j gives %s', async (name, text, options, verdict) => {
    expect((await checker.check({ input: sourceOf(name, text), formula: 'p', ...options })).verdict).toBe(verdict);
  });
});

describe('the planner', () => {
  const cheap = checkProcedure('cheap', {
    assess: ({ formula }) => (formula.op === 'atom' ? { cost: 1 } : { reason: 'atoms only' }),
  });
  const shy = checkProcedure('shy', { assess: () => ({ cost: Infinity }) });
  const planned = (job) => withProcedures(shy, checkProcedure('general'), cheap).check({ input, ...job });

  test('takes the cheapest offer, or the named procedure', async () => {
    expect((await planned({ formula: 'p' })).procedure).toBe('cheap');
    expect((await planned({ formula: '!p' })).procedure).toBe('general');
    expect((await planned({ formula: 'p', procedure: 'shy' })).procedure).toBe('shy');
  });

  test('says why none applies', async () => {
    expect((await planned({ formula: '!p', procedure: 'cheap' })).message).toContain('cheap: atoms only');
    expect((await planned({ formula: 'p', procedure: 'chepa' })).message).toContain('did you mean "cheap"');
    expect((await withProcedures(cheap).check({ input, formula: '!p' })).message).toMatch(
      /no installed procedure.*atoms only/,
    );
  });

  test('lets a logic borrow procedures through a translation', async () => {
    const borrowed = { logic: 'exclusive', route: ['drop-xor'] };
    expect(await checker.check({ input, formula: 'p xor q' })).toMatchObject({
      ...borrowed,
      verdict: 'holds',
      procedure: 'look',
    });
    expect(await checker.sat({ formula: 'p xor p' })).toMatchObject({ ...borrowed, verdict: 'unsat' });
  });

  test("refuses another logic's operator where the logic is named", async () => {
    expect((await checker.check({ input, formula: 'p xor q', logic: 'toy' })).message).toBe(
      'formula:1:3: the logic toy has no xor; it is in exclusive',
    );
  });
});

describe('sat, equiv and translate', () => {
  test('a conflict has no requirement to spare', async () => {
    const formulas = readPropertyFile({ name: 'a', text: 'a: p\nb: r | q\nc: p -> q\nd: !q\ne: !s' });
    expect(await checker.sat({ formulas })).toMatchObject({ verdict: 'unsat', conflict: ['a', 'c', 'd'] });
  });

  test('equiv looks in both directions', async () => {
    expect((await checker.equiv({ formulas: ['p xor q', '!(p <-> q)'] })).verdict).toBe('holds');
    expect(await checker.equiv({ formulas: ['p & q', 'p'] })).toMatchObject({
      verdict: 'fails',
      witness: { names: ['p'] },
    });
    expect((await checker.equiv({ formulas: ['p'] })).verdict).toBe('error');
  });

  test('translate gives the text, stops at the size budget, and cites a gap', async () => {
    expect(await checker.translate({ formula: 'p xor q', to: 'toy' })).toMatchObject({
      formula: '!(p <-> q)',
      logic: 'toy',
    });
    expect(await checker.translate({ formula: 'p xor q', to: 'toy', maxFormulaSize: 3 })).toMatchObject({
      verdict: 'unknown',
      message: expect.stringContaining('reached 4 nodes'),
    });
    expect((await checker.translate({ formula: 'p', to: 'exclusive' })).message).toContain('Nobody has written it');
  });
});

describe('budgets', () => {
  const endless = (step) =>
    checkProcedure('endless', {
      *decide(_question, run) {
        for (let count = 0; ; count++) {
          step(run, count);
          yield;
        }
      },
    });
  const recurse = () => recurse() + 1;

  test.each([
    [{ timeout: '20ms' }, (run) => run.tick(100), '--timeout'],
    [{ maxStates: 10 }, (run, count) => run.countStates(count), '--max-states'],
    [{ maxMemory: '1G' }, (run) => run.reserve(2 ** 31), '--max-memory'],
    [{}, recurse, 'limit of the JavaScript engine'],
  ])('%j ends in unknown', async (options, step, cause) => {
    const result = await withProcedures(endless(step)).check({ input, formula: 'p', ...options });
    expect(result).toMatchObject({ verdict: 'unknown', procedure: 'endless', message: expect.stringContaining(cause) });
  });

  test('unsubscribing stops a run', async () => {
    const spinning = withProcedures(endless((run) => run.tick(100)));
    const ended = new Promise((resolve) => spinning.events.pipe(ofType('result')).subscribe(resolve));
    const subscription = spinning.run({ task: 'check', input, formula: 'p' }).subscribe();
    setTimeout(() => subscription.unsubscribe());
    expect(await ended).toMatchObject({ result: { verdict: 'unknown', message: 'cancelled' } });
  });

  test('a bad budget is an error that names the flag', async () => {
    expect((await checker.check({ input, formula: 'p', timeout: 'soon' })).message).toContain(
      '--timeout takes a duration',
    );
  });
});

describe('plugins', () => {
  test('a lazy plugin is loaded when it is first needed, and once', async () => {
    const plugin = definePlugin({ name: 'late', procedures: [checkProcedure('late')] });
    const load = jest.fn(async () => plugin);
    const lazy = createChecker({ plugins: [toy([]), { name: 'late', outline: outlineOf(plugin), load }] });
    await lazy.sat({ formula: 'p' });
    expect(lazy.installed('procedures').map(({ id }) => id)).toEqual(['try-all', 'late']);
    expect(load).not.toHaveBeenCalled();
    await lazy.check({ input, formula: 'p' });
    expect((await lazy.check({ input, formula: 'p' })).procedure).toBe('late');
    expect(load).toHaveBeenCalledTimes(1);
  });

  test('checkers share nothing', () => {
    expect(createChecker({ plugins: [] }).installed('logics')).toEqual([]);
  });

  test('a clash, a wrong version and a fault each name the plugin', async () => {
    const rival = definePlugin({ name: 'rival', procedures: [checkProcedure('look')] });
    expect(() => createChecker({ plugins: [toy(), rival] })).toThrow(
      'rival adds the procedure "look", which the plugin toy adds',
    );
    expect(() => createChecker({ plugins: [{ ...rival, api: 0 }] })).toThrow('rival was written for version 0');
    const faulty = withProcedures(checkProcedure('faulty', { decide: () => null.verdict }));
    expect((await faulty.check({ input, formula: 'p' })).message).toContain('the plugin toy failed');
  });

  test('a plugin made with a second copy of the kernel works', async () => {
    let foreign;
    jest.isolateModules(() => (foreign = jest.requireActual('./toy').toy()));
    const mixed = createChecker({ plugins: [foreign] });
    expect((await mixed.check({ input, formula: 'p' })).verdict).toBe('holds');
    expect((await mixed.check({ input, formula: 'illegal' })).message).toBe('formula:1:1: not this one');
  });
});
