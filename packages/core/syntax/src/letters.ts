// Character classes for names. They list ranges, as XML does, since each `\p{L}` adds a millisecond to start-up.
const BEYOND_ASCII = String.raw`\u00aa\u00b5\u00ba\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u1fff\u2070-\u209f\u2c00-\u2dff\u3005\u3040-\udfff\uf900-\ufdff\ufe70-\ufefe\uff10-\uffdc`;

const LETTER = `[A-Za-z_${BEYOND_ASCII}]`;
export const WORD_PART = String.raw`[\w$${BEYOND_ASCII}]`;
export const WORD = `${LETTER}${WORD_PART}*`;

const STARTS_WITH_LETTER = new RegExp(`^${LETTER}`);

/** Whether an operator is spelled with letters, not with symbols. */
export const isWord = (spelling: string): boolean => STARTS_WITH_LETTER.test(spelling);
