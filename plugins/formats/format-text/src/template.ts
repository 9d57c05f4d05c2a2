// A record of an ISO time, perhaps a level, and nothing but pairs is as regular as a row of a table, and can be read as fast.
import type { Columns, Step } from '@tensekit/logs';

const START =
  /^\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d(?:\.\d{1,9})?(?:Z|[+-]\d\d:\d\d)?(?: (INFO|WARN|WARNING|ERROR|DEBUG))?(?= )/;
const PAIR = /( +([A-Za-z_][\w.]{0,50})=)(?:"((?:[^"\\]|\\.)*)"|[^\s"'=,;|()[\]{}]+)/y;
const OWN_COLUMNS = ['time', 'text', 'message'];

const bytesOf = (text: string): number[] => Array.from(text, (sign) => sign.charCodeAt(0));

/** The template of a line, with its line end, whose columns are declared; nothing if it is not so regular. */
export function templateOf(line: string, columns: Columns): Step[] | undefined {
  const slotOf = (name: string): number => columns.find(name)?.slot ?? 0;
  const [start, level] = START.exec(line) ?? [];
  if (!start || slotOf('text') || slotOf('message')) return undefined;
  const steps: Step[] = [{ literal: [], value: 'word', slot: slotOf('time') }];
  if (level) steps.push({ literal: bytesOf(` ${level}`), value: 'named', slot: slotOf('level'), length: level.length });
  const names = new Set([...OWN_COLUMNS, ...(level ? ['level'] : [])]);
  let [at, closing] = [start.length, ''];
  for (let pair; (PAIR.lastIndex = at), (pair = PAIR.exec(line)); at += pair[0].length) {
    const [, lead, name, quoted] = pair;
    if (names.has(name)) return undefined;
    names.add(name);
    const quote = quoted === undefined ? '' : '"';
    steps.push({ literal: bytesOf(closing + lead + quote), value: quote ? 'quoted' : 'word', slot: slotOf(name) });
    closing = quote;
  }
  const rest = line.slice(at);
  if (at === start.length || !/^\r?\n$/.test(rest)) return undefined;
  return [...steps, { literal: bytesOf(closing + rest), value: 'end', slot: 0 }];
}
