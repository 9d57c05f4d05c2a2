import type { Source } from '@tensekit/kernel';
import type { Redis } from 'ioredis';
import { createHash, randomUUID } from 'node:crypto';
import { KEEP_SECONDS } from './expiry';

/** Bytes in the store. */
export interface Blob {
  /** SHA-256, in hexadecimal. */
  readonly hash: string;
  readonly size: number;
}

const sha256 = (): ReturnType<typeof createHash> => createHash('sha256');

export const hashOf = (content: string | Uint8Array): string => sha256().update(content).digest('hex');

/** Inputs in Redis, each under the hash of its content, as a list of chunks. */
export class Store {
  constructor(
    private readonly redis: Redis,
    private readonly queue: string,
    private readonly keepSeconds: number = KEEP_SECONDS,
  ) {}

  /** Uploads a source unless the store has it. `open` is called once for the hash, and again for the upload. */
  async put(open: () => Source): Promise<Blob> {
    const blob = await this.digest(open());
    if (blob.size === 0 || (await this.redis.expire(this.keyOf(blob.hash), this.keepSeconds))) return blob;
    // The list gets its name only when it is whole, and the name of what was really sent, should the file have changed.
    const draft = this.keyOf(`draft:${randomUUID()}`);
    let chunks = 0;
    const sent = await this.digest(open(), async (chunk) => {
      chunks++;
      await this.redis.multi().rpush(draft, Buffer.from(chunk)).expire(draft, this.keepSeconds).exec();
    });
    if ((await this.redis.llen(draft)) === chunks) {
      await this.redis.rename(draft, this.keyOf(sent.hash));
      return sent;
    }
    // A restart of Redis has lost chunks, or made the client send one twice.
    await this.redis.del(draft);
    return this.put(open);
  }

  /** The bytes, in memory that threads can share; nothing if they are missing or do not match their hash. */
  async get({ hash, size }: Blob): Promise<Uint8Array | undefined> {
    const bytes = new Uint8Array(new SharedArrayBuffer(size));
    for (let index = 0, at = 0; at < size; index++) {
      const chunk = await this.redis.lindexBuffer(this.keyOf(hash), index);
      if (!chunk || at + chunk.length > size) break;
      bytes.set(chunk, at);
      at += chunk.length;
    }
    if (hashOf(bytes) === hash) return bytes;
    await this.redis.del(this.keyOf(hash));
    return undefined;
  }

  private keyOf(name: string): string {
    return `${this.queue}:input:${name}`;
  }

  private async digest(source: Source, onChunk?: (chunk: Uint8Array) => Promise<void>): Promise<Blob> {
    const hash = sha256();
    let size = 0;
    for await (const chunk of source.chunks()) {
      hash.update(chunk);
      size += chunk.length;
      await onChunk?.(chunk);
    }
    return { hash: hash.digest('hex'), size };
  }
}
