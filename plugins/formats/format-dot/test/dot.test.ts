import { createRun, sourceOf, type Options } from '@tensekit/kernel';
import type { Kripke } from '@tensekit/models';
import { atom, isInputError } from '@tensekit/syntax';
import { kripkes, seeded } from '@tensekit/testing';
import fc from 'fast-check';
import { dot } from '../src';

async function read(text: string, options: Options = {}) {
  const warnings: string[] = [];
  const run = createRun({ publish: (event) => event.type === 'warning' && warnings.push(event.diagnostic.code) });
  const model = (await dot().formats?.[0].read?.(sourceOf('m.dot', text), { options, run })) as Kripke;
  const states = [...Array(model.discovered).keys()];
  const names = (numbers: Iterable<number>) => [...numbers].map((state) => model.describeState(state) as string);
  const next = (state: number) => {
    const { targets, count } = model.successors(state, run);
    return names(targets.subarray(0, count));
  };
  return {
    warnings,
    initial: names(model.initial(run)),
    next: Object.fromEntries(states.map((state) => [model.describeState(state), next(state)])),
    where: (name: string) => names(states.filter((state) => model.predicate(atom(name)).test(state))),
    fairness: model.justice.map((set) => names(states.filter((state) => set.test(state)))),
  };
}

describe('the grammar', () => {
  it.each([
    ['chains', 'a -> b -> c -> a', { a: ['b'], b: ['c'], c: ['a'] }],
    ['subgraphs as ends', 'a -> {b c} -> subgraph s { a }', { a: ['b', 'c'], b: ['a'], c: ['a'] }],
    ['a reopened subgraph', 'subgraph s {a} subgraph s {b} -> a', { a: ['a'], b: ['a'] }],
    ['lists and ports', 'a:n, b:p:sw -> b:e', { a: ['b'], b: ['b'] }],
    ['quotes', '"a" + "b" -> "x\\"y" -> ab; "node" -> "no\\\nde"', { ab: ['x"y'], 'x"y': ['ab'], node: ['node'] }],
    ['numbers', '1->-2.5->1', { 1: ['-2.5'], '-2.5': ['1'] }],
    ['comments', '/* a -> c */ a -> a // a -> b\n# line 3\n', { a: ['a'] }],
    ['directions', 'a -> b [dir=back]; a -> c [dir=both]', { a: ['c'], b: ['a'], c: ['a'] }],
    ['repeated and invisible edges', 'a -> a; a -> a; b -> b; EDGE [style=invis]; a -> b', { a: ['a'], b: ['b'] }],
  ])('has %s', async (_, body, next) => {
    expect((await read(`strict digraph "G" { rankdir=LR; ${body} }`)).next).toEqual(next);
  });

  it('takes the edges of an undirected graph both ways', async () => {
    expect((await read('graph { a -- b }')).next).toEqual({ a: ['b'], b: ['a'] });
  });

  it('applies a default to the nodes that are created after it, in its subgraph', async () => {
    const model = await read('digraph { a; { node [labels=p]; a; b } c; node [labels=q]; a -> b -> c -> d -> a }');
    expect([model.where('p'), model.where('q')]).toEqual([['b'], ['d']]);
  });

  it.each([
    ['digraph { a -> }', /1:16: expected a node/],
    ['digraph { a -- b }', /a digraph has "->"/],
    ['digraph {\n a [label="x] }', /2:11: this quote is never closed/],
    ['digraph { 1a }', /cannot start with a digit/],
    ['digraph { 1.2.3 }', /or hold a dot/],
    ['digraph { a -> a [dir=BACK] }', /1:23: "dir" is one of/],
    ['digraph { a -> a', /the end of the file/],
    ['digraph { }', /has no state/],
    ['digraph { a [initial=maybe] }', /true or false/],
    ['digraph {\n a -> b }', /2:7: the state "b" has no successor/],
    [`digraph ${'{'.repeat(5000)}`, /nested beyond/],
  ])('refuses bad text (%#)', async (text, message) => {
    await expect(read(text)).rejects.toThrow(message);
  });

  it('gives a model or a diagnostic for any damage', async () => {
    const text =
      'digraph G { node [shape=box]; i [shape=point]; i -> a:n -> {b "c d"} -> a [x=<<b>y</b>>]; a [label="a\\n{p}"] }';
    const damaged = fc.tuple(
      fc.nat(text.length),
      fc.nat(6),
      fc.constantFrom('', '"', '<', '{', '}', '->', '[', '=', '\\'),
    );
    await fc.assert(
      fc.asyncProperty(damaged, ([at, cut, added]) =>
        read(text.slice(0, at) + added + text.slice(at + cut)).then(() => true, isInputError),
      ),
      seeded(300),
    );
  });
});

