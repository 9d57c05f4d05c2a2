import { isRecord } from '../collector';
import { BYTE, JsonCursor, JsonFault, MORE } from './cursor';

/** How a document begins: enough to tell its format. */
export interface Opening {
  /** The lists that are open before the first object. */
  readonly lists: number;
  /** That object, as far as the start of the file has it. Of a list inside it, only the first item need be there. */
  readonly first: Readonly<Record<string, unknown>>;
}

const MAX_DEPTH = 4;

/** Puts a value into its place piece by piece, so that a file that is cut short leaves all that it has. */
function readInto(json: JsonCursor, put: (value: unknown) => void, depth: number): void {
  const first = json.peek();
  if (depth > MAX_DEPTH || (first !== BYTE.openList && first !== BYTE.openObject)) return put(json.value());
  const [items, fields]: [unknown[], Record<string, unknown>] = [[], Object.create(null)];
  put(first === BYTE.openList ? items : fields);
  json.at++;
  if (json.accept(first + 2)) return;
  do {
    if (first === BYTE.openObject) {
      const key = json.text();
      json.expect(BYTE.colon);
      readInto(json, (value) => (fields[key] = value), depth + 1);
    } else if (items.length) json.skip();
    else readInto(json, (value) => items.push(value), depth + 1);
  } while (json.accept(BYTE.comma));
  json.expect(first + 2);
}

export function openingOfValue(value: unknown): Opening {
  let lists = 0;
  for (; Array.isArray(value) && lists <= MAX_DEPTH; lists++) value = value[0];
  return { lists, first: isRecord(value) ? value : {} };
}

/** The opening of the first document in a text, which may break off anywhere. */
export function openingOf(text: string): Opening {
  const json = new JsonCursor();
  json.append(new TextEncoder().encode(text));
  let document: unknown;
  try {
    readInto(json, (value) => (document = value), 0);
  } catch (error) {
    if (error !== MORE && !(error instanceof JsonFault)) throw error;
  }
  return openingOfValue(document);
}
