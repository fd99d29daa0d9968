import { createApi, type McBainError, type Middleware, provide, topic } from 'mcbain';
import { createEndpoint, type Endpoint, type Problem, type StreamError } from 'mcbain/endpoint';
import { expectTypeOf, test } from 'vitest';

const ping = provide('ping').callback(() => 'pong');
const me = provide('me')
  .context<{ user: string }>()
  .callback((_, { context }) => context.user);
const plain = createApi({ name: 'Plain', topics: { All: topic({ methods: [ping] }) } });
const topics = { All: topic({ methods: [me] }) };
const transport = 'queue';

test('the options name the transport', () => {
  expectTypeOf(createEndpoint(plain, { transport })).toExtend<Endpoint>();
  // @ts-expect-error: transport is missing
  createEndpoint(plain, {});
  // @ts-expect-error: there is no such option
  createEndpoint(plain, { transport, port: 1 });
});

test('a reply is narrowed by its kind', async () => {
  const reply = await createEndpoint(plain, { transport }).invoke({ method: 'all.ping' });
  if (reply.kind === 'value') expectTypeOf(reply.json).toEqualTypeOf<string | undefined>();
  else if (reply.kind === 'problem') expectTypeOf(reply.problem).toEqualTypeOf<Problem>();
  else {
    for await (const item of reply.items) expectTypeOf(item).toEqualTypeOf<string>();
    await reply.items.return();
  }
  expectTypeOf<StreamError>().toExtend<McBainError & { problem: Problem }>();
});

test('a request needs the context that setup does not make', () => {
  const { invoke } = createEndpoint(createApi({ name: 'Site', topics }), { transport });
  void invoke({ method: 'all.me', context: { user: 'root' } });
  // @ts-expect-error: context is missing
  void invoke({ method: 'all.me' });
  // @ts-expect-error: user is a string
  void invoke({ method: 'all.me', context: { user: 1 } });

  const withSetup = createApi({ name: 'Site', topics, setup: () => ({ user: 'root' }) });
  void createEndpoint(withSetup, { transport }).invoke({ method: 'all.me' });
});

test('middleware has onEnd, and next takes a signal beside a context', () => {
  const signedIn: Middleware<unknown, { user: string }> = (call, next) => {
    call.onEnd(({ error }) => expectTypeOf(error).toBeUnknown());
    // @ts-expect-error: a signal is no number
    void next({ signal: 5 });
    return next({ signal: call.signal, context: { user: 'root' } });
  };
  provide('me')
    .use(signedIn)
    .callback((_, call) => {
      expectTypeOf(call.context.user).toEqualTypeOf<string>();
      expectTypeOf(call.transport).toEqualTypeOf<string>();
      expectTypeOf(call).not.toHaveProperty('onEnd');
    });
});
