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

const ruleIdOf = ({ name }: Result): string => name ?? 'property';

/** A failure is shown at its first violating row if it has one, else at the property, else at the input. */
function resultOf({ result, location }: Finding, input: string): object {
  const rows = (result.violations?.samples ?? []).flatMap(({ line }) =>
    line === undefined ? [] : locationAt(input, line),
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
    const rules = new Map(
      results.map((result) => [
        ruleIdOf(result),
        { id: ruleIdOf(result), shortDescription: plain(result.formula ?? '') },
      ]),
    );
    const run = {
      tool: { driver: { name: 'tense', rules: [...rules.values()] } },
      results: findings.filter(({ result }) => result.verdict !== 'holds').map((finding) => resultOf(finding, name)),
    };
    return `${JSON.stringify({ $schema: 'https://json.schemastore.org/sarif-2.1.0.json', version: '2.1.0', runs: [run] }, undefined, 2)}\n`;
  },
};

export const sarif = (): Plugin => definePlugin({ name: '@tensekit/report-sarif', reporters: [reporter] });
