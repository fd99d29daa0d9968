import { callMethod, provide, withId } from 'mcbain';
import { expect, test } from 'vitest';

const numbers = provide('numbers')
  .returns('integer')
  .callback(async function* (_, { lastEventId }) {
    yield withId('start');
    for (let n = Number(lastEventId ?? 0) + 1; n <= 3; n++) yield withId(String(n), n);
  });
const after = (id) => ({ headers: { 'Last-Event-ID': id } });

test('a caller in code gets the plain items, checked, and no position', async () => {
  expect(await Array.fromAsync(callMethod(numbers))).toEqual([1, 2, 3]);
  expect(await Array.fromAsync(callMethod(numbers, {}, after('2')))).toEqual([3]);
  const wrong = provide('m')
    .returns('string')
    .callback(async function* () {
      yield withId('1', 1);
    });
  await expect(Array.fromAsync(callMethod(wrong))).rejects.toMatchObject({ code: 'BadResult' });
});

test("a sibling does not resume from its caller's id", async () => {
  const outer = provide('m').callback((_, { call }) => Array.fromAsync(call(numbers)));
  expect(await callMethod(outer, {}, after('2'))).toEqual([1, 2, 3]);
});

test.each([
  ['a%0Ab%20%C3%A9', 'a\nb é'],
  ['100%', '100%'],
  ['', undefined],
])('the header %j is the id %j', (sent, id) => {
  const method = provide('m').callback((_, { lastEventId }) => lastEventId);
  expect(callMethod(method, {}, after(sent))).toBe(id);
});

test.each([5, '', 'x'.repeat(513), '\ud800', undefined])(
  'an id that is no such text is refused: %#',
  (id) => {
    expect(() => withId(id, 1)).toThrow('1 to 512 characters');
  },
);

test('an iterator of a class gives plain items too, unless it has members that a wrapper would hide', async () => {
  class Feed {
    #items = [withId('0'), withId('1', 1)].values();
    async next() {
      return this.#items.next();
    }
    [Symbol.asyncIterator]() {
      return this;
    }
  }
  class Cursor extends Feed {
    rewind() {}
  }
  const returning = (stream) => callMethod(provide('m').callback(() => stream));
  expect(await Array.fromAsync(returning(new Feed()))).toEqual([1]);
  expect(returning(new Cursor())).toBeInstanceOf(Cursor);
});
