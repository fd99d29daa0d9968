import {
  dehydrate,
  hydrate,
  InfiniteQueryObserver,
  MutationObserver,
  QueryClient,
  QueryObserver,
  skipToken,
} from '@tanstack/query-core';
import { buildSync } from 'esbuild';
import { createApi, provide, topic } from 'mcbain';
import { createClient, MethodError } from 'mcbain/client';
import { createQueries } from 'mcbain/query';
import * as v from 'valibot';
import { describe, expect, test, vi } from 'vitest';
import { ROOT } from '../../support/projects.js';
import { served } from '../../support/servers.js';

const signals = [];
const methods = [
  provide('add')
    .param('one', 'integer')
    .param('two', 'integer')
    .callback(({ one, two }) => one + two),
  provide('echo')
    .param('value', v.optional(v.any()))
    .callback(({ value }) => value),
  provide('page')
    .param('after', v.date())
    .callback(({ after }) => ({ next: new Date(after.getTime() + 1) })),
  provide('full')
    .throws('Full', { status: 409, data: v.number() })
    .callback((_, { fail }) => fail('Full', 7)),
  provide('count').callback(async function* () {
    yield* [1, 2];
  }),
  provide('isDry')
    .readonly()
    .callback((_, { dryRun }) => dryRun),
  provide('hang').callback((_, { signal }) => {
    signals.push(signal);
    return new Promise((resolve) => signal.addEventListener('abort', () => resolve()));
  }),
];
const url = await served(createApi({ name: 'A', topics: { Math: topic({ methods }) } }), {
  jsonRpc: true,
});
const newCache = () => new QueryClient({ defaultOptions: { queries: { retry: false } } });
const matches = (cache, queryKey) =>
  cache
    .getQueryCache()
    .findAll({ queryKey })
    .map(({ state }) => state.data);

describe.each([false, true])('with batch: %s', (batch) => {
  const queries = createQueries(createClient(url, { native: true, batch }));
  const fetched = (...given) => newCache().fetchQuery(queries.queryOptions(...given));

  test('a result is cached under its key, and selected from', async () => {
    const cache = newCache();
    const options = queries.queryOptions('math.add', { one: 1, two: 4 }, { select: String });
    expect((await new QueryObserver(cache, options).refetch()).data).toBe('5');
    expect(cache.getQueryData(queries.key('math.add', { two: 4, one: 1 }))).toBe(5);
  });

  test('undefined is null, and a stream is its items', async () => {
    expect(await fetched('math.echo')).toBeNull();
    expect(await fetched('math.echo', { value: 0 })).toBe(0);
    expect(await fetched('math.count')).toEqual([1, 2]);
  });

  test("an error is the method's", async () => {
    const error = await fetched('math.full').catch((error) => error);
    expect(error).toBeInstanceOf(MethodError);
    expect(error).toMatchObject({ code: 'Full', data: 7 });
  });

  test('the options of the call reach it', async () => {
    expect(await fetched('math.isDry', {}, { call: { dryRun: true } })).toBe(true);
  });

  test('a query that loses its last observer aborts its call', async () => {
    signals.length = 0;
    const leave = new QueryObserver(newCache(), queries.queryOptions('math.hang')).subscribe(
      vi.fn(),
    );
    await expect.poll(() => signals[0]?.aborted).toBe(false);
    leave();
    await expect.poll(() => signals[0].aborted).toBe(true);
  });

  test('an infinite query loads pages, apart from the plain one', async () => {
    const cache = newCache();
    const first = { after: new Date(0) };
    await cache.fetchQuery(queries.queryOptions('math.page', first));
    const observer = new InfiniteQueryObserver(
      cache,
      queries.infiniteOptions('math.page', {
        params: (after) => ({ after }),
        initialPageParam: first.after,
        getNextPageParam: ({ next }) => next,
      }),
    );
    await observer.refetch();
    const { data } = await observer.fetchNextPage();
    expect(data.pages).toEqual([{ next: new Date(1) }, { next: new Date(2) }]);
    expect(matches(cache, queries.key('math.page', first))).toEqual([{ next: new Date(1) }, data]);
  });

  test('a mutation takes the parameters, and is found by its topic', async () => {
    const [cache, onSuccess] = [newCache(), vi.fn()];
    const observer = new MutationObserver(
      cache,
      queries.mutationOptions('math.add', { onSuccess }),
    );
    const sum = observer.mutate({ one: 1, two: 4 });
    expect(cache.isMutating({ mutationKey: queries.key('math') })).toBe(1);
    expect(await sum).toBe(5);
    expect(onSuccess).toHaveBeenCalledOnce();
  });
});

