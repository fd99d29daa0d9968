import {
  keepPreviousData,
  QueryClient,
  skipToken,
  useInfiniteQuery,
  useMutation,
  useQueries,
  useQuery,
  useSuspenseInfiniteQuery,
  useSuspenseQuery,
} from '@tanstack/react-query';
import { createApi, provide, topic } from 'mcbain';
import { type Client, createClient } from 'mcbain/client';
import { createQueries } from 'mcbain/query';
import * as v from 'valibot';
import { expectTypeOf, test } from 'vitest';

const get = provide('get')
  .param('id', 'integer')
  .throws('Gone', { status: 410, data: v.object({ at: v.date() }) })
  .callback(() => ({ at: new Date() }));
const clear = provide('clear').callback(() => {});
const watch = provide('watch').callback(async function* () {
  yield 1;
});
const topics = {
  Posts: topic({ methods: [get, clear, watch], topics: { Old: topic({ methods: [get] }) } }),
};
const api = createApi({ name: 'Blog', topics });
const client = createClient<typeof api>('/', { native: true });
const queries = createQueries(client);
const cache = new QueryClient();

type Post = { at: Date };
const { error: failure } = await client.safeCall('posts.get', { id: 1 });
type Failure = NonNullable<typeof failure> | null;
declare const id: number | undefined;

test('a query has the data and the errors of its method', async () => {
  const options = queries.queryOptions('posts.get', { id: 1 });
  const { data, error } = useQuery(queries.queryOptions('posts.get', { id: 1 }));
  expectTypeOf(data).toEqualTypeOf<Post | undefined>();
  expectTypeOf(error).toEqualTypeOf<Failure>();
  if (error?.code === 'Gone') expectTypeOf(error.data).toEqualTypeOf<Post>();
  expectTypeOf(useSuspenseQuery(options).data).toEqualTypeOf<Post>();
  expectTypeOf(useSuspenseQuery(options).error).toEqualTypeOf<Failure>();
  expectTypeOf(useQueries({ queries: [options] })[0].data).toEqualTypeOf<Post | undefined>();
  expectTypeOf(await cache.fetchQuery(options)).toEqualTypeOf<Post>();
  expectTypeOf(cache.getQueryData(options.queryKey)).toEqualTypeOf<Post | undefined>();
  expectTypeOf(useSuspenseQuery(queries.queryOptions('posts.clear')).data).toEqualTypeOf<null>();
  expectTypeOf(await cache.fetchQuery(queries.queryOptions('posts.watch'))).toEqualTypeOf<
    number[]
  >();
});

test("TanStack's own options are typed", () => {
  const selected = useQuery(
    queries.queryOptions(
      'posts.get',
      { id: 1 },
      {
        select: ({ at }) => at.getTime(),
        retry: (_, error) => error.status >= 500,
        placeholderData: keepPreviousData,
      },
    ),
  );
  expectTypeOf(selected.data).toEqualTypeOf<number | undefined>();
  const spread = useQuery({
    ...queries.queryOptions('posts.get', { id: 1 }),
    staleTime: 1,
    select: ({ at }) => at,
  });
  expectTypeOf(spread.data).toEqualTypeOf<Date | undefined>();
  const initialData = { at: new Date() };
  const sure = useQuery(queries.queryOptions('posts.get', { id: 1 }, { initialData }));
  expectTypeOf(sure.data).toEqualTypeOf<Post>();
  const maybe = { initialData: id ? initialData : undefined };
  const unsure = useQuery(queries.queryOptions('posts.get', { id: 1 }, maybe));
  expectTypeOf(unsure.data).toEqualTypeOf<Post | undefined>();
  // @ts-expect-error no such option
  queries.queryOptions('posts.get', { id: 1 }, { staleTim: 1 });
});

test('parameters are checked, and may be skipped', () => {
  // @ts-expect-error they are required
  queries.queryOptions('posts.get');
  // @ts-expect-error the wrong type
  queries.queryOptions('posts.get', { id: '1' });
  // @ts-expect-error no such method
  queries.queryOptions('posts.got', { id: 1 });
  const options = queries.queryOptions('posts.get', id ? { id } : skipToken);
  expectTypeOf(useQuery(options).data).toEqualTypeOf<Post | undefined>();
  expectTypeOf(useQuery(options).error).toEqualTypeOf<Failure>();
  // @ts-expect-error a suspense query cannot be skipped
  useSuspenseQuery(options);
});

