import { createApi, provide, topic } from 'mcbain';
import { path } from 'mcbain/schemas';
import { expect, test } from 'vitest';
import { localEndpoint } from '../../src/endpoint/local.js';
import { allMethods } from '../../src/manifest/lookup.js';

const api = createApi({
  name: 'Shop',
  topics: {
    Orders: topic({
      methods: [
        provide('quote')
          .readonly()
          .callback((_, call) => call.call('orders.cancel')),
        provide('cancel').callback(() => 'cancelled'),
      ],
    }),
    Admin: topic({
      methods: [
        provide('read')
          .param('file', path())
          .callback(() => ''),
      ],
    }),
  },
});
const offering = (offer) => localEndpoint(api, { transport: 'test', ...offer });
const invoke = (endpoint, method) =>
  endpoint.invoke({ method, input: { format: 'json', params: {} } });

test.each([
  [{ only: ['orders'] }, ['orders.quote', 'orders.cancel']],
  [{ only: ['Orders.cancel'] }, ['orders.cancel']],
  [{ readonly: true }, ['orders.quote']],
])('%j offers %j', (offer, names) => {
  expect(allMethods(offering(offer).manifest()).map(({ fullName }) => fullName)).toEqual(names);
});

test('what is left out cannot be called and is never suggested, but a sibling reaches it', async () => {
  const endpoint = offering({ readonly: true });
  for (const name of ['orders.cancel', 'orders.cancle', 'admin.read']) {
    const { problem } = await invoke(endpoint, name);
    expect([problem.status, problem.suggestion]).toEqual([404, undefined]);
  }
  expect(await invoke(endpoint, 'orders.quote')).toBe('"cancelled"');
});

test.each([[[]], [['']], ['orders'], [['order']]])('only: %j is refused', (only) => {
  expect(() => offering({ only, allowFilesystem: true })).toThrow(/only must list|order/);
});
