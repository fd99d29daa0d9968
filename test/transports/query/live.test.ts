import { QueryClient, QueryObserver, skipToken } from '@tanstack/query-core';
import { provide } from 'mcbain';
import { createClient } from 'mcbain/client';
import { createListener } from 'mcbain/http';
import { createQueries } from 'mcbain/query';
import { expect, onTestFinished, test, vi } from 'vitest';
import { apiOf } from '../../support/apis.js';
import { createFeed } from '../../support/feed.js';
import { listening, served } from '../../support/servers.js';

const list = { initial: [], reduce: (all, item) => [...all, item] };

async function follow(params, options) {
  const feed = createFeed();
  const listener = createListener(feed.api);
  const sockets = [];
  const url = await listening((request, response) => {
    sockets.push(request.socket);
    listener(request, response);
  });
  const queries = createQueries(createClient(url));
  const cache = new QueryClient();
  const observer = new QueryObserver(cache, queries.liveOptions('t.watch', params, options));
  const leave = observer.subscribe(() => {});
  onTestFinished(leave);
  if (params !== skipToken) await vi.waitUntil(() => feed.open);
  const shows = (fields) => expect.poll(() => observer.getCurrentResult()).toMatchObject(fields);
  return { feed, queries, cache, leave, shows, drop: () => sockets.at(-1).destroy() };
}

test('the data is the latest item, and stays when the stream ends', async () => {
  const { feed, shows } = await follow();
  await shows({ status: 'pending' });
  feed.push(1, 2);
  await shows({ data: 2, status: 'success', isFetching: true });
  feed.push('end');
  await shows({ data: 2, status: 'success', isFetching: false });
});

test('a stream that ends without an item leaves null', async () => {
  const { feed, shows } = await follow();
  feed.push('end');
  await shows({ data: null, status: 'success' });
});

test('reduce gets each item once across a drop', async () => {
  const { feed, shows, drop } = await follow({}, { ...list, select: String });
  await shows({ data: '', status: 'success' });
  feed.push(1);
  await shows({ data: '1' });
  drop();
  feed.push(2, 3);
  await shows({ data: '1,2,3', failureCount: 0 });
});

test('a refusal is the error, and is not retried', async () => {
  const { feed, shows, drop } = await follow();
  feed.push(1);
  await shows({ data: 1 });
  feed.refusal = 'Unauthorized';
  drop();
  await shows({ data: 1, error: { code: 'Unauthorized' }, isFetching: false });
  expect(feed.calls).toHaveLength(2);
});

test('invalidating starts a new stream, and the last observer to leave ends it', async () => {
  const { feed, queries, cache, leave, shows } = await follow({}, list);
  feed.push(1);
  await shows({ data: [1] });
  void cache.invalidateQueries({ queryKey: queries.key('t') });
  await expect.poll(() => [feed.calls.length, feed.open]).toEqual([2, 1]);
  feed.push(2);
  await shows({ data: [2] });
  expect(cache.getQueryData(queries.key('t.watch', {}))).toBeUndefined();
  leave();
  await expect.poll(() => feed.open).toBe(0);
});

test('a live query that is observed again starts anew, whatever the default staleTime', async () => {
  const { feed, queries, leave } = await follow();
  leave();
  const cache = new QueryClient({ defaultOptions: { queries: { staleTime: Infinity } } });
  for (const item of [1, 2]) {
    await expect.poll(() => feed.open).toBe(0);
    const observer = new QueryObserver(cache, queries.liveOptions('t.watch'));
    const stop = observer.subscribe(() => {});
    await vi.waitUntil(() => feed.open);
    feed.push(item);
    await expect.poll(() => observer.getCurrentResult().data).toBe(item);
    stop();
  }
});

test('with skipToken it does not run', async () => {
  const { shows } = await follow(skipToken);
  await shows({ status: 'pending', fetchStatus: 'idle' });
});

test('a method that gives no stream is refused', async () => {
  const queries = createQueries(createClient(await served(apiOf(provide('m').callback(() => 1)))));
  await expect(new QueryClient().fetchQuery(queries.liveOptions('t.m'))).rejects.toThrow(
    't.m gives no stream. Use queryOptions.',
  );
});
