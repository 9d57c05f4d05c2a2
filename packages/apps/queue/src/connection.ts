import { InputError, isInputError, type Diagnostic } from '@tensekit/syntax';
import { Redis } from 'ioredis';
import { isIP } from 'node:net';

export interface QueueSettings {
  /** Such as `redis://:password@host:6379/0`, or `rediss://` for TLS. */
  readonly url: string;
  /** Submitters and workers meet under this name; `tensekit` by default. */
  readonly queue?: string;
}

const FIRST_CONTACT_MS = 3000;
const RETRY_MS = 200;
/** A server that owes an answer for so long is taken for lost, as a frozen one closes no connection. */
export const SILENCE_MS = 10_000;

export function queueNameOf({ queue = 'tensekit' }: QueueSettings): string {
  if (/^[\w.-]+$/.test(queue)) return queue;
  throw new InputError({
    code: 'bad-option',
    message: 'the name of a queue is made of letters, digits, ".", "-" and "_"',
  });
}

/** The server's address without the user, the password or any parameter: all that a message may show. */
export function addressOf(url: string): string {
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  // With a "/", "?" or "#" in the password, a part of it would pass for the host.
  const misread = parsed && `${parsed.pathname}${parsed.search}${parsed.hash}`.includes('@');
  if (parsed && !misread && /^rediss?:$/.test(parsed.protocol) && parsed.hostname)
    return `${parsed.hostname}:${parsed.port || 6379}`;
  throw new InputError({
    code: 'bad-option',
    message: '--redis takes a URL such as redis://HOST:6379',
    hint: 'special characters in a password must be percent-encoded',
  });
}

function open(url: string, silenceMs: number): Redis {
  // The client goes by the text of the URL, and would take `REDISS://` for one without TLS.
  const address = new URL(url);
  const isSecure = address.protocol === 'rediss:';
  if (isSecure) address.searchParams.delete('tls');
  const host = address.hostname.replace(/^\[|\]$/g, '');
  return new Redis(address.href, {
    maxRetriesPerRequest: null,
    retryStrategy: () => RETRY_MS,
    socketTimeout: silenceMs,
    ...(isSecure && { tls: isIP(host) ? {} : { servername: host } }),
  });
}

/** Redis 5 runs the queue, but only 6.2 can drop old events by their age. `info` is the server's answer to `INFO`. */
export function vetVersion(info: string, address: string, warn: (diagnostic: Diagnostic) => void): void {
  const [, version, major, minor] = /^redis_version:((\d+)\.(\d+)\S*)/m.exec(info) ?? [];
  if (version === undefined || Number(major) * 100 + Number(minor) >= 602) return;
  const message = `Redis at ${address} is version ${version}, and the queue needs 6.2 or later`;
  if (Number(major) < 5) throw new InputError({ code: 'old-redis', message });
  warn({ code: 'old-redis', message: `${message} to expire the events of a busy queue` });
}

/** A connection that has answered once. From then on it reconnects for as long as it takes, and `warn`s of each outage. */
export async function connect(
  url: string,
  warn: (diagnostic: Diagnostic) => void,
  silenceMs: number = SILENCE_MS,
): Promise<Redis> {
  const address = addressOf(url);
  let redis: Redis | undefined;
  let timer: NodeJS.Timeout | undefined;
  try {
    const opened = (redis = open(url, silenceMs));
    const info = await new Promise<string>((resolve, reject) => {
      timer = setTimeout(() => reject(new Error(`no answer within ${FIRST_CONTACT_MS / 1000} s`)), FIRST_CONTACT_MS);
      opened.on('error', reject).info('server').then(resolve, reject);
    });
    vetVersion(info, address, warn);
  } catch (error) {
    redis?.disconnect();
    if (isInputError(error)) throw error;
    const { code, message } = error as NodeJS.ErrnoException;
    const cause = /WRONGPASS|NOAUTH|AUTH/.test(message)
      ? 'it refuses the user name or the password'
      : (code ?? message);
    throw new InputError({ code: 'no-redis', message: `cannot reach Redis at ${address}: ${cause}` });
  } finally {
    clearTimeout(timer);
  }
  let [connected, isSilent] = [true, false];
  redis.on('ready', () => ([connected, isSilent] = [true, false]));
  redis.on('error', ({ message }: Error) => (isSilent ||= message.startsWith('Socket timeout')));
  redis.on('reconnecting', () => {
    const loss = isSilent
      ? `Redis at ${address} has not answered for ${silenceMs / 1000} s`
      : `lost Redis at ${address}`;
    if (connected) warn({ code: 'redis-lost', message: `${loss}; trying again` });
    connected = false;
  });
  return redis;
}

/** Waits for work that needs Redis. It gives nothing once Redis has answered no ping for so long. */
export async function unlessAway<T>(
  redis: Redis,
  patienceMs: number,
  work: Promise<T>,
): Promise<{ value: T } | undefined> {
  let [lastAnswer, isAsking] = [Date.now(), false];
  let timer: NodeJS.Timeout | undefined;
  const away = new Promise<undefined>((giveUp) => {
    timer = setInterval(() => {
      if (isAsking) return void (Date.now() - lastAnswer > patienceMs && giveUp(undefined));
      isAsking = true;
      const asked = redis.ping().then(() => (lastAnswer = Date.now()));
      asked.catch(() => undefined).finally(() => (isAsking = false));
    }, RETRY_MS);
  });
  try {
    return await Promise.race([work.then((value) => ({ value })), away]);
  } finally {
    clearInterval(timer);
  }
}