describe('keys', () => {
  const client = createClient(url);
  const { key, queryOptions, infiniteOptions } = createQueries(client);

  test.each(['.', '/', ':', '::', '__', '-'])('nest by topic, with %s', (separator) => {
    const options = /[_-]/.test(separator) ? { separator } : {};
    const { key } = createQueries(createClient(url, options));
    const keyOf = (name) => key(name.replaceAll('.', separator));
    const cache = newCache();
    const names = ['math.add', 'math.addAll', 'math.trig.sin', 'maths.add'];
    for (const name of names) cache.setQueryData(keyOf(name), name);
    cache.setQueryData(['other'], 'other');
    expect(matches(cache, key())).toEqual(names);
    expect(matches(cache, keyOf('math'))).toEqual(names.slice(0, 3));
    expect(matches(cache, keyOf('math.trig'))).toEqual(['math.trig.sin']);
    expect(matches(cache, keyOf('math.add'))).toEqual(['math.add']);
  });

  test('tell values apart, match in part, and survive JSON', () => {
    const values = () => [
      ...[new Date(0), new Date(1), new Date(0).toJSON(), 0, { $date: 0 }, 1n, 2n, '1', 1, null],
      ...[new Set([1]), new Set([2]), [1], new Map([[1n, 2]]), new Map([[1n, 3]]), [[1, 2]]],
      ...[Uint8Array.of(1), Uint8Array.of(2), 'AQ==', Number.POSITIVE_INFINITY],
    ];
    const [saved, cache] = [newCache(), newCache()];
    for (const [at, value] of values().entries())
      saved.setQueryData(key('a.b', { value, $more: true }), at);
    hydrate(cache, JSON.parse(JSON.stringify(dehydrate(saved))));
    for (const [at, value] of values().entries()) {
      expect(cache.getQueryData(key('a.b', { value, $more: true, no: undefined }))).toBe(at);
      expect(matches(cache, key('a.b', { value }))).toEqual([at]);
    }
  });

  test('tell two files of one name apart', () => {
    const [one, two] = [new File(['1'], 'a'), new File(['2'], 'a')];
    expect(key('a.b', { file: one })).toEqual(key('a.b', { file: one }));
    expect(key('a.b', { file: one })).not.toEqual(key('a.b', { file: two }));
  });

  test('have a prefix that keeps two APIs apart', () => {
    const cache = newCache();
    cache.setQueryData(key('a.b'), 1);
    const other = createQueries(client, { prefix: 'other' });
    cache.setQueryData(other.key('a.b'), 2);
    expect(matches(cache, other.key())).toEqual([2]);
  });

  test('of a skipped query hold no data, and it does not run', () => {
    const cache = newCache();
    cache.setQueryData(key('math.echo'), 'cached');
    const pages = { params: skipToken, initialPageParam: 0, getNextPageParam: () => 1 };
    for (const observer of [
      new QueryObserver(cache, queryOptions('math.echo', skipToken)),
      new InfiniteQueryObserver(cache, infiniteOptions('math.echo', pages)),
    ]) {
      const leave = observer.subscribe(vi.fn());
      expect(observer.getCurrentResult()).toMatchObject({ fetchStatus: 'idle', data: undefined });
      leave();
    }
  });
});

test('the entry point imports nothing', () => {
  const entryPoints = [`${ROOT}/dist/query.js`];
  const { metafile } = buildSync({ entryPoints, bundle: true, write: false, metafile: true });
  expect(Object.keys(metafile.inputs)).toHaveLength(1);
});
