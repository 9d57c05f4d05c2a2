import { spansJson } from '@tensekit/format-spans';
import { createChecker, createRun } from '@tensekit/kernel';
import { hs } from '@tensekit/logic-hs';
import { spanSemantics } from '@tensekit/semantics-spans';
import { SpanJudge } from '@tensekit/span-truth';
import { SPAN_RELATIONS } from '@tensekit/spans';
import fc from 'fast-check';
import { spanSweep } from '../src';

const SEED = Number(process.env.TENSEKIT_SEED ?? 1);
const RUNS = Number(process.env.TENSEKIT_RUNS ?? 1);

const checkerWith = (smallTrace) =>
  createChecker({ plugins: [spansJson(), hs(), spanSemantics(), spanSweep({ smallTrace })] });
const [sweeping, visiting] = [checkerWith(0), checkerWith(Infinity)];

const pick = (...choices) => fc.constantFrom(...choices);
const text = (parts, ...holes) =>
  fc.tuple(...holes).map((values) => parts.reduce((all, part, index) => all + values[index - 1] + part));

/** Few different times, so that many coincide. Some scales need BigInt. */
const inputs = fc
  .tuple(
    pick(
      (t) => t,
      (t) => t,
      (t) => t / 2,
      (t) => `${t}/3`,
      (t) => (t < 4 ? t : String(10n ** 17n + BigInt(t))),
    ),
    fc.array(
      fc.record({
        trace: pick('a', 'a', 'a', 'b'),
        parent: fc.nat(9),
        name: pick('p', 'q'),
        start: fc.nat(6),
        length: fc.nat(4),
        fields: fc.record({
          user: pick('ann', 'bob', undefined),
          peer: pick('ann', 'bob', 'cy'),
          size: pick(0, 1, 2, -3, 0.5, '9007199254740993', 'big', undefined),
        }),
      }),
      { minLength: 1, maxLength: 12, size: 'max' },
    ),
  )
  .map(([time, spans]) => ({
    kind: 'spans',
    spans: spans.map(({ parent, start, length, ...span }, id) => ({
      ...span,
      id,
      parent,
      start: time(start),
      end: time(start + length),
    })),
  }));

const relation = fc.oneof(
  { weight: 5, arbitrary: pick(...SPAN_RELATIONS).map((name) => [name, '']) },
  { weight: 2, arbitrary: pick('parent', 'child', 'descendant', 'ancestor').map((name) => [name, '']) },
  { weight: 1, arbitrary: fc.tuple(pick('after', 'before'), pick('[0,0]', '[0,2]', '(0,3)', '[1/3,inf)', '(1,2.5]')) },
);
const diamond = relation.map(([name, bound]) => `<${name}>${bound}`);
const modality = fc.oneof(
  diamond,
  relation.map(([name, bound]) => `[${name}]${bound}`),
  pick('<B>^2', '[A]^3'),
);
const comparison = pick('=', '!=', '<', '>=');

function formulas(depth, variables) {
  const plain = pick(
    'p',
    'q',
    'true',
    'user = ann',
    'size > 0',
    'duration >= 2',
    'defined(user)',
    'start + 1 < end',
    'end = 4',
    '{p | size * 2 = 1}',
  );
  const reading = variables.flatMap((x) => [
    ...[
      `user = ${x}.user`,
      `user = ${x}.user`,
      `${x}.user != user`,
      `peer = ${x}.user`,
      `name != ${x}.name`,
      `start = ${x}.end`,
    ],
    ...[`duration = ${x}.duration`, `${x}.size > 0`, `parent = ${x}.id`, `end <= ${x}.end + 1`],
  ]);
  const atom = reading.length ? fc.oneof(plain, pick(...reading), pick(...reading)) : plain;
  if (!depth) return fc.oneof(atom, text`(${atom} ${pick('&', '|', '->', '<->')} ${atom})`);
  const inner = formulas(depth - 1, variables);
  const fresh = variables.length ? 'y' : 'x';
  const value = pick(
    'size',
    'duration',
    'end',
    'size / 3 + start',
    'user',
    'count<child>(p)',
    ...variables.map((x) => `end - ${x}.end`),
  );
  return fc.oneof(
    text`(${inner} ${pick('&', '|', '->')} ${inner})`,
    text`!${inner}`,
    text`${modality} (${inner})`,
    text`${modality} (${inner})`,
    text`(let ${pick(fresh)}. ${modality} (${formulas(depth - 1, [...new Set([...variables, fresh])])}))`,
    text`(count${diamond}(${inner}) ${comparison} ${pick(0, 1, 2)})`,
    text`(${pick('sum', 'min', 'max', 'avg', 'distinct')}${diamond}(${value} where ${inner}) ${comparison} ${pick(1, 2, 'duration', 'end', 'size')})`,
  );
}

const KINDS = {
  'any formulas': formulas(3, []),
  'one operator under a binder': text`let x. ${formulas(1, ['x'])}`,
  'operators above the bound span': text`let x. ${pick('<parent>', '[parent] <parent>')} ${formulas(1, ['x'])}`,
  'chains that keep a key': text`let x. ${modality} (user = x.user ${pick('&', '->')} ${formulas(1, ['x'])})`,
};

test.each(Object.keys(KINDS))(
  'the sweeps and the visits find the spans that the definition does, on %s',
  async (kind) => {
    let failing = 0;
    const property = fc.asyncProperty(inputs, KINDS[kind], async (input, formula) => {
      const [{ question, result }] = (await sweeping.checkAll({ input, properties: [formula] })).findings;
      const judge = new SpanJudge(question.model, createRun());
      const rows = input.spans.flatMap((_, span) => (judge.holds(question.formula, { span }) ? [] : span + 1));
      expect(result.violations?.rows ?? result).toEqual(rows);
      expect(visiting.checkSync({ input, formula }).violations.rows).toEqual(rows);
      failing += Number(rows.length > 0 && rows.length < input.spans.length);
    });
    await fc.assert(property, { seed: SEED, numRuns: 100 * RUNS });
    expect(failing).toBeGreaterThan(20);
  },
);

/** The ticks that a check of one trace takes. */
async function stepsOf(formula, length) {
  const spans = Array.from({ length }, (_, id) => ({
    id,
    parent: id % 2 ? 0 : id - 2,
    name: 'p',
    start: id,
    end: id + length / 2,
    fields: { user: `u${id}` },
  }));
  const { findings } = await sweeping.checkAll({ input: { kind: 'spans', spans }, properties: [formula] });
  let steps = 0;
  const run = Object.assign(Object.create(createRun()), { tick: (more = 1) => (steps += more) });
  const work = spanSweep().procedures[0].decide(findings[0].question, run, { print: () => '' });
  while (!work.next().done);
  return steps;
}

test.each([
  '[concurrent] p & [O] p & [ancestor] p & [descendant] p',
  'sum<concurrent>(duration) >= 0 & distinct<descendant>(user) >= 0 & distinct<ancestor>(user) >= 0',
  'let x. [concurrent] user != x.user',
  'let x. [parent] count<child>(user = x.user) = 1',
  'let x. [any] (name = x.name -> [before] (p & name = x.name))',
])('%s takes few steps for each span of a large trace', async (formula) => {
  expect(await stepsOf(formula, 2000)).toBeLessThan(2000 * 40);
});
