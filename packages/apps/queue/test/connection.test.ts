import { addressOf, queueNameOf } from '../src/connection';

test.each([
  ['redis://localhost', 'localhost:6379'],
  ['rediss://user:secret@localhost:7000/2?password=secret', 'localhost:7000'],
  ['redis://:se%2Fcret@[::1]:1', '[::1]:1'],
])('%s is shown as %s', (url, address) => {
  expect(addressOf(url)).toBe(address);
});

test.each(['secret', 'http://:secret@localhost', 'redis://secret:1/secret@localhost', ''])('%j is refused without being quoted', (url) => {
  expect(() => addressOf(url)).toThrow(/^--redis takes a URL(?!.*secret)/);
});

test('the name of a queue cannot reach into other keys', () => {
  expect(() => queueNameOf({ url: '', queue: 'a:b' })).toThrow('the name of a queue');
});
