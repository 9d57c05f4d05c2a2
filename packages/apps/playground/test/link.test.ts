import { seeded } from '@tensekit/testing';
import fc from 'fast-check';
import { deflateSync } from 'node:zlib';
import { MAX_SETUP_BYTES, packSetup, unpackSetup } from '../src/link';

const packed = (value) => deflateSync(JSON.stringify(value)).toString('base64url');
const plain = { name: 'a.csv', input: 'event\np\n', properties: 'always: G p', options: {} };

test('a link gives back any setup, and needs no escaping in a URL', async () => {
  const text = fc.string({ unit: 'binary' });
  const setups = fc.record({
    name: text,
    input: text,
    properties: text,
    options: fc.dictionary(fc.constantFrom('strict', 'time'), fc.oneof(text, fc.constant(true))),
    focus: fc.record({ name: text, semantics: text, step: fc.nat() }),
  });
  await fc.assert(
    fc.asyncProperty(setups, async (setup) => {
      const link = await packSetup(setup);
      expect(link).toMatch(/^[\w-]+$/);
      expect(await unpackSetup(link)).toEqual(setup);
    }),
    seeded(50),
  );
});

test('a link that is cut short anywhere is refused', async () => {
  const link = await packSetup(plain);
  for (let length = 0; length < link.length; length++) {
    await expect(unpackSetup(link.slice(0, length))).rejects.toBeDefined();
  }
});

test('only texts and switches come out of a link', async () => {
  const odd = { ...plain, plugin: './x.js', options: { strict: true, time: { a: 1 }, track: ['s'] }, focus: 3 };
  expect(await unpackSetup(packed(odd))).toEqual({ ...plain, options: { strict: true } });
  await expect(unpackSetup(packed({ ...plain, input: { kind: 'kripke' } }))).rejects.toThrow('no model');
  await expect(unpackSetup(packed(null))).rejects.toThrow('no model');
});

test('a link neither takes nor unpacks to more than its limit', async () => {
  const huge = { ...plain, input: 'p'.repeat(MAX_SETUP_BYTES) };
  expect(await packSetup(huge)).toBeUndefined();
  await expect(unpackSetup(packed(huge))).rejects.toThrow('too large');
});
