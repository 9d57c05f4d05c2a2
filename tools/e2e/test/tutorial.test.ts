import { transformSync } from 'esbuild';
import { codeBlocks } from '../src/markdown';
import { scratchFile, tense } from '../src/tense';

const [{ text: source }] = codeBlocks('docs/extending/tutorial.md').filter(({ language }) => language === 'ts');

/** The traces that each template admits, where every event is one letter. */
const MEANINGS = {
  'existence(a)': /a/,
  'absence(a)': /^[^a]*$/,
  'at_most_one(a)': /^[^a]*a?[^a]*$/,
  'exactly_one(a)': /^[^a]*a[^a]*$/,
  'init(a)': /^a/,
  'end(a)': /a$/,
  'choice(a, b)': /[ab]/,
  'exclusive_choice(a, b)': /^c*(a[ac]*|b[bc]*)$/,
  'responded_existence(a, b)': /b|^[^a]*$/,
  'co_existence(a, b)': /a.*b|b.*a|^c*$/,
  'response(a, b)': /^(.*b)?[^a]*$/,
  'precedence(a, b)': /^c*(a|$)/,
  'succession(a, b)': /^c*(a.*b)?c*$/,
  'alternate_response(a, b)': /^([^a]|ac*b)*$/,
  'alternate_precedence(a, b)': /^([^b]|ac*b)*$/,
  'alternate_succession(a, b)': /^(c|ac*b)*$/,
  'chain_response(a, b)': /^([^a]|ab)*$/,
  'chain_precedence(a, b)': /^([^b]|ab)*$/,
  'chain_succession(a, b)': /^(c|ab)*$/,
  'not_responded_existence(a, b)': /^([^a]*|[^b]*)$/,
  'not_co_existence(a, b)': /^([^a]*|[^b]*)$/,
  'not_response(a, b)': /^(?!.*a.*b)/,
  'not_precedence(a, b)': /^(?!.*a.*b)/,
  'not_succession(a, b)': /^(?!.*a.*b)/,
  'not_chain_response(a, b)': /^(?!.*ab)/,
  'not_chain_precedence(a, b)': /^(?!.*ab)/,
  'not_chain_succession(a, b)': /^(?!.*ab)/,
};

const tracesOf = (length) =>
  length ? tracesOf(length - 1).flatMap((trace) => [...'abc'].map((event) => trace + event)) : [''];

test('the plugin of the tutorial has fewer than 150 lines', () => {
  expect(source.split('\n').length).toBeLessThan(150);
});

test.each([[[1, 2, 3]], [[4]]])('its templates admit the right traces of %j events', (lengths) => {
  const traces = lengths.flatMap(tracesOf);
  const log = scratchFile(
    'log.csv',
    ['case,event', ...traces.flatMap((trace) => [...trace].map((event) => `${trace},${event}`))].join('\n'),
  );
  const plugin = scratchFile(
    'declare.mjs',
    `${transformSync(source, { loader: 'ts' }).code} export default declareLogic;`,
  );
  const { stdout } = tense([
    'check',
    log,
    '--plugin',
    plugin,
    '--json',
    ...Object.keys(MEANINGS).flatMap((formula) => ['-f', formula]),
  ]);
  expect(JSON.parse(stdout).results.map(({ name, cases }) => [name, cases.ids])).toEqual(
    Object.entries(MEANINGS).map(([name, meaning]) => [name, traces.filter((trace) => !meaning.test(trace))]),
  );
});
