// Chrome's trace event format: a list of events, which may lack its closing bracket, or an object with "traceEvents".
import { definePlugin, type Plugin } from '@tensekit/kernel';
import { spanFormat, type Opening } from '@tensekit/span-reader';
import { SECONDS_PER_UNIT } from '@tensekit/syntax';
import { Events } from './events';

const isEvent = ({ first }: Opening): boolean =>
  typeof first.ph === 'string' && /^[A-Za-z()]$/.test(first.ph) && ('ts' in first || 'pid' in first);

const format = spanFormat({
  id: 'chrome',
  title: 'Chrome trace events, as spans',
  sign: String.raw`^\s*[[{][^]*"(?:traceEvents|ph|dataOrigin)"`,
  scale: { unitSeconds: SECONDS_PER_UNIT.us, calendar: false },
  recognises(opening) {
    const { traceEvents, metadata } = opening.first;
    // DevTools writes its metadata first, and that may be long.
    const isFromDevTools = (metadata as { dataOrigin?: unknown } | undefined)?.dataOrigin === 'TraceEvents';
    return isEvent(opening) || Array.isArray(traceEvents) || isFromDevTools ? 'rows' : undefined;
  },
  plan(spans, opening) {
    const { take, finish } = new Events(spans);
    return opening.lists || isEvent(opening)
      ? { take, finish, mayStayOpen: true }
      : { fields: new Map([['traceEvents', { take }]]), finish };
  },
});

export const chrome = (): Plugin => definePlugin({ name: '@tensekit/format-chrome', formats: [format] });
