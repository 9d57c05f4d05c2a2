import { vcd } from '../src';

const render = (...results: object[]) => vcd().reporters[0].render({ results } as never, {}) as string;

/** The values of each variable at each time, by its scopes and reference. */
function wavesIn(text: string) {
  const [scopes, names, waves] = [[], new Map(), {}];
  let time = 0;
  for (const line of text.trimEnd().split('\n')) {
    const words = line.split(' ');
    if (words[0] === '$scope') scopes.push(words[2]);
    else if (words[0] === '$upscope') scopes.pop();
    else if (words[0] === '$var') names.set(words[3], [...scopes, words.slice(4, -1).join('')].join('/'));
    else if (line[0] === '#') {
      time = Number(line.slice(1));
      for (const values of Object.values<string[]>(waves)) values[time] = values[time - 1];
    } else if (line[0] !== '$') {
      const [value, code] = words.length > 1 ? [words[0].slice(1), words[1]] : [line[0], line.slice(1)];
      (waves[names.get(code)] ??= [])[time] = value;
    }
  }
  return Object.fromEntries(Object.entries<string[]>(waves).map(([name, values]) => [name, values.slice(0, -1)]));
}

it('writes bits, vectors, numbers, words, text, inputs and the loop', () => {
  const path = [
    { 'n[0]': true, 'n[1]': false, 'p.busy': false, x: -1, w: 5, mode: 'all idle' },
    { 'n[0]': false, 'n[1]': true, 'p.busy': false, x: 2, w: '0ud64_18446744073709551615', mode: 3 },
  ];
  expect(wavesIn(render({ name: 'G p', witness: { path, loop: 1, inputs: [{ go: true }] } }))).toEqual({
    'G_p/n[1:0]': ['01', '10'],
    'G_p/p/busy': ['0', '0'],
    'G_p/x': ['1'.repeat(32), '10'.padStart(32, '0')],
    'G_p/w': ['101'.padStart(64, '0'), '1'.repeat(64)],
    'G_p/mode': ['all_idle', '3'],
    'G_p/go': ['1', 'x'],
    'G_p/tense_loop': ['0', '1'],
  });
});

it('gives each failing property a scope of its own, and each signal a code of its own', () => {
  const wide = Object.fromEntries(Array.from({ length: 200 }, (_, i) => [`s${i}`, i % 3 === 0]));
  const waves = wavesIn(
    render({ name: 'a', witness: { path: ['s0', 's1'] } }, { name: 'b' }, { name: 'a', witness: { path: [wide] } }),
  );
  expect([Object.keys(waves).length, waves['a/state'], waves['a_2/s198']]).toEqual([201, ['s0', 's1'], ['1', 'x']]);
});

it('says so when there is no path to show', () => {
  expect(render({ name: 'a' })).toContain('no property has a path');
});
