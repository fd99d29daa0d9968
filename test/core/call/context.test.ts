import { AsyncLocalStorage } from 'node:async_hooks';
import { provide } from 'mcbain';
import { expect, test } from 'vitest';
import { apiOf } from '../../support/apis.js';

const adding = (context) => (_, next) => next({ context });

/** What `read` makes of a context once two middleware have added to it. */
const extended = (context, read, added = { user: 'ann' }) =>
  apiOf(
    provide('m')
      .use(adding(added))
      .use(adding({ role: 'admin' }))
      .callback((_, call) => read(call.context)),
  ).call('t.m', {}, { context });

class Services {
  #db = 'db';
  calls = 0;
  get db() {
    return this.#db;
  }
  set db(name) {
    this.#db = name;
  }
  async query() {
    return `${this.#db} rows`;
  }
  count() {
    return ++this.calls;
  }
  greet() {
    return `${this.user} uses ${this.db}`;
  }
}

class Replica extends Services {
  get db() {
    return `${super.db} replica`;
  }
}

const hidden = new WeakMap();
class Compiled {
  constructor() {
    hidden.set(this, 'kept');
  }
  read() {
    return hidden.get(this);
  }
}

test.each([
  ['a private field', new Services(), (c) => [c.db, c.user, c.role], ['db', 'ann', 'admin']],
  ['an async method', new Services(), (c) => c.query(), 'db rows'],
  ['a method that reads what was added', new Services(), (c) => c.greet(), 'ann uses db'],
  ['super', new Replica(), (c) => c.db, 'db replica'],
  ['a WeakMap for private state', new Compiled(), (c) => c.read(), 'kept'],
  ['a Map', new Map([['a', 1]]), (c) => [c.get('a'), c.size, [...c]], [1, 1, [['a', 1]]]],
  ['a Request', new Request('http://localhost/x'), (c) => c.url, 'http://localhost/x'],
  [
    'a frozen instance',
    Object.freeze(new Services()),
    (c) => ({ ...c }),
    { calls: 0, user: 'ann', role: 'admin' },
  ],
  [
    'instanceof',
    new Replica(),
    (c) => [c instanceof Replica, 'user' in c, 'db' in c],
    [true, true, true],
  ],
  [
    'a proxy',
    new Proxy(new Services(), { get: (_, key) => (key === 'posts' ? 7 : undefined) }),
    (c) => c.posts,
    7,
  ],
  [
    'a function',
    Object.assign((table) => `${table} rows`, { client: 'pg' }),
    (c) => [c('user'), c.client, c.user],
    ['user rows', 'pg', 'ann'],
  ],
  ['inherited keys', Object.create({ db: 'db' }), (c) => c.db, 'db'],
])('a context keeps working with %s', async (_, context, read, expected) => {
  expect(await extended(context, read)).toEqual(expected);
});

test('an instance keeps its own state, and is not given what was added', async () => {
  const services = new Services();
  await extended(services, (context) => {
    context.count();
    context.db = 'other';
    context.note = 'for this call';
    context.user = 'bob';
  });
  expect([{ ...services }, services.db]).toEqual([{ calls: 1 }, 'other']);
});

test('a getter of a plain context runs only when it is read', async () => {
  const context = {
    get session() {
      throw new Error('not signed in');
    },
  };
  expect(await extended(context, ({ user }) => user)).toBe('ann');
});

test('what is added may be an instance too, and a plain context stays plain', async () => {
  expect(await extended({ a: 1 }, (c) => [c.a, c.db], new Services())).toEqual([1, 'db']);
  expect(await extended({ a: 1 }, structuredClone)).toEqual({ a: 1, user: 'ann', role: 'admin' });
});

const store = new AsyncLocalStorage();
async function* tenants() {
  try {
    yield store.getStore();
    yield store.getStore();
  } finally {
    tenants.closedIn = store.getStore();
  }
}
const asTenant = (_, next) => store.run('tenant', next);
async function* relay(_, next) {
  yield* await next();
}

test.each([
  ['a generator method', provide('m').use(asTenant).callback(tenants)],
  [
    'a returned generator',
    provide('m')
      .use(asTenant)
      .callback(async () => tenants()),
  ],
  ['an undoable stream', provide('m').use(asTenant).undoable().callback(tenants)],
  ['a stream behind a generator', provide('m').use(asTenant).use(relay).callback(tenants)],
])('AsyncLocalStorage reaches the body of %s', async (_, method) => {
  const items = await apiOf(method).call('t.m');
  const seen = await store.run('reader', async () => {
    const values = [(await items.next()).value, (await items.next()).value];
    await items.return();
    return [...values, tenants.closedIn, store.getStore()];
  });
  expect(seen).toEqual(['tenant', 'tenant', 'tenant', 'reader']);
});
