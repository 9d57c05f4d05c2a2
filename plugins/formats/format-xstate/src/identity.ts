// All that decides the future of a system of actors, as a plain value.
import { Stop } from '@tensekit/kernel';
import type { AnyMachineSnapshot, AnyStateNode } from 'xstate';
import type { Gaps } from './gaps';
import type { Unknowns } from './payloads';
import { isMachineSnapshot, RUNNING, type Actor, type World } from './world';

const MAX_DEPTH = 100;

const tagOf = (value: object): string => Object.prototype.toString.call(value).slice('[object '.length, -1);
const isActor = (value: object): value is Actor => 'sessionId' in value && 'send' in value && 'getSnapshot' in value;
const isEager = (node: AnyStateNode | undefined): boolean =>
  node !== undefined && (node.always !== undefined || isEager(node.parent));

function isRecord(value: object): boolean {
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

export const historyOf = ({ historyValue }: AnyMachineSnapshot): string[] =>
  Object.entries(historyValue ?? {})
    .map(
      ([id, nodes]) =>
        `${id}: ${nodes
          .map((node) => node.path.join('.'))
          .sort()
          .join(' ')}`,
    )
    .sort();

/** A world's plain form, and what was met in making it. */
export interface Description {
  readonly plain: Record<string, unknown>;
  /** The actors that run, or that something refers to. */
  readonly actors: ReadonlySet<Actor>;
  /** Texts that look like the id of a nameless actor, so that no new one may take it. */
  readonly ids: ReadonlySet<string>;
}

interface Visitor {
  actor(actor: Actor): unknown;
  text?(text: string): void;
}

export class Describer {
  /** Functions and instances are taken only from the start, where they are services and not data. */
  admitsObjects = true;
  private readonly admitted = new Map<unknown, string>();

  constructor(
    private readonly unknowns: Unknowns,
    private readonly logicOf: (actor: Actor) => unknown,
    private readonly gaps: Gaps,
  ) {}

  /** For formulas and counterexamples. */
  shown(value: unknown): unknown {
    return this.plain(value, { actor: ({ id }) => `actor ${id}` }, 0);
  }

  describe({ root, actors, registry, timers, zone }: World): Description {
    const names = new Map<Actor, string>([[root, '']]);
    const taken = new Set<string>();
    const ids = new Set<string>();
    const nameOf = (actor: Actor): string => {
      if (!actors.has(actor)) return `outside ${actor.id}`;
      let name = names.get(actor);
      if (name !== undefined) return name;
      for (name = `${nameOf(actor._parent)}/${actor.id}`; taken.has(name);) name += "'";
      names.set(actor, name);
      taken.add(name);
      return name;
    };
    const visitor: Visitor = { actor: (actor) => ({ actor: nameOf(actor) }), text: (text) => ids.add(text) };
    const plain = (value: unknown): unknown => this.plain(value, visitor, 0);
    const whole: Record<string, unknown> = {};
    const describeNamed = (): void => {
      for (const [actor, name] of names) {
        if (`${name}/` in whole) continue;
        const { snapshot, status, observers } = actors.get(actor) ?? { observers: [] };
        ids.add(actor.id);
        whole[`${name}/`] = [this.logicOf(actor), status, observers.length, plain(snapshot)];
      }
    };
    describeNamed();
    whole.timers = timers.map(({ source, target, event, id, hasHandle }) => [
      nameOf(source),
      nameOf(target),
      plain(this.unknowns.known(event)),
      id,
      hasHandle,
    ]);
    whole.zone = zone;
    whole.registry = [...registry].map(([id, actor]) => `${id} ${nameOf(actor)}`).sort();
    for (const [actor, { status }] of actors) if (status === RUNNING) nameOf(actor);
    describeNamed();
    return { plain: whole, actors: new Set(names.keys()), ids };
  }

  private plain(value: unknown, visitor: Visitor, depth: number): unknown {
    if (typeof value === 'string' && value.startsWith('x:')) visitor.text?.(value);
    if (typeof value === 'function' || typeof value === 'symbol') return this.nameOfObject(value, `a ${typeof value}`);
    if (typeof value !== 'object' || value === null) return value;
    if (depth > MAX_DEPTH)
      throw new Stop(`the context nests more than ${MAX_DEPTH} deep: it is circular, or grows without end`);
    if (this.unknowns.isUnknown(value)) return '(unknown)';
    const inner = (part: unknown): unknown => this.plain(part, visitor, depth + 1);
    if (Array.isArray(value)) return value.map(inner);
    if (isRecord(value)) {
      const fields: Record<string, unknown> = { ...value };
      if (isMachineSnapshot(fields)) return this.plainSnapshot(fields, inner);
      if (isActor(fields)) return visitor.actor(value as Actor);
      for (const key in fields) fields[key] = inner(fields[key]);
      return fields;
    }
    if (isActor(value)) return visitor.actor(value);
    const tag = tagOf(value);
    if (tag === 'Set') return new Set([...(value as Set<unknown>)].map(inner));
    if (tag === 'Map')
      return new Map([...(value as Map<unknown, unknown>)].map(([key, field]) => [inner(key), inner(field)]));
    if (tag === 'Date') return (value as Date).toJSON();
    if (tag === 'Error') return inner({ ...value, name: (value as Error).name, message: (value as Error).message });
    const what = `an instance of ${value.constructor?.name}`;
    const name = this.nameOfObject(value, what);
    this.gaps.add({
      code: 'opaque-value',
      message: `the machine holds ${what}, which is taken never to change`,
      hint: 'keep data in plain values',
    });
    return {
      ...Object.fromEntries(Object.entries(value).filter(([, field]) => Object(field) !== field)),
      instance: name,
    };
  }

  private plainSnapshot(snapshot: AnyMachineSnapshot, inner: (part: unknown) => unknown): unknown {
    const { status, value, context, children, output, error, _nodes: nodes } = snapshot;
    // XState tries eventless transitions in the order in which their states were entered.
    const eager = new Set(
      nodes.filter((node) => node.type !== 'compound' && node.type !== 'parallel' && isEager(node)).map(({ id }) => id),
    );
    return [status, value, historyOf(snapshot), eager, inner(children), inner(context), inner(output), inner(error)];
  }

  private nameOfObject(value: unknown, what: string): string {
    if (this.admitsObjects && !this.admitted.has(value))
      this.admitted.set(value, `${what} (${this.admitted.size + 1})`);
    const name = this.admitted.get(value);
    if (name === undefined)
      throw new Error(`the machine stores ${what}, which cannot be compared; make it a plain value`);
    return name;
  }
}
