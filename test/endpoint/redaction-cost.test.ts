import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { Redactor } from '../../src/endpoint/secrets/redactor.js';
import { TextSearch } from '../../src/endpoint/secrets/text-search.js';

/** Tries every secret at every place. */
function redactSlowly(text: string, secrets: string[]): string {
  let shown = '';
  let done = 0;
  for (let at = 0; at < text.length; at++) {
    const lengths = secrets.filter((one) => text.startsWith(one, at)).map(({ length }) => length);
    if (at >= done) shown += lengths.length > 0 ? '***' : text[at];
    done = Math.max(done, ...lengths.map((length) => at + length));
  }
  return shown;
}

const word = (maxLength: number) =>
  fc.string({ unit: fc.constantFrom('a', 'b', 'c'), minLength: 1, maxLength });

test('every occurrence of every secret is masked, and nothing else is', () => {
  fc.assert(
    fc.property(word(40), fc.array(fc.array(word(5), { maxLength: 4 })), (text, batches) => {
      const redactor = new Redactor();
      for (const batch of batches) redactor.add(batch);
      expect(redactor.redact(text)).toBe(redactSlowly(text, batches.flat()));
    }),
    { seed: 1, numRuns: 500 },
  );
});

test('a secret that is longer than the usual message is found in a longer one', () => {
  const [redactor, secret] = [new Redactor(), 'ab'.repeat(5000)];
  redactor.add([secret]);
  expect([redactor.redact('ab'), redactor.redact(`<${secret}>`)]).toEqual(['ab', '<***>']);
});

test('a text is read a few times, however many secrets there are', () => {
  const search = vi.spyOn(TextSearch.prototype, 'search');
  const redactor = new Redactor();
  for (let at = 0; at < 10_000; at++) redactor.add([`e${at}`]);
  expect(redactor.redact('eee e9999')).toBe('eee ***');
  expect(search.mock.calls.length).toBeLessThan(15);
  search.mockRestore();
});
