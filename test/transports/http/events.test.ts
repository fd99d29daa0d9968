import { provide } from 'mcbain';
import { createHandler } from 'mcbain/http';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { apiOf } from '../../support/apis.js';
import { ADAPTERS } from '../../support/servers.js';

const headers = { accept: 'text/event-stream' };
const api = apiOf([
  provide('items')
    .param('fails', 'boolean')
    .throws('Gone', { status: 410 })
    .route('GET /items')
    .callback(async function* ({ fails }, call) {
      yield* ['a\n\nevent: end', { $end: true }];
      if (fails) call.fail('Gone');
    }),
  provide('quiet')
    .readonly()
    .callback(async function* () {
      yield 1;
      await new Promise((resolve) => setTimeout(resolve, 12_000));
    }),
]);
const ITEMS = 'data: "a\\n\\nevent: end"\n\ndata: {"$end":true}\n\n';

afterEach(() => vi.useRealTimers());

describe.each(Object.entries(ADAPTERS))('through %s', (_, start) => {
  test('each item is an event, and so are the end and an error', async () => {
    const url = await start(api, {});
    const answer = await fetch(`${url}/items?fails=false`, { headers });
    expect(Object.fromEntries(answer.headers)).toMatchObject({
      'content-type': 'text/event-stream',
      'cache-control': 'no-cache',
      vary: 'accept',
    });
    expect(await answer.text()).toBe(`${ITEMS}event: end\ndata: {}\n\n`);
    const failed = await (await fetch(`${url}/items?fails=true`, { headers })).text();
    const [, problem] = /^event: error\ndata: (.*)\n\n$/.exec(failed.slice(ITEMS.length));
    expect(JSON.parse(problem)).toMatchObject({ status: 410, code: 'Gone' });
  });
});

test('a quiet stream sends heartbeats', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  const answering = createHandler(api)(new Request('http://localhost/t/quiet', { headers }));
  const text = answering.then((answer) => answer.text());
  await vi.advanceTimersByTimeAsync(13_000);
  expect(await text).toBe('data: 1\n\n:\n\n:\n\nevent: end\ndata: {}\n\n');
});

test.each(['*/*', 'text/event-stream;q=0'])('Accept: %s gets JSON Lines', async (accept) => {
  const request = new Request('http://localhost/items?fails=false', { headers: { accept } });
  expect((await createHandler(api)(request)).headers.get('content-type')).toBe('application/jsonl');
});
