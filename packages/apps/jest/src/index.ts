import { nodeHost } from '@tensekit/files';
import { createChecker, type Checker, type Options, type Plugin } from '@tensekit/kernel';
import { formatResult } from '@tensekit/report-text';
import { formatDiagnostic } from '@tensekit/syntax';
import { checkingPlugins } from './plugins';

export interface MatcherOptions extends Options {
  /** Plugins besides the built-in ones. */
  readonly plugins?: readonly Plugin[];
}

export interface FormulaMatchers<R> {
  /** Passes if the model, machine or list of events satisfies the formula; `.not` passes if it breaks it. */
  toSatisfyFormula(formula: string, options?: MatcherOptions): R;
}

declare global {
  // eslint-disable-next-line @typescript-eslint/no-namespace -- Jest's types are extended only through this namespace
  namespace jest {
    // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- the interface is merged with Jest's own
    interface Matchers<R> extends FormulaMatchers<R> {}
  }
}

let standard: Checker | undefined;

function toSatisfyFormula(
  received: unknown,
  formula: string,
  { plugins, ...options }: MatcherOptions = {},
): { pass: boolean; message(): string } {
  const checker = plugins
    ? createChecker({ plugins: [...checkingPlugins(), ...plugins], host: nodeHost() })
    : (standard ??= createChecker({ plugins: checkingPlugins(), host: nodeHost() }));
  const result = checker.checkSync({ explain: true, ...options, input: received as object, formula });
  const warnings = (result.warnings ?? []).map((warning) => formatDiagnostic(warning, 'warning'));
  const report = [formatResult({ ...result, formula }), ...warnings].join('\n');
  // Without a verdict, neither the matcher nor its negation may pass.
  if (result.verdict === 'error')
    throw new Error(result.diagnostics?.map((fault) => formatDiagnostic(fault)).join('\n'));
  if (result.verdict === 'unknown') throw new Error(report);
  const pass = result.verdict === 'holds';
  // A misspelt event makes many a property hold, and a passing test shows no message.
  if (pass && warnings.length) console.warn(warnings.join('\n'));
  return { pass, message: () => `expect(received)${pass ? '.not' : ''}.toSatisfyFormula(formula)\n\n${report}` };
}

/** For `expect.extend`. Importing this package where `expect` is a global does that already. */
export const matchers = { toSatisfyFormula };

(globalThis as { expect?: { extend?(more: typeof matchers): void } }).expect?.extend?.(matchers);
