// Stand-ins for values that nobody gave. They note each use, as a guard would otherwise decide on a made-up value.
import type { MachineEvent } from './world';

/** A use of something unknown in an event of this type. */
export interface Read {
  readonly type: string;
  /** Empty if all fields were listed, and `['type']` for the name of an event that stands for all others. */
  readonly path: readonly string[];
  /** A value that would do there. */
  readonly example?: unknown;
  /** Whether the question was only if the field is there. */
  readonly isTest?: boolean;
}

const TEXT = 'example';
/** The functions in which XState itself reads an event's type. */
const DISPATCH = /^(?:(?:\w+\.)?macrostep\d*|isErrorActorEvent\d*|\w*StateNode\d*\.next|\w*Actor\d*\._process) /;

/** The function that called `callee`, as V8 prints it. */
function callerOf(callee: (...args: never[]) => unknown): string {
  const { prepareStackTrace, stackTraceLimit } = Error;
  const holder: { stack?: unknown } = {};
  try {
    Error.stackTraceLimit = 1;
    Error.prepareStackTrace = (_error, frames) => String(frames[0]);
    Error.captureStackTrace?.(holder, callee);
    return String(holder.stack);
  } finally {
    Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  }
}

export class Unknowns {
  reads: Read[] = [];
  private readonly values = new WeakMap<object, Read>();
  private readonly events = new WeakMap<object, MachineEvent>();

  isUnknown(value: unknown): boolean {
    return this.values.has(value as object);
  }

  /** What is known of an event, for looking at without a note being made. */
  known(event: MachineEvent): MachineEvent {
    return this.events.get(event) ?? event;
  }

  /** An unknown value. What is done with it shows what kind of value the machine expects. */
  value(type: string, path: readonly string[]): object {
    const like = <T>(example: T): T => (this.reads.push({ type, path, example }), example);
    const get = (_target: object, key: string | symbol): unknown => {
      if (key === Symbol.toPrimitive) return (hint: string) => like(hint === 'string' ? TEXT : 1);
      if (key === 'then' || key === 'toJSON') return undefined;
      const example = key in [] ? [] : key in Object(TEXT) ? TEXT : undefined;
      if (example === undefined) return typeof key === 'string' ? this.read(type, [...path, key]) : undefined;
      const member: unknown = Reflect.get(Object(key in {} ? example : like(example)), key);
      return typeof member === 'function' ? member.bind(example) : member;
    };
    const value = new Proxy({}, { get });
    this.values.set(value, { type, path });
    return value;
  }

  /** A copy of a snapshot or an event that notes the use of its unknown fields. */
  veiled<T extends object>(record: T): T {
    const fields = Object.entries(record);
    if (!fields.some(([, value]) => this.isUnknown(value))) return record;
    const copy = { ...record };
    for (const [key, value] of fields) {
      const read = this.values.get(value);
      if (read) Object.defineProperty(copy, key, { get: () => (this.reads.push(read), value) });
    }
    this.events.set(copy, Object.fromEntries(fields.filter(([, value]) => !this.isUnknown(value))) as MachineEvent);
    return copy;
  }

  /** An event that has only these fields, as far as is known. If it `standsForOthers`, even its type is made up. */
  bare(fields: MachineEvent, standsForOthers = false): MachineEvent {
    const { type } = fields;
    const isPayload = (key: string | symbol): key is string =>
      typeof key === 'string' && !(key in fields) && key !== 'then' && key !== 'toJSON';
    const test = (key: string | symbol): void => {
      if (isPayload(key)) this.reads.push({ type, path: [key], isTest: true });
    };
    const get = (target: MachineEvent, key: string | symbol): unknown => {
      if (key === 'type' && standsForOthers && !DISPATCH.test(callerOf(get))) this.reads.push({ type, path: [key] });
      return isPayload(key) ? this.read(type, [key]) : Reflect.get(target, key);
    };
    const event = new Proxy(fields, {
      get,
      has: (target, key) => (test(key), Reflect.has(target, key)),
      getOwnPropertyDescriptor: (target, key) => (test(key), Reflect.getOwnPropertyDescriptor(target, key)),
      ownKeys: (target) => (this.reads.push({ type, path: [] }), Reflect.ownKeys(target)),
    });
    this.events.set(event, fields);
    return event;
  }

  private read(type: string, path: readonly string[]): object {
    this.reads.push({ type, path });
    return this.value(type, path);
  }
}
