/** A caller who has not asked for ids gets the plain items. Any caller can say where to resume. */
import { withId } from 'mcbain';
import { expect } from 'vitest';
import { method } from '../methods.js';
import { type Row, row } from '../row.js';

async function* letters(_, { lastEventId }) {
  yield withId('start');
  for (const letter of 'abc') if (letter > (lastEventId ?? '')) yield withId(letter, letter);
  yield withId('end');
}

export const eventIds: Row[] = [
  row('a caller gets the plain items, and no position', ['items'], async (cell) => {
    await cell.start(method().callback(letters));
    expect(await cell.read()).toEqual({ status: 200, items: ['a', 'b', 'c'] });
  }),

  row('Last-Event-ID reaches the method, decoded', ['items'], async (cell) => {
    await cell.start(method().callback(letters), { headers: { 'last-event-id': '%61' } });
    expect(await cell.read()).toEqual({ status: 200, items: ['b', 'c'] });
  }),

  row('a failure after a position is the failure of the call', ['items'], async (cell) => {
    const lost = method()
      .throws('Lost', { status: 410 })
      .callback(async function* (_, { fail }) {
        yield withId('start');
        fail('Lost');
      });
    await cell.start(lost);
    expect(await cell.read()).toMatchObject({ told: expect.stringContaining('Lost'), items: [] });
    await cell.expectObserved(410);
  }),
];
