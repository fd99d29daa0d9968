import { createApi } from 'mcbain';
import { createHandler, createListener, type Mount, type ServeOptions, serve } from 'mcbain/http';
import { expectTypeOf, test } from 'vitest';

const api = createApi({ name: 'Shop', topics: {}, setup: async () => ({ db: 5 }) });

test('a mount gets a Request, and what setup made', async () => {
  serve(api, {
    mount: {
      '/a'(request, { context, id }) {
        expectTypeOf(request).toEqualTypeOf<Request>();
        expectTypeOf(context).toEqualTypeOf<{ db: number }>();
        return new Response(id);
      },
    },
  });
  createListener(api, { mount: { '/a': (_, { context }) => Response.json(context.db) } });
  createHandler(await api.open(), {
    mount: { '/a': (_, { context }) => Response.json(context.db) },
  });
});

test('a mount fits only an API that makes what it needs, and returns a Response', () => {
  const needsUser: Mount<{ user: string }> = (_, { context }) => new Response(context.user);
  // @ts-expect-error: setup makes no user
  serve(api, { mount: { '/a': needsUser } });
  // @ts-expect-error: a string is no Response
  serve(api, { mount: { '/a': () => 'text' } });
});

test('options that name no setup fit any API', () => {
  const options: ServeOptions = { mount: { '/a': createHandler(api) } };
  serve(api, options);
});