describe('the conventions', () => {
  it.each([
    'labels="p, q"',
    'labels="p q", label="r"',
    'label="p,q"',
    'label="s\\np\\nq"',
    'label="Start\\n{p, q}"',
    'label="s: p & q & !r"',
    'shape=record, label="{s|p q}"',
    'label="p &amp; q &#x26; &#172;r"',
    'label=<p<!-- r --> &and; &#113; &#38; &not;r>',
    'labels="p &amp; q"',
    'label="{p}\\n{q}"',
    'shape=Mrecord, label="{<in> s|{<a> p}}|<out> q"',
    'label="p = true q=TRUE r = false"',
    'label=<<b>s</b><br/>p &amp; q>',
  ])('finds the atoms in [%s]', async (attributes) => {
    const { where } = await read(`digraph { atoms="r"; s [${attributes}]; s -> t -> s }`);
    expect(['p', 'q', 'r', 't'].map(where)).toEqual([['s'], ['s'], [], ['t']]);
  });

  it('lets a label win over the name of a state', async () => {
    expect((await read('digraph { p -> s -> p; s [label=p] }')).where('p')).toEqual(['s']);
  });

  it.each(['b [initial=true]', 'x [shape=point]; x -> b', '"" [shape=none]; "" -> b', 'x [style=invis]; x -> b'])(
    'finds the initial state in %s',
    async (mark) => {
      expect(await read(`digraph { a -> b -> a; ${mark} }`)).toMatchObject({ initial: ['b'], warnings: [] });
    },
  );

  it('warns when it has to take the first state', async () => {
    expect(await read('digraph { a -> b -> a }')).toMatchObject({ initial: ['a'], warnings: ['no-initial-state'] });
  });

  it('loops a dead end on request', async () => {
    expect((await read('digraph { a -> b }', { deadlock: 'loop' })).next).toEqual({ a: ['b'], b: ['b'] });
  });

  it('reads back any Kripke structure', async () => {
    await fc.assert(
      fc.asyncProperty(kripkes({ fair: true }), async ({ states, initial, fairness = [] }) => {
        const lines = Object.entries(states).map(([name, { labels, next }]) => {
          const fair = fairness.flatMap((set, i) => (set.includes(name) ? [i] : []));
          return `${name} [labels="${labels.join()}" initial=${initial.includes(name)} fair="${fair.join()}"] ${name} -> {${next.join(' ')}}`;
        });
        const model = await read(`digraph { atoms=p ${lines.join('\n')} }`);
        const sorted = (names: readonly string[]) => [...new Set(names)].sort();
        expect(sorted(model.initial)).toEqual(sorted(initial));
        for (const [name, { next, labels }] of Object.entries(states)) {
          expect(sorted(model.next[name])).toEqual(sorted(next));
          expect(model.where('p').includes(name)).toBe(labels.includes('p'));
        }
        expect(model.fairness.map(sorted).sort()).toEqual(
          fairness
            .filter((set) => set.length)
            .map(sorted)
            .sort(),
        );
      }),
      seeded(100),
    );
  });
});
