import { InputError, type Diagnostic } from '@tensekit/syntax';
import { Redis } from 'ioredis';

export interface QueueSettings {
  /** Such as `redis://:password@host:6379/0`, or `rediss://` for TLS. */
  readonly url: string;
  /** Submitters and workers meet under this name; `tensekit` by default. */
  readonly queue?: string;
}

const FIRST_CONTACT_MS = 3000;
const RETRY_MS = 200;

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

/** A connection that has answered once. From then on it reconnects for as long as it takes, and `warn`s of each outage. */
export async function connect(url: string, warn: (diagnostic: Diagnostic) => void): Promise<Redis> {
  const address = addressOf(url);
  let redis: Redis | undefined;
  let timer: NodeJS.Timeout | undefined;
  try {
    const opened = (redis = new Redis(url, { maxRetriesPerRequest: null, retryStrategy: () => RETRY_MS }));
    await new Promise((resolve, reject) => {
      timer = setTimeout(() => reject(new Error(`no answer within ${FIRST_CONTACT_MS / 1000} s`)), FIRST_CONTACT_MS);
      opened.on('error', reject).ping().then(resolve, reject);
    });
  } catch (error) {
    redis?.disconnect();
    const { code, message } = error as NodeJS.ErrnoException;
    const cause = /WRONGPASS|NOAUTH|AUTH/.test(message)
      ? 'it refuses the user name or the password'
      : (code ?? message);
    throw new InputError({ code: 'no-redis', message: `cannot reach Redis at ${address}: ${cause}` });
  } finally {
    clearTimeout(timer);
  }
  let connected = true;
  redis.on('ready', () => (connected = true));
  redis.on('reconnecting', () => {
    if (connected) warn({ code: 'redis-lost', message: `lost Redis at ${address}; trying again` });
    connected = false;
  });
  return redis;
}
