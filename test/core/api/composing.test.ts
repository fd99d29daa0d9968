import { createApi, DefinitionError, middleware, provide, topic } from 'mcbain';
import { toManifest } from 'mcbain/describe';
import { createEndpoint } from 'mcbain/endpoint';
import { describe, expect, test } from 'vitest';
import { apiOf, echo, thrownBy } from '../../support/apis.js';

const outerOf = (inner, options = {}, methods = []) =>
  createApi({ name: 'Outer', topics: { Inner: inner, T: topic({ methods }) }, ...options });
const noting = (seen, name) => (_, next) => {
  seen.push(name);
  return next();
};
const says = (name, text) => provide(name).callback(() => text);
const db = provide('db').callback((_, { context }) => context.db);

test('an API is a topic, with its description, under the outer separator', () => {
  const inner = apiOf(says('m', 'inner'), { separator: '::', description: 'Bills.' });
  const outer = createApi({
    name: 'Outer',
    separator: '/',
    topics: { Group: topic({ topics: { Billing: inner } }) },
  });
  expect(outer.call('group/billing/t/m')).toBe('inner');
  expect(toManifest(outer).topics[0].topics[0]).toMatchObject({
    key: 'Billing',
    description: 'Bills.',
  });
  expect(inner.call('t::m')).toBe('inner');
});

test('a topic needs methods or topics', () => {
  expect(() => topic({})).toThrow(DefinitionError);
});

test('its siblings are its own, by name and by value, and pass no middleware again', async () => {
  const seen = [];
  const which = says('which', 'inner');
  const ask = provide('ask').callback(async (_, { call }) => [
    await call('t.which'),
    await call(which),
  ]);
  const inner = apiOf([which, ask], { use: [noting(seen, 'inner')] });
  const reach = provide('reach').callback((_, { call }) => call('inner.t.which'));
  const outer = outerOf(inner, { use: [noting(seen, 'outer')] }, [says('which', 'outer'), reach]);
  expect(await outer.call('inner.t.ask')).toEqual(['inner', 'inner']);
  expect(seen.splice(0)).toEqual(['outer', 'inner']);
  expect(await outer.call('t.reach')).toBe('inner');
  expect(seen).toEqual(['outer', 'inner']);
});

test('it cannot reach the outer API by name', () => {
  const inner = apiOf(provide('m').callback((_, { call }) => call('t.secret')));
  expect(() => outerOf(inner, {}, [says('secret', 'outer')]).call('inner.t.m')).toThrow(
    'does not provide',
  );
});

test('it keeps its rules on parameters and results', () => {
  const loose = provide('loose')
    .returns('integer')
    .callback(() => 'text');
  const outer = outerOf(apiOf([echo({}), loose], { unknownParams: 'keep', checkReturns: false }));
  expect([outer.call('inner.t.m', { more: 1 }), outer.call('inner.t.loose')]).toEqual([
    { more: 1 },
    'text',
  ]);
});

test('each API knows its error by its own name for the method', () => {
  const inner = apiOf(echo({ n: 'integer' }));
  const outer = outerOf(inner, {}, [echo({ n: 'integer' })]);
  const error = thrownBy(() => outer.call('inner.t.m'));
  expect(error.method).toBe('inner.t.m');
  expect([
    outer.isError(error, 'inner.t.m'),
    inner.isError(error, 't.m'),
    outer.isError(error, 't.m'),
  ]).toEqual([true, true, false]);
});

describe('setup', () => {
  const setupOf =
    (name, seen = []) =>
    ({ env, onClose }) => {
      seen.push(`open ${name}`);
      onClose(() => seen.push(`close ${name}`));
      return { db: `${name}${env.SUFFIX ?? ''}` };
    };

  test('of each API runs once, serves only its methods, and is closed in reverse', async () => {
    const seen = [];
    const deepest = apiOf(db, { setup: setupOf('deepest', seen) });
    const middle = outerOf(deepest, { setup: setupOf('middle', seen) }, [db]);
    const app = await outerOf(middle, { setup: setupOf('outer', seen) }, [db]).open({
      env: { SUFFIX: '!' },
    });
    expect(['t.db', 'inner.t.db', 'inner.inner.t.db'].map((name) => app.call(name))).toEqual([
      'outer!',
      'middle!',
      'deepest!',
    ]);
    await app.close();
    expect(seen.join()).toBe(
      'open outer,open middle,open deepest,close deepest,close middle,close outer',
    );
  });

  test('begins between the outer and the inner middleware, whose changes a sibling keeps', async () => {
    const seen = [];
    const look = (call, next) => next({ context: { [`saw${seen.push(call.context.db)}`]: true } });
    const transact = (call, next) =>
      next({ context: { db: `${call.context.db} in a transaction` } });
    const ask = provide('ask').callback((_, { call }) => call('t.db'));
    const inner = apiOf([db, ask], { setup: setupOf('inner'), use: [look, transact] });
    const reach = provide('reach').callback(async (_, { call, context }) => [
      await call('inner.t.db'),
      context.db,
    ]);
    const app = await outerOf(inner, { setup: setupOf('outer'), use: [look] }, [reach]).open({
      env: {},
    });
    expect(await app.call('inner.t.ask')).toBe('inner in a transaction');
    expect(seen).toEqual(['outer', 'inner']);
    expect(await app.call('t.reach')).toEqual(['inner in a transaction', 'outer']);
  });

  test('runs for a transport, also where only the inner API has one, and may be an instance', async () => {
    class Resources {
      #db = 'private';
      get db() {
        return this.#db;
      }
    }
    const endpoint = createEndpoint(outerOf(apiOf(db, { setup: () => new Resources() })), {
      transport: 'queue',
    });
    expect(await endpoint.invoke({ method: 'inner.t.db' })).toEqual({
      kind: 'value',
      json: '"private"',
    });
  });

  test('that fails closes what the others opened', async () => {
    const seen = [];
    const inner = apiOf(db, { setup: () => Promise.reject(new Error('no database')) });
    await expect(outerOf(inner, { setup: setupOf('outer', seen) }).open()).rejects.toThrow(
      'no database',
    );
    expect(seen).toEqual(['open outer', 'close outer']);
  });
});

test('its undo steps, named as it knows them, are rolled back', async () => {
  const seen = [];
  const remove = provide('remove').callback(() => void seen.push('removed'));
  const add = provide('add')
    .undoable()
    .callback(async (_, { onUndo }) => {
      await onUndo('t.remove');
      throw new Error('full');
    });
  await expect(outerOf(apiOf([add, remove])).call('inner.t.add')).rejects.toThrow('full');
  expect(seen).toEqual(['removed']);
});

test('its translations are kept, under the outer ones', () => {
  const inner = apiOf(db, { translations: { fr: { One: 'Un', Two: 'Deux' } } });
  const { translations } = toManifest(outerOf(inner, { translations: { fr: { Two: 'Paire' } } }));
  expect(translations).toEqual({ fr: { One: 'Un', Two: 'Paire' } });
});

test('clashing routes or security schemes are refused', () => {
  const routed = provide('m')
    .route('GET /a')
    .callback(() => 1);
  expect(() => outerOf(apiOf(routed), {}, [routed])).toThrow(
    /GET \/a of inner\.t\.m and GET \/a of t\.m/,
  );
  const guard = (scheme) =>
    middleware({ security: { token: { type: 'http', scheme } } }, (_, next) => next());
  expect(() => outerOf(apiOf(db, { use: [guard('basic')] }), { use: [guard('bearer')] })).toThrow(
    'two different security schemes are named token',
  );
});
