// The value change dump of IEEE 1364, section 18.
import { definePlugin, type Plugin, type Report, type Reporter } from '@tensekit/kernel';
import { wavesOf, type Wave } from './waves';

interface Scope {
  readonly declarations: string[];
  readonly inner: Map<string, Scope>;
}

const MAX_NAME_LENGTH = 60;

/** The format splits at white space, is ASCII, and starts its keywords with a dollar. */
const token = (text: string): string => text.replace(/[^!-~]|^\$/g, '_') || '_';

/** A short code from the printable characters. */
function codeOf(index: number): string {
  const character = String.fromCharCode(37 + (index % 90));
  return index < 90 ? character : codeOf(Math.floor(index / 90) - 1) + character;
}

function within(scope: Scope, name: string): Scope {
  const inner = scope.inner.get(name) ?? { declarations: [], inner: new Map() };
  scope.inner.set(name, inner);
  return inner;
}

function scopeLines({ declarations, inner }: Scope): string[] {
  const nested = [...inner].flatMap(([name, scope]) => [
    `$scope module ${name} $end`,
    ...scopeLines(scope),
    '$upscope $end',
  ]);
  return [...declarations, ...nested];
}

function change({ type, width }: Wave, value: string, code: string): string {
  if (type === 'string') return `s${token(value)} ${code}`;
  return width === 1 ? value + code : `b${value} ${code}`;
}

function render({ results }: Report): string {
  const root: Scope = { declarations: [], inner: new Map() };
  const waves: Wave[] = [];
  for (const { name = 'property', witness } of results) {
    if (!witness?.path) continue;
    const stem = name.replace(/\W+/g, '_').slice(0, MAX_NAME_LENGTH);
    let title = stem;
    for (let copy = 2; root.inner.has(title); copy++) title = `${stem}_${copy}`;
    const top = within(root, title);
    for (const wave of wavesOf(witness)) {
      const parts = wave.name.split('.').map(token);
      const reference = [parts.pop(), wave.range].filter(Boolean).join(' ');
      const code = codeOf(waves.push(wave) - 1);
      parts.reduce(within, top).declarations.push(`$var ${wave.type} ${wave.width} ${code} ${reference} $end`);
    }
  }
  const lines = [
    '$version Tensekit $end',
    ...(waves.length ? [] : ['$comment no property has a path as its counterexample $end']),
    '$timescale 1ns $end',
    ...scopeLines(root),
    '$enddefinitions $end',
  ];
  const steps = waves.reduce((most, { values }) => Math.max(most, values.length), 0);
  for (let step = 0; step < steps; step++) {
    lines.push(`#${step}`);
    waves.forEach((wave, index) => {
      const { [step]: value = 'x', [step - 1]: before = step > 0 ? 'x' : '' } = wave.values;
      if (value !== before) lines.push(change(wave, value, codeOf(index)));
    });
  }
  return `${lines.join('\n')}\n#${steps}\n`;
}

const reporter: Reporter = {
  id: 'vcd',
  title: 'Counterexamples as waveforms, in VCD',
  extensions: ['.vcd'],
  render,
};

export const vcd = (): Plugin => definePlugin({ name: '@tensekit/report-vcd', reporters: [reporter] });
