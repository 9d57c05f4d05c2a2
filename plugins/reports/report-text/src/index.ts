import { definePlugin, type Plugin, type Reporter } from '@tensekit/kernel';
import { formatResult } from './result';
import { formatSummary } from './summary';

export { formatDetails, formatMethod, formatResult, formatViolation } from './result';
export type { Style } from './style';
export { formatSummary, formatTable } from './summary';

const text: Reporter = {
  id: 'text',
  title: 'The results as the terminal shows them',
  extensions: ['.txt'],
  render: (report) =>
    `${[...report.results.map((result) => formatResult(result)), formatSummary(report)].join('\n\n')}\n`,
};

const json: Reporter = {
  id: 'json',
  title: 'The results as --json prints them',
  extensions: ['.json'],
  render: ({ input, results, warnings }) =>
    `${JSON.stringify({ input, results, ...(warnings.length > 0 && { warnings }) })}\n`,
};

export const textReport = (): Plugin => definePlugin({ name: '@tensekit/report-text', reporters: [text, json] });
export { replayRemarks } from './replay';
