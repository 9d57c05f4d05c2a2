import type { Operator } from '@tensekit/syntax';

const LETTERS = ['A', 'B', 'E', 'L', 'D', 'O'];
const MACRON = '\u0304';

/** Each modality's name, then the ways in which papers print it. */
const NAMES = [
  ...LETTERS.map((letter) => [letter]),
  ...LETTERS.map((letter) => [`${letter}i`, letter + MACRON, (letter + MACRON).normalize(), `${letter}\u0305`]),
  ['G'],
];

function modality(spellings: string[]): Operator {
  return { form: 'prefix', op: spellings[0], spellings: [...new Set(spellings)], repeats: true };
}

export const hsOperators: readonly Operator[] = [
  ...NAMES.map((names) => modality(names.flatMap((name) => [`<${name}>`, `⟨${name}⟩`]))),
  ...NAMES.map((names) => modality(names.map((name) => `[${name}]`))),
  { form: 'call', op: 'length', spellings: ['length'], takes: 'count' },
];
