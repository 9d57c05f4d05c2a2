import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { addressOf, connect, queueNameOf, vetVersion } from '../src/connection';

test.each([
  ['redis://localhost', 'localhost:6379'],
  ['rediss://user:secret@localhost:7000/2?password=secret', 'localhost:7000'],
  ['redis://:se%2Fcret@[::1]:1', '[::1]:1'],
])('%s is shown as %s', (url, address) => {
  expect(addressOf(url)).toBe(address);
});

test.each(['secret', 'http://:secret@localhost', 'redis://secret:1/secret@localhost', ''])(
  '%j is refused without being quoted',
  (url) => {
    expect(() => addressOf(url)).toThrow(/^--redis takes a URL(?!.*secret)/);
  },
);

test('the name of a queue cannot reach into other keys', () => {
  expect(() => queueNameOf({ url: '', queue: 'a:b' })).toThrow('the name of a queue');
});

const TLS_HANDSHAKE = 0x16;

test.each([
  ['rediss://HOST', true],
  ['REDISS://HOST', true],
  [' Rediss://HOST/0?tls=', true],
  ['REDIS://HOST', false],
])('%j speaks TLS: %s', async (url, isSecure) => {
  let first: Buffer | undefined;
  const server = createServer((socket) =>
    socket.once('data', (data: Buffer) => ((first ??= data), socket.resetAndDestroy())),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const host = `:secret@127.0.0.1:${(server.address() as AddressInfo).port}`;
  await expect(connect(url.replace('HOST', host), () => undefined)).rejects.toThrow('cannot reach Redis');
  server.close();
  expect([first?.[0] === TLS_HANDSHAKE, first?.includes('secret')]).toEqual([isSecure, !isSecure]);
});

test('a server that is too old is refused, and one that lacks only expiry gets a warning', () => {
  const warned: string[] = [];
  const vet = (version) => vetVersion(`# Server\r\nredis_version:${version}\r\n`, 'a:1', () => warned.push(version));
  ['5.0.14', '6.0.16', '6.2.0', '6.10.1', '10.0.0'].forEach(vet);
  expect(warned).toEqual(['5.0.14', '6.0.16']);
  expect(() => vet('4.0.9')).toThrow('is version 4.0.9, and the queue needs 6.2 or later');
});
