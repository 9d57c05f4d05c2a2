import { transformSync } from 'esbuild';
import { InputError, parse, readPropertyFile } from '@tensekit/syntax';
import { createToolkit } from '@tensekit/toolkit';
import { codeBlocks, codeSpans, pages } from '../src/markdown';

// Inline code is taken for a formula if it has any operator in it, so a slip elsewhere in it cannot hide it.
const OPERATOR =
  /[!&|~@<>=¬∧∨→↔≠≤≥↓⟨]|^\(*(?:[AEFGXYZOH]+|WX)\+?[ ([]|\S [URWST][ +([]|\[(?:[ABELDOG]i?)\]|\b(?:let|exists|forall) \w|\b(?:count|sum|min|max|avg|distinct)[[(][\d ]| (?:contains|in) ["{]/;
/** A command, a flag, a package, a sign by itself, or a set of HS's relations. */
const OTHER_KINDS = /^(?:--?[a-z]|(?:tense|npm|npx|git|mawk) |@[a-z]+\/|[^\p{L}\d ]+$|(?:[ABE]i? )+[ABE]i?$)/u;

/** Inline code that has an operator, and is in another language or is only a shape. */
const NO_FORMULAS = new Set([
  ...['(!x) = 1', 'eventually!', 'next(x) * next(x) = y', 'G[l,u]', 'X[!]'],
  ...['@timestamp', 'sep=;', '<global>', '<classifier>', '<38>1 2025-03-01T09:00:00Z web1 sshd 41 - - …'],
  ...['time=2025-03-01T09:00:00Z level=info msg="…"', 'NODE_OPTIONS=--max-old-space-size=MiB', '#example=vending'],
  ...['// =>', '@acme', 'A p n', 'with x = 30', 'U[0,5](true, and(reply, id = x.id))'],
  ...['<R> φ', '<B>^n', 'NAME ->', 'x.start < y.start < x.end < y.end'],
]);

const TUTORIAL = 'docs/extending/tutorial.md';
let builtIn;
let declared;

beforeAll(async () => {
  const checker = createToolkit();
  const logics = await Promise.all(checker.installed('logics').map(({ id }) => checker.extension('logics', id)));
  builtIn = logics.flatMap(({ operators }) => operators);

  const { text } = codeBlocks(TUTORIAL).find(({ language }) => language === 'ts');
  const plugin = { exports: {} };
  new Function('module', 'require', transformSync(text, { loader: 'ts', format: 'cjs' }).code)(plugin, require);
  declared = plugin.exports.declareLogic().logics[0].operators;
});

/** What the parser objects to, if anything. */
function faultOf(read) {
  try {
    read();
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

const DEFINITION = /^let (\w+)(?:\(.*?\))? =(.*(?:\n .*)*)/gm;

const parseFile = (text, operators) =>
  readPropertyFile({ name: 'page', text }).forEach(({ formula }) => parse(formula, operators));

/** Whether it is a list of operators, each of which parses once it is given operands. */
const listsOperators = (text, operators) =>
  text
    .split(/(?<!let|exists|forall) /)
    .every(
      (word) =>
        !/^[a-z]+$/.test(word) &&
        [`let x. ${word} p`, `p ${word} q`].some((formula) => !faultOf(() => parse(formula, operators))),
    );

/** `definitions` are the matches of `DEFINITION` on the same page. */
function spanFault(written, operators, definitions = []) {
  if (!OPERATOR.test(written) || OTHER_KINDS.test(written) || NO_FORMULAS.has(written)) return undefined;
  const text = written.replace(/[φψ…]/g, 'p');
  const [own] = text.matchAll(DEFINITION);
  // A parameter may stand for a bound, so a definition is read through a call: a time for `t`, else an atom.
  if (own) {
    const call = /^let (.*?) =/.exec(text)[1].replace(/(?<=[(,] ?)\w+(?=[,)])/g, (name) => (name === 't' ? '5' : 'q'));
    return faultOf(() => parseFile(`${text}\nuse: ${call}`, operators));
  }
  const used = definitions.filter(([, name]) => text.includes(`${name}(`)).map(([whole]) => whole);
  if (used.length) return faultOf(() => parseFile([...used, `use: ${text}`].join('\n'), operators));

  // The prose around it may have bound variables, and a window or an aggregate is only one side of a comparison.
  const formula = /^(?:count|sum|min|max|avg|distinct)\b.*\)$/.test(text) ? [text, `${text} > 0`] : [text];
  const readings = ['', 'let x. let y. ', 'forall x. forall y. '].flatMap((binders) =>
    formula.map((one) => binders + one),
  );
  const faults = readings.map((reading) => faultOf(() => parse(reading, operators)));
  return faults.every(Boolean) && !listsOperators(text, operators) ? faults[0] : undefined;
}

const QUOTED_FORMULA = /(?: -f |formula"?: |toSatisfyFormula\(|properties(?::| =) \[)(?:'([^']*)'|"([^"$]*)")/g;
const PROPERTY_FILE = /^(?:let \w+(?:\(.*?\))? =|\w+(?: \[.*\])?: [AEFGX[<])/m;

function blockFaults({ language, text }, operators) {
  const formulas = [...text.matchAll(QUOTED_FORMULA)].map((match) => match[1] ?? match[2]);
  const reads = formulas.map((formula) => [formula, () => parse(formula, operators)]);
  if (language === 'tense' || (language === 'text' && PROPERTY_FILE.test(text))) {
    // A definition is parsed only where it is used, so each is tried by itself too.
    const bodies = [...text.matchAll(DEFINITION)].map((match) => match[2]);
    reads.push(...bodies.map((body) => [body, () => parse(body, operators)]));
    reads.push([text, () => parseFile(`${text}\nsome_property: true`, operators)]);
  }
  return reads.map(([shown, read]) => [shown, faultOf(read)]).filter(([, fault]) => fault);
}

test.each([
  'G (p -> F q',
  'G (p - > F q)',
  'G (p -> F[0,5 q)',
  'F[5,0] q',
  'AG (EF)',
  'G p q',
  'p U q U',
  'p & & q',
  'p ->',
  '<Q> p',
  '[B] [E]) φ',
  'let x F p',
  'count[0,1m](p',
  'let answered(p, t) = G (p -> F[0,t reply)',
])('the broken formula %s is noticed', (text) => {
  expect(spanFault(text, builtIn)).toBeDefined();
});

test.each([
  ['sh', "tense check log.csv -f 'G (p'"],
  ['js', "expect(rows).toSatisfyFormula('G (p');"],
  ['tense', 'fine: G p\nbroken: G (p'],
  ['text', 'let unused(p) = F (p'],
])('a broken formula in a %s block is noticed', (language, text) => {
  expect(blockFaults({ language, text }, builtIn)).not.toEqual([]);
});

test.each(pages())('the formulas of %s parse', (page) => {
  const operators = page === TUTORIAL ? [...builtIn, ...declared] : builtIn;
  const spans = codeSpans(page);
  const definitions = [...spans, ...codeBlocks(page).map(({ text }) => text)].flatMap((text) => [
    ...text.matchAll(DEFINITION),
  ]);
  const inline = spans.map((text) => [text, spanFault(text, operators, definitions)]);
  const faults = [
    ...inline.filter(([, fault]) => fault),
    ...codeBlocks(page).flatMap((block) => blockFaults(block, operators)),
  ];
  expect(faults.map(([text, fault]) => `${text} ⇒ ${fault}`)).toEqual([]);
});
