import { InputError } from '@tensekit/syntax';
import type { Read } from './payloads';
import type { MachineEvent } from './world';

type Fields = Record<string, unknown>;

const isFields = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
const isOfName = ({ path }: Read): boolean => path[0] === 'type';

/** A value as source code. */
function sourceOf(value: unknown): string {
  if (typeof value === 'string') return /['\\\n]/.test(value) ? JSON.stringify(value) : `'${value}'`;
  if (Array.isArray(value)) return `[${value.map(sourceOf).join(', ')}]`;
  if (!isFields(value)) return String(value);
  const fields = Object.entries(value).map(
    ([key, field]) => `${/^[a-z_$][\w$]*$/i.test(key) ? key : sourceOf(key)}: ${sourceOf(field)}`,
  );
  return `{ ${fields.join(', ')} }`;
}

export const sourceOfEvent = (event: MachineEvent): string =>
  sourceOf(Object.keys(event).length > 1 ? event : event.type);

/** An event with a value for each field that was read. */
function exampleOf(event: MachineEvent, reads: readonly Read[]): MachineEvent {
  const whole: Fields = { ...event };
  for (const { path, example } of reads.filter((read) => read.path.length)) {
    const owner = path
      .slice(0, -1)
      .reduce((outer, key) => (isFields(outer[key]) ? outer[key] : (outer[key] = {})), whole);
    const key = path[path.length - 1];
    if (!isFields(owner[key])) owner[key] = example ?? owner[key] ?? 'example';
  }
  return whole as MachineEvent;
}

function messageOf(read: Read): string {
  if (isOfName(read))
    return 'the machine reads the type of events that it does not name, so it is not known which events to try';
  const what = read.path.length ? `"${read.path.join('.')}" of the event` : 'the whole payload of the event';
  return `the machine reads ${what} ${read.type}, and no value is known for it`;
}

/**
 * The refusal for a machine that uses what nobody gave, with an edit that gives all of it. `implied` are the events that
 * the environment sends now, unless the user has listed them.
 */
export function needsValues(
  first: Read,
  all: readonly Read[],
  implied: readonly MachineEvent[] | undefined,
): InputError {
  const madeUp = new Set(all.filter(isOfName).map(({ type }) => type));
  const reads = all.filter(({ type }) => !madeUp.has(type));
  const more = [...new Set(reads.map(({ type }) => type))].filter(
    (type) => !implied?.some((event) => event.type === type),
  );
  const events = [...(implied ?? []), ...more.map((type) => ({ type }))].flatMap((event) => {
    const own = reads.filter(({ type }) => type === event.type);
    return madeUp.has(event.type) ? [] : [exampleOf(event, own), ...(own.some(({ isTest }) => isTest) ? [event] : [])];
  });
  const list = events.map(sourceOfEvent).join(', ');
  const edit = implied
    ? [
        "import { fromMachine } from '@tensekit/format-xstate';",
        `export default fromMachine(machine, { events: [${list}] });`,
      ]
    : [list];
  const advice = madeUp.size
    ? 'add the events that a wildcard should catch'
    : 'list an event once for each value that matters';
  return new InputError({
    code: isOfName(first) ? 'needs-events' : 'needs-payload',
    message: messageOf(first),
    details: edit,
    hint: `${implied ? 'list the events with fromMachine, as shown' : 'add what is shown to "events"'}; ${advice}`,
  });
}
