import type { Options } from '@tensekit/kernel';
import { extname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { EXAMPLES, EXAMPLES_FOLDER, RARE_WORDS, readExample, TIMES, type Example } from './corpus';
import { mutateBytes, mutateText, tokensOf } from './mutate';
import { Random } from './random';

/** One use of the checker, as plain data. */
export interface Trial {
  readonly command: 'check' | 'monitor' | 'sat' | 'translate' | 'batch';
  /** The bytes arrive in chunks of the given size. */
  readonly input?: { readonly name: string; readonly bytes: Uint8Array; readonly chunkSize: number };
  readonly formula?: string;
  readonly propertyFile?: string;
  readonly options: Options;
}

type Target = (random: Random) => Trial;

const LOGICS = 'ltl ctl ctl-star hs mtl tptl freeze-ltl htl hybrid-ctl-star fo'.split(' ');
const SEMANTICS = 'finite infinite trace-based computation-tree continuous'.split(' ');
const LOG_ENDINGS = ['csv', 'jsonl', 'xes'];

const endingOf = ({ name }: Example): string => extname(name).slice(1);
const wordsOf = (texts: readonly string[], rare = ''): string[] => [
  ...new Set([...texts.flatMap(tokensOf), ...rare.split(' ')]),
];

const WITH_FORMULAS = EXAMPLES.filter(({ formulas }) => formulas.length);
const FORMULA_WORDS = wordsOf(
  EXAMPLES.flatMap(({ formulas }) => formulas),
  RARE_WORDS.formula,
);
const TIME_WORDS = wordsOf(TIMES.flat() as string[], '%Y %m %d %B %H %S %F %R %D %% Z EST Feb');

function inputOf(name: string, content: string | Uint8Array, random: Random): NonNullable<Trial['input']> {
  const bytes = typeof content === 'string' ? Buffer.from(content) : content;
  return { name, bytes, chunkSize: bytes.length < 2000 && random.oneIn(3) ? 1 + random.below(40) : 65_536 };
}

/** An example as it is, with some of the options that change how it is read and answered. */
function trialOf(example: Example, random: Random): Trial {
  const isLog = LOG_ENDINGS.includes(endingOf(example));
  const extras: Options[] = isLog
    ? [{ skipBadRows: true }, { sort: true }, { time: 'none' }, { case: 'none' }, { semantics: 'all' }]
    : [{ deadlock: 'loop' }, { stats: true }, { semantics: 'all' }];
  const command = isLog && random.oneIn(3) ? 'monitor' : 'check';
  return {
    command,
    input: inputOf(random.oneIn(10) ? 'input' : example.name, example.text, random),
    formula: random.pick(example.formulas),
    options: { ...example.options, explain: random.oneIn(2), ...(random.oneIn(2) && random.pick(extras)) },
  };
}

function formulas(random: Random): Trial {
  const example = random.pick(WITH_FORMULAS);
  const trial = trialOf(example, random);
  const formula = mutateText(random.pick(example.formulas), FORMULA_WORDS, random);
  if (!random.oneIn(3)) return { ...trial, formula };
  const options = { semantics: random.oneIn(3) ? random.pick(SEMANTICS) : undefined };
  if (random.oneIn(2)) return { command: 'sat', formula, options: { ...options, bound: 3 } };
  const syntax = random.oneIn(3) ? random.pick(['smv', 'spin', 'latex', 'unicode']) : undefined;
  return { command: 'translate', formula, options: { ...options, to: random.pick(LOGICS), syntax } };
}

function propertyFiles(random: Random): Trial {
  const example = random.pick(EXAMPLES.filter(({ propertyFile }) => propertyFile));
  const lines = (example.propertyFile ?? '').split(/\n(?! )/);
  const text = lines.filter((line) => line.startsWith('let') || (line.length < 110 && random.oneIn(2))).join('\n');
  return { ...trialOf(example, random), formula: undefined, propertyFile: mutateText(text, FORMULA_WORDS, random) };
}

/** Mutates the examples with this ending. `respell` gives them another form first. */
function files(ending: string, respell = (example: Example): Example => example): Target {
  const examples = EXAMPLES.filter((example) => endingOf(example) === ending).map(respell);
  const words = wordsOf(
    examples.map(({ text }) => text),
    RARE_WORDS[ending],
  );
  return (random) => {
    const example = random.pick(examples);
    const text = mutateText(example.text, words, random);
    const bytes = random.oneIn(12) ? Buffer.from(`\ufeff${text}`, 'utf16le') : Buffer.from(text);
    const content = random.oneIn(10) ? mutateBytes(bytes, random) : bytes;
    return { ...trialOf(example, random), input: inputOf(example.name, content, random) };
  };
}

function gzip(random: Random): Trial {
  const example = random.pick(EXAMPLES);
  const cut = random.oneIn(2) ? random.below(example.text.length) : 0;
  const members = [example.text.slice(0, cut), example.text.slice(cut)].filter(Boolean);
  const packed = Buffer.concat(members.map((text) => gzipSync(text, { level: random.pick([0, 1, 9]) })));
  // The checksum refuses nearly every mutant, so some files stay whole.
  const bytes = random.oneIn(8) ? packed : mutateBytes(packed, random);
  return { ...trialOf(example, random), input: inputOf(`${example.name}.gz`, bytes, random) };
}

function times(random: Random): Trial {
  const [time, format] = random.pick(TIMES);
  const vary = (text: string): string => (random.oneIn(2) ? mutateText(text, TIME_WORDS, random) : text);
  const rows = [vary(time), mutateText(time, TIME_WORDS, random)].map((text) => `"${text.replaceAll('"', '""')}",a\n`);
  return {
    command: random.oneIn(3) ? 'monitor' : 'check',
    input: inputOf('times.csv', `time,event\n${rows.join('')}`, random),
    formula: random.pick(['G (a -> F+[0,1h] a)', 'G let x. F (a & x >= 1/3)']),
    options: { timeFormat: format && vary(format), sort: random.oneIn(2), explain: true },
  };
}

function jobs(): Target {
  const inline = { id: 1, formula: 'G F go', input: JSON.parse(readExample('json/lights.json')), maxStates: 100 };
  const others = [
    { task: 'equiv', formulas: ['F p', 'true U p'], semantics: 'finite', explain: true },
    { task: 'translate', formula: 'G p', to: 'hs', via: [], timeout: '1s' },
  ];
  const lines = [
    ...readExample('batch/jobs.jsonl').split('\n'),
    ...[inline, ...others].map((job) => JSON.stringify(job)),
  ];
  const words = wordsOf(lines, 'logic procedure format track strict syntax time extract false');
  const name = join(EXAMPLES_FOLDER, 'batch/jobs.jsonl');
  return (random) => {
    const text = mutateText(`${random.pick(lines)}\n${random.pick(lines)}`, words, random);
    return { command: 'batch', input: inputOf(name, text, random), options: {} };
  };
}

const withTabs = (example: Example): Example => ({
  ...example,
  name: example.name.replace(/csv$/, 'tsv'),
  text: example.text.replace(example.text.includes(';') ? /;/g : /,/g, '\t'),
});

const asList = (example: Example): Example => ({
  ...example,
  name: example.name.replace(/jsonl$/, 'json'),
  text: `[${example.text.trim().replaceAll('\n', ',\n')}]`,
});

const TARGETS: Readonly<Record<string, Target>> = {
  formulas,
  properties: propertyFiles,
  smv: files('smv'),
  dot: files('dot'),
  json: files('json'),
  rows: files('jsonl', asList),
  csv: files('csv'),
  tsv: files('csv', withTabs),
  jsonl: files('jsonl'),
  xes: files('xes'),
  gzip,
  times,
  jobs: jobs(),
};

export const TARGET_NAMES: readonly string[] = Object.keys(TARGETS);

export const makeTrial = (target: string, seed: number, number: number): Trial =>
  TARGETS[target](new Random(seed, number));
