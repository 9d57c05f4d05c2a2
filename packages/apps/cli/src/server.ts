// Serves the playground on loopback. A request only ever picks from the files in memory, so none can name a path.
import { InputError } from '@tensekit/syntax';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname } from 'node:path';
import { gzipSync } from 'node:zlib';
import { FRONT_PAGE, type Site } from './site';

const LOOPBACK = '127.0.0.1';
const TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html',
  '.css': 'text/css',
  '.js': 'text/javascript',
  '.svg': 'image/svg+xml',
};

/** The page states its own policy. This one is the worker's, which compiles SMV models and needs no network. */
const WORKER_POLICY = "default-src 'none'; script-src 'self' 'unsafe-eval'";

function refuse(response: ServerResponse, status: number, reason: string): void {
  response.writeHead(status, { 'content-type': 'text/plain', allow: 'GET, HEAD' }).end(`${reason}\n`);
}

function answer(site: Site, { method, url = '/', headers }: IncomingMessage, response: ServerResponse): void {
  if (method !== 'GET' && method !== 'HEAD') return refuse(response, 405, 'Only GET and HEAD are served.');
  const name = url.split('?')[0].slice(1) || FRONT_PAGE;
  const content = site.get(name);
  if (!content) return refuse(response, 404, 'The playground has no such file.');
  const packs = /\bgzip\b/.test(headers['accept-encoding'] ?? '');
  const body = packs ? gzipSync(content) : content;
  response.writeHead(200, {
    'content-type': `${TYPES[extname(name)] ?? 'text/plain'}; charset=utf-8`,
    'content-length': body.length,
    ...(packs && { 'content-encoding': 'gzip' }),
    vary: 'accept-encoding',
    // Every other file has the hash of its content in its name.
    'cache-control': name === FRONT_PAGE ? 'no-cache' : 'max-age=31536000, immutable',
    'x-content-type-options': 'nosniff',
    ...(name !== FRONT_PAGE && { 'content-security-policy': WORKER_POLICY }),
  });
  response.end(body);
}

/** Listens on the first of the ports that is free, and gives the page's address. */
export async function serve(site: Site, [port, ...others]: readonly number[]): Promise<string> {
  const server = createServer((request, response) => answer(site, request, response));
  try {
    await once(server.listen(port, LOOPBACK), 'listening');
  } catch (error) {
    if (others.length) return serve(site, others);
    const { code, message } = error as NodeJS.ErrnoException;
    throw new InputError({
      code: 'bad-port',
      message: code === 'EADDRINUSE' ? `port ${port} is in use` : `port ${port} cannot be opened: ${message}`,
      hint: 'name another with --port, or 0 for any that is free',
    });
  }
  return `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`;
}
