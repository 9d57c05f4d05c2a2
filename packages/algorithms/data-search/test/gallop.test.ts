import { seeded } from '@tensekit/testing';
import fc from 'fast-check';
import { gallop } from '../src';

test('gallop finds the threshold from any hint, and probes only inside its range', () => {
  const number = fc.integer({ min: -5, max: 70 });
  const property = fc.property(fc.nat(20), fc.nat(40), number, number, (low, width, hint, threshold) => {
    const found = gallop(low, low + width, hint, (index) => {
      if (index < low || index >= low + width) throw new RangeError(`probed ${index}`);
      return index >= threshold;
    });
    return found === Math.min(low + width, Math.max(low, threshold));
  });
  fc.assert(property, seeded(2000));
});
