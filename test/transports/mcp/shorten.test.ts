import fc from 'fast-check';
import { expect, test } from 'vitest';
import { shorten } from '../../../src/transports/mcp-protocol/shorten.js';

test('a list, a dictionary or a text is shortened to its start, within the room', () => {
  const key = fc.stringMatching(/^[a-z]{1,8}$/);
  const item = fc.oneof(fc.integer(), fc.string({ unit: 'binary', maxLength: 8 }));
  const value = fc.oneof(
    fc.array(item, { minLength: 200, maxLength: 300 }),
    fc.dictionary(key, item, { minKeys: 100, maxKeys: 150, noNullPrototype: true }),
    fc.string({ unit: 'binary', minLength: 900, maxLength: 1000 }),
  );
  const check = fc.property(value, (whole) => {
    const json = JSON.stringify(shorten(whole, 700));
    expect(json.length).toBeLessThanOrEqual(700);
    expect(json.length).toBeGreaterThan(350);
    expect(JSON.stringify(whole).startsWith(json.slice(0, -1))).toBe(true);
  });
  fc.assert(check, { seed: 1, numRuns: 40 });
});
