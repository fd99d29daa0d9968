import { callMethod, createApi, DefinitionError, methodsOf, provide, topic } from 'mcbain';
import { runCli } from 'mcbain/cli';
import { createClient } from 'mcbain/client';
import { toManifest } from 'mcbain/describe';
import { createHandler } from 'mcbain/http';
import { describe, expect, test } from 'vitest';
import { thrownBy } from '../../support/apis.js';

const add = provide()
  .param('one', 'integer')
  .param('two', 'integer')
  .callback(({ one, two }) => one + two);
const name = provide().callback((_, { method }) => method);
const apiWith = (methods, options) =>
  createApi({ name: 'A', topics: { Math: topic({ methods }) }, ...options });

describe('methods as an object', () => {
  test('each key names its method, also one from a base, and one method may have two names', () => {
    const api = apiWith({
      add,
      plus: add,
      zero: provide
        .base()
        .provide()
        .callback(() => 0),
    });
    expect(toManifest(api).topics[0].methods.map(({ name }) => name)).toEqual([
      'add',
      'plus',
      'zero',
    ]);
    expect([api.call('math.plus', { one: 1, two: 4 }), api.call('math.zero')]).toEqual([5, 0]);
  });

  test('a sibling call and an undo step find the method by its value', async () => {
    const undone = [];
    const remove = provide().callback((_, { method }) => void undone.push(method));
    const sum = provide().callback((_, { call }) => call(add, { one: 1, two: 2 }));
    const fail = provide()
      .undoable()
      .callback(async (_, { onUndo }) => {
        await onUndo(remove);
        throw new Error('full');
      });
    const api = apiWith({ add, sum, remove, fail });
    expect([api.call('math.sum'), callMethod(sum)]).toEqual([3, 3]);
    await expect(api.call('math.fail')).rejects.toThrow('full');
    expect(undone).toEqual(['math.remove']);
  });

  test.each([
    [{ plus: provide('add').callback(() => 1) }, 'methods.plus is named add'],
    [[add], 'methods[0] has no name'],
    [{ add: provide() }, 'methods.add is not a method'],
    [{ 'a b': add }, 'Illegal method name "a b"'],
    [add, 'methods must be a list, or an object'],
    [new Map([['add', add]]), 'methods must be a list, or an object'],
  ])('a mistake is named when the topic is declared: %#', (methods, message) => {
    const error = thrownBy(() => topic({ methods }));
    expect(error).toBeInstanceOf(DefinitionError);
    expect(error.message).toContain(message);
  });

  test('a program cannot be a method without a name', async () => {
    await expect(async () => runCli(add, { argv: [] })).rejects.toThrow('needs a name');
  });
});

describe.each(['.', '/', '__'])('methodsOf, with the separator %s', (separator) => {
  const topics = { Sub: topic({ methods: { name, apply: name, call: name } }) };
  const api = createApi({
    name: 'A',
    separator,
    topics: { Math: topic({ methods: { add }, topics }) },
  });
  const handler = createHandler(api, { jsonRpc: true });
  const fetch = (url, init) => handler(new Request(url, init));
  const callers = {
    'an API': () => api,
    'an opened API': () => api.open(),
    'a client': () => createClient('http://localhost', { fetch, separator }),
    'a client that batches': () =>
      createClient('http://localhost', { fetch, separator, batch: true }),
  };

  test.each(Object.entries(callers))('calls %s', async (_, make) => {
    const caller = await make();
    const { math } = await methodsOf(caller);
    expect(await math.add({ one: 1, two: 4 })).toBe(5);
    expect(await math.add.apply(undefined, [{ one: 1, two: 2 }])).toBe(3);
    for (const key of ['name', 'apply', 'call'])
      expect(await math.sub[key]()).toBe(['math', 'sub', key].join(separator));
    expect(math.add).toBe(math.add);

    const refused = async (...given) => math.add(...given);
    const error = await refused({}).catch((error) => error);
    expect(caller.isError(error, `math${separator}add`, 'BadRequest')).toBe(true);
    await expect(refused({}, { signal: AbortSignal.abort('stop') })).rejects.toBe('stop');
  });
});

test('the functions of an API are plain objects, and a synchronous call stays so', () => {
  const { math } = methodsOf(apiWith({ add, ['__proto__']: name }));
  expect(Object.keys(math)).toEqual(['add', '__proto__']);
  expect(math.add({ one: 1, two: 4 })).toBe(5);
});

test.each([undefined, {}, apiWith({}).open(), () => {}])(
  'anything else is refused: %#',
  (given) => {
    expect(() => methodsOf(given)).toThrow('methodsOf takes an API');
  },
);
