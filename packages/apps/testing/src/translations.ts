import { assertConforms, assertVerdict, isSettled, type Conformance, type Tally } from './conformance';

export interface TranslationConformance extends Conformance {
  /** The id of the translation. */
  readonly translation: string;
  /** The logic that it leads to. */
  readonly to: string;
}

/** Holds a translation against the semantics of both its ends, which must give one verdict on each random input. */
export function assertTranslationConforms({ translation, to, ...suite }: TranslationConformance): Promise<Tally> {
  return assertConforms(`the translation ${translation}`, suite, async ({ checker, input, formula, defined }) => {
    const translated = await checker.translate({
      formula,
      logic: defined.logic,
      semantics: defined.semantics,
      to,
      via: translation,
    });
    if (!isSettled(translated)) return translated;
    const { formula: text = '', logic, semantics } = translated;
    const actual = await checker.check({ input, formula: text, logic, semantics, procedure: 'definition' });
    if (!isSettled(actual)) return actual;
    assertVerdict(`its result ${text}`, actual, defined);
    return undefined;
  });
}
