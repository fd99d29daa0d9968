import { type Call, createApi, type Logger, provide, topic } from 'mcbain';
import { createEndpoint } from 'mcbain/endpoint';
import { serve } from 'mcbain/http';
import { serveMcp } from 'mcbain/mcp';
import { serveNats } from 'mcbain/nats';
import pino from 'pino';
import { expectTypeOf, test } from 'vitest';

const say = provide('say').callback((_, { log }) => {
  log.info({ user: 1 }, 'text');
  log.error(new Error('text'));
  log.warn('%d', 1);
});
const api = createApi({ name: 'Test', topics: { T: topic({ methods: [say] }) } });
const logger = pino();

test('a logger of one message fits wherever it did', () => {
  expectTypeOf<Logger>().toExtend<Call['log']>();
  expectTypeOf<Call['log']>().toExtend<Logger>();
  void serve(api, { log: { info: (message) => expectTypeOf(message).toBeString() } });
});

test('log is pino, or a function of the call', () => {
  api.call('t.say', {}, { log: logger });
  void serve(api, { log: logger });
  void serve(api, { log: (call) => logger.child({ id: call.id }) });
  void serveNats(api, { log: (call) => logger.child({ id: call.id }) });
  void serveMcp(api, { log: (call) => logger.child({ id: call.id }) });
  createEndpoint(api, { transport: 'queue', log: (call) => logger.child({ id: call.id }) });
  // @ts-expect-error: it gives no logger
  void serve(api, { log: (call) => call.id });
});

test('onError is told the call', () => {
  void serve(api, {
    onError: (_error, _request, { route }) =>
      expectTypeOf(route).toEqualTypeOf<string | undefined>(),
  });
});