test('an infinite query', () => {
  const options = queries.infiniteOptions('posts.get', {
    params: (id) => ({ id }),
    initialPageParam: 0,
    getNextPageParam: ({ at }) => at.getTime(),
  });
  expectTypeOf(useInfiniteQuery(options).data?.pages).toEqualTypeOf<Post[] | undefined>();
  expectTypeOf(useInfiniteQuery(options).error).toEqualTypeOf<Failure>();
  expectTypeOf(useSuspenseInfiniteQuery(options).data.pageParams).toEqualTypeOf<number[]>();
  expectTypeOf(cache.getQueryData(options.queryKey)?.pages).toEqualTypeOf<Post[] | undefined>();
  const flat = useInfiniteQuery(
    queries.infiniteOptions('posts.get', {
      params: id ? (page) => ({ id: id + page }) : skipToken,
      initialPageParam: 0,
      getNextPageParam: () => undefined,
      select: ({ pages }) => pages.map(({ at }) => at),
    }),
  );
  expectTypeOf(flat.data).toEqualTypeOf<Date[] | undefined>();
});

test('a mutation', () => {
  const { mutate, data, error } = useMutation(
    queries.mutationOptions('posts.get', {
      onMutate: ({ id }) => ({ before: id }),
      onError: (_error, _params, saved) => {
        expectTypeOf(saved?.before).toEqualTypeOf<number | undefined>();
      },
    }),
  );
  expectTypeOf(data).toEqualTypeOf<Post | undefined>();
  expectTypeOf(error).toEqualTypeOf<Failure>();
  mutate({ id: 1 });
  // @ts-expect-error they are required
  mutate();
  useMutation(queries.mutationOptions('posts.clear')).mutate();
});

test('keys', () => {
  const key = queries.key('posts.get', { id: 1 });
  expectTypeOf(cache.getQueryData(key)).toEqualTypeOf<Post | undefined>();
  expectTypeOf(cache.getQueryState(key)?.error).toEqualTypeOf<Failure | undefined>();
  // @ts-expect-error not a post
  cache.setQueryData(key, 5);
  cache.invalidateQueries({ queryKey: queries.key() });
  cache.invalidateQueries({ queryKey: queries.key('posts.old') });
  cache.invalidateQueries({ queryKey: queries.key('posts.get') });
  // @ts-expect-error no such topic
  queries.key('post');
  const colons = createApi({ name: 'Blog', separator: '::', topics });
  createQueries(createClient<typeof colons>('/')).key('posts::old');
  const unusual = createApi({ name: 'Blog', separator: '__', topics });
  createQueries(createClient<typeof unusual>('/')).key('posts__old');
});

test('any client will do', async () => {
  interface Closable<TMethods> extends Client<TMethods> {
    close(): void;
  }
  const other = createQueries({} as Closable<(typeof api)['~types']['methods']>);
  const post = await cache.fetchQuery(other.queryOptions('posts.get', { id: 1 }));
  expectTypeOf(post).toEqualTypeOf<{ at: string }>();
});

test('a live query has the latest item, or what reduce makes', () => {
  const options = queries.liveOptions('posts.watch');
  expectTypeOf(useQuery(options).data).toEqualTypeOf<number | null | undefined>();
  expectTypeOf(cache.getQueryData(options.queryKey)).toEqualTypeOf<number | null | undefined>();
  const selected = useQuery(queries.liveOptions('posts.watch', {}, { select: (n) => `${n}` }));
  expectTypeOf(selected.data).toEqualTypeOf<string | undefined>();
  const all = useQuery(
    queries.liveOptions(
      'posts.watch',
      {},
      { initial: [] as number[], reduce: (list, n) => [...list, n] },
    ),
  );
  expectTypeOf(all.data).toEqualTypeOf<number[] | undefined>();
  expectTypeOf(all.error?.status).toEqualTypeOf<number | undefined>();
  const sum = useQuery(
    queries.liveOptions('posts.watch', id ? {} : skipToken, {
      initial: 0,
      reduce: (total, n) => total + n,
    }),
  );
  expectTypeOf(sum.data).toEqualTypeOf<number | undefined>();
  const skipped = useQuery(queries.liveOptions('posts.watch', id ? {} : skipToken));
  expectTypeOf(skipped.data).toEqualTypeOf<number | null | undefined>();
  createQueries(createClient('/')).liveOptions('any.name', { id: 1 });
  // @ts-expect-error It gives no stream.
  queries.liveOptions('posts.get', { id: 1 });
  // @ts-expect-error `reduce` needs `initial`.
  queries.liveOptions('posts.watch', {}, { reduce: (total: number, n: number) => total + n });
});
