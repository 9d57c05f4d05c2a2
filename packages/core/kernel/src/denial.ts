import type { Diagnostic } from '@tensekit/syntax';

/** The error that `--deny-warnings` makes of these warnings. */
export function deniedWarnings(warnings: readonly Pick<Diagnostic, 'code'>[]): Diagnostic {
  const codes = [...new Set(warnings.map(({ code }) => code))].join(', ');
  return { code: 'denied-warnings', message: `--deny-warnings allows no warning, and there was: ${codes}` };
}
