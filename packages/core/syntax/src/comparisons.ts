import { converse, make, type Formula, type Relation, type Term } from './formula';
import { DIGIT_WORD, IDENTIFIER, NAME, NUMBER, type Scanner } from './scanner';

const isLiteral = ({ kind }: Term): boolean => kind === 'text' || kind === 'number';

/** A bare or back-quoted name. */
export function readName(scanner: Scanner): string | undefined {
  return scanner.quoted('`') ?? scanner.match(NAME);
}

function readField(scanner: Scanner, scope: readonly string[]): Term | undefined {
  const start = scanner.next();
  const variable = scanner.match(IDENTIFIER);
  if (variable === undefined || !scanner.acceptAdjacent('.')) return undefined;
  if (!scope.includes(variable)) {
    if (scanner.sees('`')) failUnbound(scanner, variable, start);
    return undefined;
  }
  return { kind: 'field', variable, text: readName(scanner) ?? scanner.unexpected('a column') };
}

export function failUnbound(scanner: Scanner, variable: string, start: number): never {
  const message = `the variable "${variable}" is not bound here`;
  scanner.fail(
    'unbound-variable',
    message,
    start,
    start + variable.length,
    `bind it first, as in "let ${variable}. …"`,
  );
}

export function readTerm(scanner: Scanner, scope: readonly string[]): Term | undefined {
  const start = scanner.next();
  const field = scanner.attempt(() => readField(scanner, scope));
  if (field) return field;
  const bare = scanner.peek(NAME)?.[0];
  if (bare !== undefined && scope.includes(bare)) {
    const hint = `write "${bare}.COLUMN" for a value there, or quote the name if you mean an atom`;
    scanner.fail(
      'misused-variable',
      `"${bare}" names a position, and cannot be used so`,
      start,
      start + bare.length,
      hint,
    );
  }
  const name = readName(scanner);
  if (name !== undefined) return { kind: 'name', text: name };
  const text = scanner.quoted('"') ?? scanner.quoted("'");
  if (text !== undefined) return { kind: 'text', text };
  const number = scanner.match(NUMBER);
  if (number !== undefined) {
    scanner.number(number, start);
    return { kind: 'number', text: number };
  }
  const word = scanner.match(DIGIT_WORD);
  return word === undefined ? undefined : { kind: 'name', text: word };
}

/** A name, a quoted text or a comparison, with a literal on its right. `scope` holds the bound variables. */
export function readAtom(scanner: Scanner, scope: readonly string[]): Formula | undefined {
  const start = scanner.next();
  const left = readTerm(scanner, scope);
  if (!left) return undefined;
  const relation = scanner.relation();
  if (!relation) {
    if (left.kind === 'name' || left.kind === 'text') return make('atom', [], { name: left.text });
    const hint = left.kind === 'number' ? 'put an atom of that name in quotes' : undefined;
    scanner.fail('syntax', 'a value must be compared with something', start, scanner.at, hint);
  }
  const right = readTerm(scanner, scope) ?? scanner.unexpected('a value to compare with');
  return comparison(left, relation, right, scanner, start);
}

/** A plain comparison that was read from `start` on, turned so that a literal is on its right. */
export function comparison(left: Term, relation: Relation, right: Term, scanner: Scanner, start: number): Formula {
  if (!isLiteral(left)) return make('compare', [], { left, relation, right });
  if (isLiteral(right)) {
    const hint = 'write a variable or column bare, or in back quotes';
    scanner.fail('syntax', 'this compares two constants', start, scanner.at, hint);
  }
  return make('compare', [], { left: right, relation: converse(relation), right: left });
}
