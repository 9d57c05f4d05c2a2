import { definePlugin, type Finding, type Plugin, type Report, type Reporter, type Verdict } from '@tensekit/kernel';
import { formatMethod, formatResult } from '@tensekit/report-text';
import { printable } from '@tensekit/syntax';

/** A property that was not decided is no pass, and CI systems show errors where they hide skips. */
const ELEMENTS: Partial<Record<Verdict, string>> = { fails: 'failure', unknown: 'error', error: 'error' };

/** XML has no way to write most control characters, lone surrogates, or U+FFFE and U+FFFF. */
function escaped(text: string): string {
  const visible = text.split('\n').map(printable).join('\n');
  return visible
    .replace(/[\ud800-\udfff\ufffe\uffff]/gu, '\ufffd')
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function attributes(values: Record<string, string | number | undefined>): string {
  return Object.entries(values)
    .map(([name, value]) => (value === undefined ? '' : ` ${name}="${escaped(String(value))}"`))
    .join('');
}

function testCase({ result, location }: Finding, { name: input, results }: Report): string {
  const repeated = results.some((other) => other !== result && other.name === result.name);
  const name = `${result.name}${repeated ? ` [${result.semantics}]` : ''}`;
  const file = location?.file === 'formula' ? undefined : location?.file;
  const opening = `    <testcase${attributes({ name, classname: input, file, line: file && location?.line })}`;
  const element = ELEMENTS[result.verdict];
  if (!element) return `${opening}/>`;
  const message = result.message ?? `${result.formula} fails (${formatMethod(result)})`;
  return `${opening}>\n      <${element}${attributes({ type: result.verdict, message })}>${escaped(formatResult(result))}</${element}>\n    </testcase>`;
}

const reporter: Reporter = {
  id: 'junit',
  title: 'JUnit XML: a test case for each property',
  extensions: ['.xml'],
  render(report) {
    const count = (element: string): number =>
      report.results.filter(({ verdict }) => ELEMENTS[verdict] === element).length;
    const totals = { tests: report.results.length, failures: count('failure'), errors: count('error') };
    return [
      '<?xml version="1.0" encoding="UTF-8"?>',
      `<testsuites${attributes({ name: 'tense', ...totals })}>`,
      `  <testsuite${attributes({ name: report.name, ...totals })}>`,
      ...report.findings.map((finding) => testCase(finding, report)),
      '  </testsuite>',
      '</testsuites>\n',
    ].join('\n');
  },
};

export const junit = (): Plugin => definePlugin({ name: '@tensekit/report-junit', reporters: [reporter] });
