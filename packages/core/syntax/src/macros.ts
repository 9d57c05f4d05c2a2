// `let name(a, b) = …` in property files. A call is written out word by word, so that a parameter may stand for a
// formula, a term or a bound, also between braces. Each word keeps its place in the file, for messages.
import { InputError, locate, type SourceText } from './diagnostics';
import { WORD, WORD_PART } from './letters';

export interface Stretch {
  readonly start: number;
  readonly end: number;
}

/** What `let` names: a formula or, with parameters, a macro. */
export interface Definition extends Stretch {
  readonly parameters?: readonly string[];
}

export interface Token extends Stretch {
  readonly text: string;
}

/** Texts and regular expressions, in which nothing is a comment or a parameter. */
export const LITERAL = String.raw`"(?:\\.|[^"\\\n])*"|\x60(?:\\.|[^\x60\\\n])*\x60|'(?:\\.|[^'\\\n])*'|[=!]~\s*/(?:[^\\/[\n]|\\.|\[(?:[^\\\]\n]|\\.)*\])+/[a-z]*`;

const MAX_TOKENS = 200_000;
const MAX_DEPTH = 200;
const TOKEN = String.raw`${LITERAL}|${WORD}(?:-${WORD_PART}+)*|\d${WORD_PART}*(?:[.:/-]\d${WORD_PART}*)*|\s+|[^]`;
const ONE_VALUE = new RegExp(String.raw`^-?${WORD_PART}+(?:[.:/-]${WORD_PART}+|\.\x60[^\x60]*\x60|\[-?\d+\])*$`);
const BINDERS = ['let', '↓', 'exists', 'forall', '∃', '∀'];

const isSpace = ({ text }: Token): boolean => !text.trim();
const nesting = ({ text }: Token): number => Number('([{'.includes(text)) - Number(')]}'.includes(text));

function trimmed(tokens: readonly Token[]): Token[] {
  const isSolid = (token: Token): boolean => !isSpace(token);
  return tokens.some(isSolid) ? tokens.slice(tokens.findIndex(isSolid), tokens.findLastIndex(isSolid) + 1) : [];
}

const enclosed = (tokens: readonly Token[], { start, end }: Stretch): Token[] => [
  { text: '(', start, end },
  ...tokens,
  { text: ')', start, end },
];

/** A name, a number, a text or a pair of braces may stand where parentheses may not, as in `F[0,t]`. */
function needsParentheses(argument: readonly Token[]): boolean {
  if (argument.length === 1) return false;
  if (argument[0].text !== '{') return !ONE_VALUE.test(argument.map(({ text }) => text).join(''));
  let depth = 0;
  return argument.findIndex((token) => (depth += nesting(token)) === 0) < argument.length - 1;
}

/** Whether this word is bound here, as `x` is by `let x.` and by `x.(`. */
function isBinding(tokens: readonly Token[], index: number): boolean {
  const before = tokens[index - (tokens[index - 1] && isSpace(tokens[index - 1]) ? 2 : 1)];
  const after = tokens.slice(index + 1, index + 5).filter((token) => !isSpace(token));
  return after[0]?.text === '.' && (BINDERS.includes(before?.text) || (after[1]?.text === '(' && before?.text !== '@'));
}

const variablesOf = (tokens: readonly Token[]): string[] =>
  tokens.filter((_, index) => isBinding(tokens, index)).map(({ text }) => text);

/** Whether this word follows a dot in a longer name, as `busy` does in `p.busy`. */
const isMember = (tokens: readonly Token[], index: number): boolean =>
  tokens[index - 1]?.text === '.' && index > 1 && !isBinding(tokens, index - 2);

/** Writes out the calls in the formulas of one file. */
export class Expander {
  private readonly pattern = new RegExp(TOKEN, 'g');
  private written = 0;

  /** `visible` is the source's text with its comments blanked. */
  constructor(
    private readonly source: SourceText,
    private readonly visible: string,
    private readonly definitions: ReadonlyMap<string, Definition>,
  ) {}

  /** The words of a formula with its calls written out; nothing if it has none. */
  expand(stretch: Stretch): Token[] | undefined {
    const before = this.written;
    const tokens = this.rewrite(this.tokensOf(stretch), []);
    return this.written === before ? undefined : tokens;
  }

  private tokensOf({ start, end }: Stretch): Token[] {
    return Array.from(this.visible.slice(start, end).matchAll(this.pattern), ({ 0: text, index }) => ({
      text,
      start: start + index,
      end: start + index + text.length,
    }));
  }

