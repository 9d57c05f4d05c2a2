import { InputError, locate, type Diagnostic, type SourceText } from './diagnostics';
import { CONSTANTS } from './grammar';
import { WORD, WORD_PART } from './letters';

export interface Stretch {
  readonly start: number;
  readonly end: number;
}

/** A formula's place in a larger text. */
export interface FormulaSource extends Stretch {
  readonly source: SourceText;
  /** The source's text with its comments blanked, so that offsets agree. */
  readonly visible: string;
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

const QUOTE_OR_COMMENT = /"(?:\\.|[^"\\\n])*"|`(?:\\.|[^`\\\n])*`|'(?:\\.|[^'\\\n])*'|\{[^}\n]*\}|#.*/g;
/** A line with text, and the indented or blank lines that follow it. */
const ENTRY = /^.*\S.*(?:\r?\n(?:[^\S\r\n].*|(?=\r?\n)))*/gm;
const DEFINITION = new RegExp(String.raw`^\s*let\s+(${WORD}(?:-${WORD_PART}+)*)\s*=`);
const HEADING = new RegExp(
  String.raw`^\s*(?:"([^"\n]+)"|(${WORD_PART}+(?:[. -]+${WORD_PART}+)*))\s*(?:\[([^\]\n]*)\]\s*)?:`,
);

/** Splits a `.tense` file into its properties. The formulas are parsed later, by a checker that knows the logics. */
export function readPropertyFile(source: SourceText): PropertyText[] {
  const visible = source.text.replace(QUOTE_OR_COMMENT, (text) => (text[0] === '#' ? ' '.repeat(text.length) : text));
  const definitions = new Map<string, Stretch>();
  const properties = new Map<string, PropertyText>();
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
      definitions.set(name, stretch);
    } else {
      const tags = heading[3]?.split(/[\s,]+/).filter(Boolean);
      properties.set(name, { name, tags, formula: { source, visible, definitions, ...stretch } });
    }
  }
  if (!faults.length && !properties.size) {
    faults.push({ code: 'no-properties', message: 'the file holds no property', location: { file: source.name } });
  }
  if (faults.length) throw new InputError(...faults.slice(0, 20));
  return [...properties.values()];
}
