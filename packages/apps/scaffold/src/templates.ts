import type { Names } from './names';

export const sourceText = ({ packageName, id, factory }: Names): string => `\
// Decides "F atom" on a finite word by looking for the atom, in linear time. Put your own procedure in its place.
import { definePlugin, type CheckProcedure, type Plugin } from "@tensekit/kernel";
import { judgeWord, type Word } from "@tensekit/models";
import { isAtom, type Formula } from "@tensekit/syntax";

const isEventually = ({ op, strict, args }: Formula): boolean => op === 'F' && !strict && isAtom(args[0]);

/** For each event, 1 if the formula holds there. */
function truthOf(word: Word, formula: Formula): Uint8Array {
  if (isAtom(formula)) return word.truth(formula);
  const last = word.truth(formula.args[0]).lastIndexOf(1);
  return new Uint8Array(word.length).fill(1, 0, last + 1);
}

const procedure: CheckProcedure<Word> = {
  id: '${id}',
  title: 'Looks for an atom in a finite word',
  task: 'check',
  logics: ['ltl'],
  semantics: ['finite'],
  models: ['word'],
  // The cheapest offer wins. At a cost of Infinity, a procedure runs only when it is named.
  assess: ({ formula }) => (isEventually(formula) ? { cost: Infinity } : { reason: 'it decides only "F atom"' }),
  decide: (question, run) => judgeWord(question, run, truthOf),
};

export const ${factory} = (): Plugin => definePlugin({ name: '${packageName}', procedures: [procedure] });
`;

/** `head` imports the plugin and, where the runner has no global one, `test`. */
export const testText = ({ id, factory }: Names, head: string): string => `\
import { json } from "@tensekit/format-json";
import { ltl } from "@tensekit/logic-ltl";
import { finite } from "@tensekit/semantics-finite";
import { assertProcedureConforms, formulas, words } from "@tensekit/testing";
${head}

test('${id} agrees with the semantics on random words', async () => {
  await assertProcedureConforms({
    plugins: [json(), ltl(), finite(), ${factory}()],
    procedure: '${id}',
    inputs: words(),
    formulas: formulas({ unary: ['F'], depth: 1 }),
  });
});
`;

export const readmeText = ({ packageName, id }: Names, usage: string): string => `\
# ${packageName}

A Tensekit plugin. Its procedure \`${id}\` decides \`F atom\` on a finite word.

${usage}
`;
