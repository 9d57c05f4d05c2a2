// What a busy web service writes, seeded. A request is two rows of a log, or a trace of ten spans; about one in 50,000
// breaks a rule.
import { closeSync, openSync, writeFileSync } from 'node:fs';

export type ServiceForm = 'csv' | 'jsonl' | 'text' | 'otlp';

export interface Service {
  readonly form: ServiceForm;
  readonly requests: number;
  readonly seed?: number;
}

/** The questions about the log, each with its violations among a million requests of seed 1. */
export const SERVICE_QUESTIONS = {
  timeout: { formula: 'G msg !~ /timed out after \\d+/', violations: 15 },
  answered: { formula: 'G (request -> let x. F[0,5s] (reply & id = x.id))', violations: 24 },
  guessing: { formula: 'G (status = 401 -> let x. count[0,1m](status = 401 & user = x.user) <= 5)', violations: 53 },
} as const;

const ORIGIN = Date.UTC(2025, 2, 1);

class Chance {
  constructor(private state: number) {}

  below(limit: number): number {
    let x = (this.state = (this.state + 0x9e3779b9) | 0);
    x = Math.imul(x ^ (x >>> 16), 0x85ebca6b);
    x = Math.imul(x ^ (x >>> 13), 0xc2b2ae35);
    return ((x ^ (x >>> 16)) >>> 0) % limit;
  }

  hex(words: number): string {
    let text = '';
    for (let word = 0; word < words; word++)
      text += this.below(2 ** 32)
        .toString(16)
        .padStart(8, '0');
    return text;
  }

  rarely(): boolean {
    return this.below(50_000) === 0;
  }
}

interface Entry {
  readonly level: string;
  readonly event: string;
  readonly id: string;
  readonly user: string;
  readonly status?: number;
  readonly msg: string;
}

function* logLines(requests: number, chance: Chance, spell: (time: string, entry: Entry) => string): Generator<string> {
  const due = new Map<number, Entry[]>();
  let guesses = 0;
  for (let now = 0, left = requests; left || due.size; now++) {
    let written: string | undefined;
    const time = (): string => (written ??= new Date(ORIGIN + now).toISOString());
    for (const entry of due.get(now) ?? []) yield spell(time(), entry);
    due.delete(now);
    if (!left || chance.below(2)) continue;
    left--;
    if (chance.rarely()) guesses = 6;
    const denied = guesses > 0 || chance.below(100) === 0;
    const user = guesses-- > 0 ? 'guest' : `u${chance.below(20_000)}`;
    const id = chance.hex(2);
    const asked = `GET /orders/${chance.below(1e6)}, from "shop"`;
    yield spell(time(), { level: 'INFO', event: 'request', id, user, msg: asked });
    const at = now + (chance.rarely() ? 6000 : 1 + chance.below(400));
    const msg = chance.rarely()
      ? `upstream timed out after ${chance.below(9000)} ms`
      : `sent ${chance.below(9000)} bytes`;
    const reply = { level: denied ? 'WARN' : 'INFO', event: 'reply', id, user, status: denied ? 401 : 200, msg };
    due.set(at, [...(due.get(at) ?? []), reply]);
  }
}

function* traceLines(requests: number, chance: Chance): Generator<string> {
  const attribute = (key: string, value: string): object => ({ key, value: { stringValue: value } });
  const spans: object[] = [];
  for (let request = 0; request < requests; request++) {
    const [traceId, late, chatty] = [chance.hex(4), chance.rarely(), chance.rarely()];
    const nanos = (micros: number): string => `${ORIGIN * 1000 + request * 2000 + micros}000`;
    const span = (name: string, parentSpanId: string | undefined, from: number, to: number): string => {
      const spanId = chance.hex(2);
      const times = { startTimeUnixNano: nanos(from), endTimeUnixNano: nanos(to) };
      const attributes = [attribute('user', `u${chance.below(20_000)}`)];
      spans.push({ traceId, spanId, parentSpanId, name, kind: 1, ...times, attributes, status: {} });
      return spanId;
    };
    const root = span('checkout', undefined, 0, 9000);
    const cart = span('cart', root, 1000, 5000);
    span('auth', root, 10, 900);
    for (let query = 0; query < 6; query++)
      span('query', chatty || query < 4 ? cart : root, 1100 + query * 600, 1500 + query * 600 + chance.below(100));
    span('charge', root, 6000, late ? 9500 : 8000);
    if (request % 50 !== 49 && request !== requests - 1) continue;
    const resource = { attributes: [attribute('service.name', 'shop')] };
    yield JSON.stringify({ resourceSpans: [{ resource, scopeSpans: [{ spans: spans.splice(0) }] }] });
  }
}

const SPELLINGS: Record<Exclude<ServiceForm, 'otlp'>, (time: string, entry: Entry) => string> = {
  csv: (time, { level, event, id, user, status = '', msg }) =>
    `${time},${level},${event},${id},${user},${status},"${msg.replaceAll('"', '""')}"`,
  jsonl: (time, entry) => JSON.stringify({ time, ...entry }),
  text: (time, { level, event, id, user, status, msg }) =>
    `${time} ${level} event=${event} id=${id} user=${user}${status ? ` status=${status}` : ''} msg=${JSON.stringify(msg)}`,
};

/** The file's text, in pieces. */
export function* serviceText({ form, requests, seed = 1 }: Service): Generator<string> {
  const chance = new Chance(seed);
  let piece = form === 'csv' ? 'time,level,event,id,user,status,msg\n' : '';
  for (const line of form === 'otlp' ? traceLines(requests, chance) : logLines(requests, chance, SPELLINGS[form])) {
    piece += `${line}\n`;
    if (piece.length < 65536) continue;
    yield piece;
    piece = '';
  }
  yield piece;
}

export function writeService(path: string, service: Service): void {
  const file = openSync(path, 'w');
  try {
    for (const piece of serviceText(service)) writeFileSync(file, piece);
  } finally {
    closeSync(file);
  }
}
