import { setTimeout as sleep } from 'node:timers/promises';
import { createApi, McBainError, provide, topic } from 'mcbain';
import { createClient } from 'mcbain/client';
import { createHandler } from 'mcbain/http';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';

function refuse() {
  throw new McBainError('Slow down', { status: 429, code: 'TooManyRequests' });
}
const methods = [
  provide('before')
    .use(refuse)
    .callback(() => 1),
  provide('guarded')
    .guard(refuse)
    .callback(() => 1),
  provide('nested')
    .use((_, next) => next())
    .guard(refuse)
    .callback(() => 1),
  provide('itself').callback(refuse),
  provide('after')
    .use(async (_, next) => refuse(await next()))
    .callback(() => 1),
  provide('sibling').callback((_, { call }) => call('t.before')),
  provide('raced')
    .use((_, next) => Promise.race([next(), sleep(1).then(refuse)]))
    .param(
      'slow',
      v.pipeAsync(
        v.optional(v.string(), ''),
        v.checkAsync(() => sleep(50, true)),
      ),
    )
    .callback(() => 1),
];
const api = createApi({ name: 'A', topics: { T: topic({ methods }) } });

async function attemptsOf(handler, name, batch) {
  let count = 0;
  function fetch(url, init) {
    count++;
    return handler(new Request(url, init));
  }
  const { error } = await createClient('http://localhost', { fetch, batch, retry: 1 }).safeCall(
    name,
  );
  return [error.status, count];
}

describe.each([false, true])('with batch: %s', (batch) => {
  test.each([
    ['before', 2],
    ['guarded', 2],
    ['nested', 2],
    ['itself', 1],
    ['after', 1],
    ['sibling', 1],
    ['raced', 1],
  ])('a 429 of t.%s takes %d attempts', async (name, count) => {
    const handler = createHandler(api, { jsonRpc: true });
    expect(await attemptsOf(handler, `t.${name}`, batch)).toEqual([429, count]);
  });

  test('a call that a shutdown refuses is repeated', async () => {
    const handler = createHandler(api, { jsonRpc: true });
    await handler.close();
    expect(await attemptsOf(handler, 't.itself', batch)).toEqual([503, 2]);
  });
});

test('a call that a shutdown interrupts is not repeated', async () => {
  const wait = provide('wait').callback((_, { signal }) => {
    void handler.close();
    return sleep(5000, 1, { signal });
  });
  const slow = createApi({ name: 'A', topics: { T: topic({ methods: [wait] }) } });
  const handler = createHandler(slow, { closeTimeout: 1, onError() {} });
  expect(await attemptsOf(handler, 't.wait', false)).toEqual([503, 1]);
});
