import { InputError, locate, type Location, type SourceText } from '@tensekit/syntax';
import { printParseErrorCode, visit, type JSONPath, type JSONVisitor } from 'jsonc-parser';
import type { Path } from './shape';

const STRICT = { disallowComments: true, allowTrailingComma: false };
const DONE = Symbol('done');

/** Visits the text until the visitor throws `DONE`, or the nesting is too deep for the parser. */
function walk(text: string, visitor: JSONVisitor): void {
  try {
    visit(text, visitor, STRICT);
  } catch (error) {
    if (error !== DONE && !(error instanceof RangeError)) throw error;
  }
}

function describeSyntaxFault(code: string, textBefore: string): { message: string; hint?: string } {
  if (code === 'EndOfFileExpected') {
    return { message: 'more follows the JSON value', hint: 'for a log with one object a line, use --format jsonl' };
  }
  if (code === 'InvalidCommentToken') return { message: 'JSON has no comments' };
  const words = code.replace(/\B[A-Z]/g, ' $&').toLowerCase();
  const trailing = code.endsWith('Expected') && textBefore.trimEnd().endsWith(',');
  return {
    message: `this is not JSON: ${words}`,
    hint: trailing ? 'JSON has no comma after the last item' : undefined,
  };
}

/** The first fault of a text that `JSON.parse` refused. */
export function syntaxError(source: SourceText): InputError {
  let error = new InputError({ code: 'syntax', message: 'this is not JSON', location: { file: source.name } });
  walk(source.text, {
    onError(code, offset, length) {
      const fault = describeSyntaxFault(printParseErrorCode(code), source.text.slice(0, offset));
      error = new InputError({ code: 'syntax', ...fault, location: locate(source, offset, offset + length) });
      throw DONE;
    },
  });
  return error;
}

/** Where the value at a path starts or, if it is missing, the nearest value around it. */
export function locatePath(source: SourceText, path: Path): Location {
  let location: Location = { file: source.name };
  const enter = (offset: number, length: number, pathHere: () => JSONPath): void => {
    const here = pathHere();
    if (!here.every((step, depth) => step === path[depth])) return;
    location = locate(source, offset, offset + length);
    if (here.length === path.length) throw DONE;
  };
  walk(source.text, {
    onObjectBegin: (offset, length, _line, _column, pathHere) => enter(offset, length, pathHere),
    onArrayBegin: (offset, length, _line, _column, pathHere) => enter(offset, length, pathHere),
    onLiteralValue: (_value, offset, length, _line, _column, pathHere) => enter(offset, length, pathHere),
  });
  return location;
}

/** `JSON.parse` keeps only the last of two fields with one name, which would drop a state in silence. */
export function refuseRepeatedFields(source: SourceText): void {
  const scopes: Set<string>[] = [];
  walk(source.text, {
    onObjectBegin: () => void scopes.push(new Set()),
    onObjectEnd: () => void scopes.pop(),
    onObjectProperty(name, offset, length) {
      const seen = scopes[scopes.length - 1];
      if (!seen.has(name)) return void seen.add(name);
      const message = `${JSON.stringify(name)} is defined twice`;
      throw new InputError({ code: 'duplicate-name', message, location: locate(source, offset, offset + length) });
    },
  });
}
