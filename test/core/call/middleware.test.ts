import { BadResult, createApi, MethodError, provide, topic } from 'mcbain';
import { expect, test } from 'vitest';
import { apiOf } from '../../support/apis.js';

const mark = (name) => (call, next) =>
  next({ context: { trail: [...(call.context.trail ?? []), name] } });
const trail = provide('trail').callback((_, call) => call.context.trail);

test('middleware runs outermost first, and leaves the caller’s context alone', async () => {
  const method = provide('m')
    .use(mark('method'))
    .callback((_, call) => call.context);
  const Inner = topic({ use: [mark('inner')], methods: [method] });
  const topics = { Outer: topic({ use: [mark('outer')], methods: [], topics: { Inner } }) };
  const context = Object.freeze({ user: 'a' });
  const result = createApi({ name: 'A', use: [mark('api')], topics }).call(
    'outer.inner.m',
    {},
    { context },
  );
  await expect(result).resolves.toEqual({ user: 'a', trail: ['api', 'outer', 'inner', 'method'] });
});

test('it runs before validation', async () => {
  const deny = () => {
    throw new MethodError('Denied', { status: 403 });
  };
  const api = apiOf(
    provide('m')
      .param('x', 'integer')
      .callback(() => {}),
    { use: [deny] },
  );
  await expect(api.call('t.m', {})).rejects.toMatchObject({ status: 403 });
});

test('next() gives the result, once; a substitute is checked', async () => {
  const behind = (middleware) =>
    apiOf(
      provide('m')
        .use(middleware)
        .returns('integer')
        .callback(() => 1),
    ).call('t.m');
  await expect(behind(async (_, next) => (await next()) + 1)).resolves.toBe(2);
  await expect(behind(async (_, next) => (await next()) + (await next()))).rejects.toThrow(
    'called next() twice',
  );
  await expect(behind(() => 'cached')).rejects.toThrow(BadResult);
});

test('a sibling passes only the middleware that its caller has not', async () => {
  const caller = provide('caller').callback(async (_, { call }) => [
    call(trail),
    await call('other.trail'),
  ]);
  const topics = {
    Own: topic({ use: [mark('own')], methods: [caller, trail] }),
    Other: topic({ use: [mark('other')], methods: [trail] }),
  };
  const result = await createApi({ name: 'A', use: [mark('api')], topics }).call('own.caller');
  expect(result).toEqual([
    ['api', 'own'],
    ['api', 'own', 'other'],
  ]);
});

test('an error behind middleware that does not return next() is logged', async () => {
  const logged = [];
  const method = provide('m')
    .use((_, next) => void next())
    .callback(() => Promise.reject(new Error('lost')));
  await apiOf(method).call('t.m', {}, { log: { error: (line) => logged.push(line) } });
  await expect
    .poll(() => logged)
    .toEqual(['Middleware of t.m did not return next(), which failed: lost']);
});
