import { provide, withId } from 'mcbain';
import { serveNats } from 'mcbain/nats';
import { expect, onTestFinished, test } from 'vitest';
import { broker, gatewayProcess } from '../../support/broker.js';
import { apiOf, socketClient } from '../../support/sockets.js';

test("a gateway's socket carries headers, native values and streams to a worker", async () => {
  const { url: servers } = await broker();
  const api = apiOf([
    provide('who').callback((_, { headers }) => [headers.get('authorization'), new Date(0)]),
    provide('feed').callback(async function* () {
      yield* [withId('0'), withId('1', 'one')];
    }),
  ]);
  onTestFinished((await serveNats(api, { servers, signals: [] })).close);
  const { url } = await gatewayProcess(`${servers}/Test`, ['--websocket']);
  const client = socketClient(`${url}/ws`, { native: true, headers: { authorization: 'a' } });
  expect(await client.call('t.who')).toEqual(['a', new Date(0)]);
  const feed = await client.call('t.feed', {}, { reconnect: true });
  expect(await Array.fromAsync(feed)).toEqual(['one']);
});
