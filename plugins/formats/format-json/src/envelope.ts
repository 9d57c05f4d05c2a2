// Many services wrap their rows in an object, as CloudTrail does in `{"Records": [...]}`.
import { textOption, type Options } from '@tensekit/kernel';
import { didYouMean, InputError } from '@tensekit/syntax';
import { isRecord } from './shape';

type Json = Readonly<Record<string, unknown>>;

export interface Rows {
  readonly path: readonly string[];
  readonly list: readonly unknown[];
}

const MAX_DEPTH = 4;

function listsOfObjects(json: Json, path: readonly string[] = []): Rows[] {
  return Object.entries(json).flatMap(([key, value]) => {
    if (Array.isArray(value)) return value.every(isRecord) ? { path: [...path, key], list: value } : [];
    return isRecord(value) && path.length < MAX_DEPTH ? listsOfObjects(value, [...path, key]) : [];
  });
}

const namesOf = (json: Json): string[] => listsOfObjects(json).map(({ path }) => path.join('.'));

/** The list that `--rows` names, or else the object's only field if that is a list of rows. */
export function rowsWithin(json: Json, options: Options): Rows | undefined {
  const name = textOption(options, 'rows');
  if (name === undefined) {
    const [rows] = Object.keys(json).length === 1 ? listsOfObjects(json) : [];
    // The events of a word are no rows: such a file lacks its "kind".
    const isWord = isRecord(rows?.list[0]) && Array.isArray(rows.list[0].labels);
    return rows?.path.length === 1 && !isWord ? rows : undefined;
  }
  const rows = listsOfObjects(json).find(({ path }) => path.join('.') === name);
  if (rows) return rows;
  const message = `--rows names the field ${JSON.stringify(name)}, and no list of objects has that name`;
  throw new InputError({ code: 'unknown-rows', message, hint: didYouMean(name, namesOf(json)) ?? rowsHint(json) });
}

export function rowsHint(json: Json): string | undefined {
  const names = namesOf(json).slice(0, 5);
  return names.length ? `if a list in it is a log, name it with --rows: ${names.join(', ')}` : undefined;
}
