// OTLP over HTTP, on loopback: JSON or protobuf, gzipped or not, with the refusals that the protocol prescribes.
import { recordsOfRequest } from '@tensekit/format-otlp';
import type { SpanRecord } from '@tensekit/span-reader';
import { InputError, isInputError } from '@tensekit/syntax';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { gunzipSync } from 'node:zlib';
import { decodeRequest, encodeResponse, encodeStatus } from './protobuf';

const LOOPBACK = '127.0.0.1';
const PATH = '/v1/traces';
const [JSON_TYPE, PROTOBUF_TYPE] = ['application/json', 'application/x-protobuf'];
/** The bodies that are still arriving may together be so many times the limit for one. */
const BODIES_AT_ONCE = 4;

export class Refused extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly retrySeconds?: number,
  ) {
    super(message);
  }
}

export interface Inbox {
  /** Takes all the spans of a request of so many bytes, or throws `Refused`. It gives how many came too late. */
  take(records: readonly SpanRecord[], bytes: number): number;
  onRefusal(refusal: Refused): void;
}

function recordsIn(body: Uint8Array, type: string): SpanRecord[] {
  try {
    if (type === PROTOBUF_TYPE) return recordsOfRequest(decodeRequest(body));
    if (/^\s*\{/.test(Buffer.from(body.subarray(0, 1024)).toString())) return recordsOfRequest(body);
    throw new Error('it must be a JSON object');
  } catch (error) {
    const cause = isInputError(error) ? error.diagnostics[0].message : (error as Error).message;
    throw new Refused(400, `the body is no export request: ${cause}`);
  }
}

export class Receiver {
  private readonly server: Server = createServer((request, response) => void this.answer(request, response));
  private arriving = 0;

  constructor(
    private readonly inbox: Inbox,
    private readonly maxBody: number,
  ) {}

  /** Gives the address for exporters. */
  async listen(port: number): Promise<string> {
    try {
      await once(this.server.listen(port, LOOPBACK), 'listening');
    } catch (error) {
      const { code, message: cause } = error as NodeJS.ErrnoException;
      const message = `--otlp cannot listen on port ${port}: ${code === 'EADDRINUSE' ? 'it is in use' : cause}`;
      throw new InputError({ code: 'bad-port', message, hint: '--otlp 0 takes any port that is free' });
    }
    return `http://${LOOPBACK}:${(this.server.address() as AddressInfo).port}${PATH}`;
  }

  close(): void {
    this.server.close().closeAllConnections();
  }

  private async answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const type = request.headers['content-type']?.split(';')[0].trim().toLowerCase() ?? '';
    const headers = { 'content-type': type === PROTOBUF_TYPE ? type : JSON_TYPE };
    try {
      if (request.url?.split('?')[0] !== PATH) throw new Refused(404, `only ${PATH} is served`);
      if (request.method !== 'POST') throw new Refused(405, 'traces must be sent with POST');
      if (type !== JSON_TYPE && type !== PROTOBUF_TYPE)
        throw new Refused(415, `the content type must be ${JSON_TYPE} or ${PROTOBUF_TYPE}`);
      const body = this.unpacked(await this.bodyOf(request), request.headers['content-encoding']);
      const rejectedSpans = this.inbox.take(recordsIn(body, type), body.length);
      const partialSuccess = rejectedSpans
        ? { rejectedSpans, errorMessage: 'their traces have been judged already' }
        : undefined;
      response
        .writeHead(200, headers)
        .end(type === JSON_TYPE ? JSON.stringify({ partialSuccess }) : encodeResponse(partialSuccess));
    } catch (error) {
      const refusal =
        error instanceof Refused ? error : new Refused(500, `the request was lost: ${(error as Error).message}`);
      const { status, message, retrySeconds } = refusal;
      this.inbox.onRefusal(refusal);
      response.writeHead(status, {
        ...headers,
        ...(status === 405 && { allow: 'POST' }),
        ...(retrySeconds && { 'retry-after': String(retrySeconds) }),
      });
      response.end(type === PROTOBUF_TYPE ? encodeStatus(message) : JSON.stringify({ message }));
    }
  }

  private tooLarge(): Refused {
    return new Refused(
      413,
      `the body is larger than ${this.maxBody.toLocaleString('en')} bytes; --max-body raises the limit`,
    );
  }

  /** A body that is refused is still read to its end, and dropped, so that its sender gets to hear why. */
  private async bodyOf(request: IncomingMessage): Promise<Buffer> {
    const chunks: Buffer[] = [];
    let [length, kept] = [0, 0];
    try {
      for await (const chunk of request as AsyncIterable<Buffer>) {
        const fits =
          kept === length && length + chunk.length <= this.maxBody && this.arriving <= BODIES_AT_ONCE * this.maxBody;
        length += chunk.length;
        if (!fits) continue;
        chunks.push(chunk);
        kept += chunk.length;
        this.arriving += chunk.length;
      }
    } finally {
      this.arriving -= kept;
    }
    if (length > this.maxBody) throw this.tooLarge();
    if (kept < length) throw new Refused(503, 'too many large requests are arriving at once', 1);
    return Buffer.concat(chunks);
  }

  private unpacked(body: Buffer, encoding = 'identity'): Buffer {
    if (encoding.toLowerCase() === 'identity') return body;
    if (encoding.toLowerCase() !== 'gzip') throw new Refused(415, 'the only content encoding is gzip');
    try {
      return gunzipSync(body, { maxOutputLength: this.maxBody });
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      throw code === 'ERR_BUFFER_TOO_LARGE' ? this.tooLarge() : new Refused(400, `the body is not gzip: ${message}`);
    }
  }
}
