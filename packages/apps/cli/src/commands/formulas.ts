import type { Property, Result } from '@tensekit/kernel';
import { formatMethod, formatResult } from '@tensekit/report-text';
import { InputError } from '@tensekit/syntax';
import { exitStatus, takeProperties, type CommandSpec, type Invocation } from '../command';
import { EXPLAIN_FLAG, PROPERTY_FLAGS, SHARED_FLAGS } from '../flags';

function show(result: Result, { terminal, options }: Invocation): number {
  for (const diagnostic of result.diagnostics ?? []) terminal.error(diagnostic);
  if (options.json) {
    terminal.print(JSON.stringify(result));
  } else if (result.verdict === 'translated') {
    // The formula stands alone on standard output, so that it can be piped on.
    terminal.remark(formatMethod(result));
    terminal.print(result.formula ?? '');
  } else if (result.verdict !== 'error') {
    terminal.print(formatResult(result, terminal.style));
  }
  return exitStatus([result]);
}

function atLeastOne(properties: readonly Property[]): readonly Property[] {
  if (properties.length) return properties;
  throw new InputError({
    code: 'no-formula',
    message: 'no formula was given',
    hint: 'give one with -f FORMULA or -p FILE',
  });
}

export const sat: CommandSpec = {
  name: 'sat',
  summary: 'find a word that satisfies the formulas, or some of them that conflict',
  flags: [...PROPERTY_FLAGS, ...SHARED_FLAGS, EXPLAIN_FLAG],
  examples: ["tense sat -f 'G F p & G (p -> X !p)'", 'tense sat -p requirements.tense'],
  async run(invocation) {
    const { properties, options } = await takeProperties(invocation.options);
    const [formula] = atLeastOne(properties);
    const given = properties.length === 1 && typeof formula === 'string' ? { formula } : { formulas: properties };
    return show(await invocation.checker.sat({ ...options, ...given }), invocation);
  },
};

export const equiv: CommandSpec = {
  name: 'equiv',
  summary: 'show two formulas equal, or find a word that tells them apart',
  flags: [...PROPERTY_FLAGS, ...SHARED_FLAGS, EXPLAIN_FLAG],
  examples: ["tense equiv -f 'p W q' -f '(p U q) | G p'"],
  async run(invocation) {
    const { properties, options } = await takeProperties(invocation.options);
    return show(await invocation.checker.equiv({ ...options, formulas: properties }), invocation);
  },
};

export const translate: CommandSpec = {
  name: 'translate',
  summary: 'print a formula in another logic, or for another tool',
  flags: [
    ...PROPERTY_FLAGS,
    { id: 'to', value: 'LOGIC', title: 'the logic to translate into' },
    { id: 'toSemantics', value: 'SEMANTICS', title: 'the semantics of the result, where there is a choice' },
    { id: 'via', value: 'TRANSLATION', repeats: true, title: 'take a route through this translation' },
    { id: 'syntax', value: 'NOTATION', title: 'print for another tool: smv, spin, spot, latex or unicode' },
    ...SHARED_FLAGS,
  ],
  examples: ["tense translate -f 'G (p -> F q)' --to hs", "tense translate -f 'G (q -> O p)' --to ltl --syntax spin"],
  async run(invocation) {
    const { properties, options } = await takeProperties(invocation.options);
    const results: Result[] = [];
    for (const formula of atLeastOne(properties)) {
      results.push(await invocation.checker.translate({ ...options, to: options.to as string, formula }));
      show(results[results.length - 1], invocation);
    }
    return exitStatus(results);
  },
};
