import { definePlugin, type Finding, type Plugin, type Reporter, type Result } from '@tensekit/kernel';
import { formatDetails } from '@tensekit/report-text';

function uriOf(file: string): string {
  const path = file.replaceAll('\\', '/');
  const encoded = path.split('/').map(encodeURIComponent).join('/');
  if (/^[A-Za-z]:\//.test(path)) return `file:///${encoded.replace('%3A', ':')}`;
  return path.startsWith('/') ? `file://${encoded}` : encoded;
}

function locationAt(file: string, line = 1): object {
  return { physicalLocation: { artifactLocation: { uri: uriOf(file) }, region: { startLine: line } } };
}

/** SARIF reads braces as placeholders, and `[a](b)` as a link. */
const plain = (text: string): { text: string } => ({
  text: text.replace(/[{}]/g, '$&$&').replace(/\[([^\]]*)\](?=\()/g, '\\[$1\\]'),
});

/** GitHub's limits on a rule's id and on its descriptions. */
const MAX_ID = 255;
const MAX_DESCRIPTION = 1024;

/** A text within a limit. What is cut off leaves a checksum, so that different texts stay apart. */
function fitted(text: string, limit: number): string {
  if (text.length <= limit) return text;
  const sum = [...text].reduce((hash, sign) => Math.imul(hash, 31) + (sign.codePointAt(0) ?? 0), 0) >>> 0;
  return `${text.slice(0, limit - 10).replace(/[\ud800-\udbff]$/, '')}… ${sum.toString(16)}`;
}

/** Escaping at most doubles a text. */
const description = (text: string): { text: string } =>
  plain(plain(text).text.length <= MAX_DESCRIPTION ? text : fitted(text, MAX_DESCRIPTION / 2));

const ruleIdOf = ({ name }: Result): string => fitted(name || 'property', MAX_ID);

function ruleOf(result: Result): object {
  const { name = 'The property', formula = name, logic } = result;
  const subject = name === formula ? 'The property' : `The property ${name}`;
  const help = [
    `The input must satisfy this formula${logic ? ` of the logic ${logic}` : ''}: ${formula}`,
    'The message of a result has the rows or the path that break it. Mend the input, or the property if it asks too much.',
    'Run the same "tense check" with --explain to see which part fails where. If the verdict is unknown, the message says what stopped the check.',
  ];
  return {
    id: ruleIdOf(result),
    shortDescription: description(formula),
    fullDescription: description(`${subject} must hold: ${formula}`),
    help: plain(help.join('\n\n')),
    defaultConfiguration: { level: 'error' },
  };
}

/** A failure is shown at its first violating row if it has one, else at the property, else at the input. */
function resultOf({ result, location }: Finding, input: string): object {
  const rows = (result.violations?.samples ?? []).flatMap(({ file = input, line }) =>
    line === undefined ? [] : locationAt(file, line),
  );
  const written = location && location.file !== 'formula' ? [locationAt(location.file, location.line)] : [];
  const [first = locationAt(input), ...others] = [...rows, ...written];
  const { verdict, logic, semantics, procedure } = result;
  const details = verdict === 'error' ? result.message : formatDetails(result);
  return {
    ruleId: ruleIdOf(result),
    level: verdict === 'unknown' ? 'warning' : 'error',
    message: plain([`${verdict} on ${input}: ${result.formula}`, details].filter(Boolean).join('\n')),
    locations: [first],
    ...(others.length > 0 && { relatedLocations: others.map((other, id) => ({ id, ...other })) }),
    properties: { verdict, logic, semantics, procedure },
  };
}

const reporter: Reporter = {
  id: 'sarif',
  title: 'SARIF 2.1.0: a result for each property that does not hold',
  extensions: ['.sarif', '.sarif.json'],
  render({ name, results, findings }) {
    const rules = new Map(results.map((result) => [ruleIdOf(result), ruleOf(result)]));
    const run = {
      tool: { driver: { name: 'tense', rules: [...rules.values()] } },
      results: findings.filter(({ result }) => result.verdict !== 'holds').map((finding) => resultOf(finding, name)),
    };
    return `${JSON.stringify({ $schema: 'https://json.schemastore.org/sarif-2.1.0.json', version: '2.1.0', runs: [run] }, undefined, 2)}\n`;
  },
};

export const sarif = (): Plugin => definePlugin({ name: '@tensekit/report-sarif', reporters: [reporter] });
