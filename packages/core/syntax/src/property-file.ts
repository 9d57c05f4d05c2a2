import { InputError, locate, type Diagnostic, type SourceText } from './diagnostics';
import { CONSTANTS } from './grammar';
import { WORD, WORD_PART } from './letters';
import { Expander, LITERAL, type Definition, type Stretch } from './macros';
import type { Origin } from './origins';

export type { Stretch };

/** A formula's place in a larger text. */
export interface FormulaSource extends Stretch {
  readonly source: SourceText;
  /** The source's text with its comments blanked, so that offsets agree. */
  readonly visible: string;
  /** The formula as it stands in the file, where `start` and `end` are those of its calls written out. */
  readonly written?: string;
  /** The formulas that `let NAME = …` names. */
  readonly definitions?: ReadonlyMap<string, Stretch>;
}

export interface PropertyText {
  readonly name: string;
  /** The words in square brackets after the name: a logic, a semantics, a procedure or `strict`. */
  readonly tags?: readonly string[];
  readonly formula: string | FormulaSource;
}

export function formulaSource(text: string): FormulaSource {
  return { source: { name: 'formula', text }, visible: text, start: 0, end: text.length };
}

const QUOTE_OR_COMMENT = new RegExp(String.raw`${LITERAL}|\{[^}\n]*\}|#.*`, 'g');
/** A line with text, and the indented or blank lines that follow it. */
const ENTRY = /^.*\S.*(?:\r?\n(?:[^\S\r\n].*|(?=\r?\n)))*/gm;
const DEFINITION = new RegExp(String.raw`^\s*let\s+(${WORD}(?:-${WORD_PART}+)*)\s*(?:\(([^()]*)\)\s*)?=`);
const PARAMETER = new RegExp(`^${WORD}$`);
const HEADING = new RegExp(
  String.raw`^\s*(?:"([^"\n]+)"|(${WORD_PART}+(?:[. -]+${WORD_PART}+)*))\s*(?:\[([^\]\n]*)\]\s*)?:`,
);

interface Entry extends Stretch {
  readonly name: string;
  readonly tags?: readonly string[];
}

/** The properties, ready for the parser. A formula with calls is written out after the file's end, and read there. */
function placed(
  file: SourceText,
  text: string,
  named: ReadonlyMap<string, Definition>,
  entries: readonly Entry[],
): PropertyText[] {
  const expander = [...named.values()].some(({ parameters }) => parameters) && new Expander(file, text, named);
  const origins: Origin[] = [];
  let visible = text;
  function writtenOut({ start, end }: Stretch): Stretch {
    const tokens = expander && expander.expand({ start, end });
    if (!tokens) return { start, end };
    const from = (visible += '\n').length;
    for (const token of tokens) {
      origins.push({ at: visible.length, start: token.start, end: token.end });
      visible += token.text;
    }
    return { start: from, end: visible.length };
  }
  const plain = [...named].filter(([, { parameters }]) => !parameters);
  const definitions = new Map(plain.map(([name, stretch]) => [name, writtenOut(stretch)]));
  const stretches = entries.map(writtenOut);
  const source = origins.length ? { ...file, origins } : file;
  return entries.map(({ name, tags, start, end }, index) => {
    const written = stretches[index].start === start ? {} : { written: text.slice(start, end) };
    return { name, tags, formula: { source, visible, definitions, ...stretches[index], ...written } };
  });
}

/** Splits a `.tense` file into its properties. The formulas are parsed later, by a checker that knows the logics. */
export function readPropertyFile(source: SourceText): PropertyText[] {
  const visible = source.text.replace(QUOTE_OR_COMMENT, (text) => (text[0] === '#' ? ' '.repeat(text.length) : text));
  const definitions = new Map<string, Definition>();
  const properties = new Map<string, Entry>();
  const faults: Diagnostic[] = [];

  for (const { 0: entry, index } of visible.matchAll(ENTRY)) {
    const definition = DEFINITION.exec(entry);
    const heading = definition ?? HEADING.exec(entry);
    const complain = (code: string, message: string, hint?: string): void => {
      faults.push({ code, message, hint, location: locate(source, index, index + (heading?.[0] ?? entry).length) });
    };
    if (!heading) {
      complain('syntax', 'expected "NAME: FORMULA" or "let NAME = FORMULA"', 'indent a line to continue the one above');
      continue;
    }
    const name = heading[1] ?? heading[2];
    const stretch = { start: index + heading[0].length, end: index + entry.trimEnd().length };
    if ((definition ? definitions : properties).has(name) || (definition && CONSTANTS.has(name))) {
      complain('duplicate-name', `the name "${name}" is taken already`);
    } else if (definition) {
      const parameters = definition[2]?.split(',').map((parameter) => parameter.trim());
      if (parameters?.some((one, i) => !PARAMETER.test(one) || parameters.indexOf(one) < i))
        complain('syntax', 'parameters are different names between commas', 'write "let NAME(a, b) = FORMULA"');
      definitions.set(name, { ...stretch, parameters });
    } else {
      const tags = heading[3]?.split(/[\s,]+/).filter(Boolean);
      properties.set(name, { name, tags, ...stretch });
    }
  }
  if (!faults.length && !properties.size) {
    faults.push({ code: 'no-properties', message: 'the file holds no property', location: { file: source.name } });
  }
  if (faults.length) throw new InputError(...faults.slice(0, 20));
  return placed(source, visible, definitions, [...properties.values()]);
}