  private fail(code: string, message: string, { start, end }: Stretch, hint?: string): never {
    throw new InputError({ code, message, hint, location: locate(this.source, start, end) });
  }

  /** `callers` are the macros in whose bodies these words stand. */
  private rewrite(tokens: readonly Token[], callers: readonly string[], depth = 0): Token[] {
    const parts: Token[][] = [];
    for (let index = 0; index < tokens.length; index++) {
      const name = tokens[index];
      const macro = isMember(tokens, index) ? undefined : this.definitions.get(name.text);
      const open = index + (tokens[index + 1] && isSpace(tokens[index + 1]) ? 2 : 1);
      if (!macro?.parameters || tokens[open]?.text !== '(') {
        parts.push([name]);
        continue;
      }
      if (callers.includes(name.text)) this.fail('circular-name', `"${name.text}" is defined by itself`, name);
      if (depth > MAX_DEPTH) this.fail('too-deep', `calls nest deeper than the limit of ${MAX_DEPTH}`, name);
      const { given, close } = this.argumentsAt(tokens, open);
      const values = given.map((argument) => this.rewrite(argument, callers, depth + 1));
      const body = this.rewrite(this.applied(name, macro, values), [...callers, name.text], depth + 1);
      parts.push(enclosed(body, name));
      index = close;
    }
    return parts.flat();
  }

  private argumentsAt(tokens: readonly Token[], open: number): { given: Token[][]; close: number } {
    const given: Token[][] = [];
    for (let index = open + 1, from = index, depth = 0; index < tokens.length; index++) {
      const token = tokens[index];
      if (depth === 0 && (token.text === ',' || token.text === ')')) {
        const argument = trimmed(tokens.slice(from, index));
        if (!argument.length) this.fail('syntax', `expected an argument, but found "${token.text}"`, token);
        given.push(argument);
        from = index + 1;
        if (token.text === ')') return { given, close: index };
      } else if ((depth += nesting(token)) < 0) break;
    }
    return this.fail('syntax', 'this ( is never closed', tokens[open], 'add the missing )');
  }

  /** The macro's body, with the arguments for its parameters. */
  private applied(name: Token, macro: Definition, given: readonly Token[][]): Token[] {
    const { parameters = [] } = macro;
    if (given.length !== parameters.length) {
      const count = `${parameters.length} argument${parameters.length === 1 ? '' : 's'}`;
      const hint = `it is defined as ${name.text}(${parameters.join(', ')})`;
      this.fail('bad-call', `"${name.text}" takes ${count}, not ${given.length}`, name, hint);
    }
    const body = trimmed(this.tokensOf(macro));
    const variables = variablesOf(body);
    const own = variables.filter((variable) => !parameters.includes(variable));
    const captured = own.length
      ? given.flatMap((value) => this.freeWords(value)).find(({ text }) => own.includes(text))
      : undefined;
    if (captured) {
      const message = `"${name.text}" binds a variable "${captured.text}" of its own, which would capture this one`;
      this.fail('captured-name', message, captured, 'rename one of the two, or make the variable a parameter');
    }
    const tokens = body.flatMap((token, index) => {
      const isReplaced = !isMember(body, index) || variables.includes(body[index - 2].text);
      const value = isReplaced ? given[parameters.indexOf(token.text)] : undefined;
      return !value ? token : needsParentheses(value) ? enclosed(value, token) : value;
    });
    if ((this.written += tokens.length + 1) > MAX_TOKENS)
      this.fail('too-large', `written out, the file's calls have more than ${MAX_TOKENS} words`, name);
    return tokens;
  }

  /** The words that no binder among them binds, with those of the named formulas that they use. */
  private freeWords(tokens: readonly Token[], seen: Set<string> = new Set()): Token[] {
    const scopes: string[][] = [[]];
    return tokens.flatMap((token, index) => {
      if (nesting(token) > 0) scopes.push([]);
      if (nesting(token) < 0 && scopes.length > 1) scopes.pop();
      if (isBinding(tokens, index)) scopes[scopes.length - 1].push(token.text);
      const named = seen.has(token.text) ? undefined : this.definitions.get(token.text);
      const words = named && !named.parameters ? this.freeWords(this.tokensOf(named), seen.add(token.text)) : [token];
      return isMember(tokens, index) ? [] : words.filter(({ text }) => !scopes.some((scope) => scope.includes(text)));
    });
  }
}
