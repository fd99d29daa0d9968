import { runInNewContext as foreign } from 'node:vm';
import { callMethod, provide } from 'mcbain';
import { createClient } from 'mcbain/client';
import { toManifest } from 'mcbain/describe';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { deepCopy } from '../../src/core/values/deep-copy.js';
import * as typeGuards from '../../src/core/values/type-guards.js';
import { apiOf, echo, rejectsOf } from '../support/apis.js';
import { cli } from '../support/cli.js';
import { readSources } from '../support/import-graph.js';
import { ROOT } from '../support/projects.js';
import { served } from '../support/servers.js';

const guards = { ...typeGuards };
const KINDS = [
  ['isDate', 'Date', 'new Date(0)'],
  ['isSet', 'Set', 'new Set([1])'],
  ['isMap', 'Map', 'new Map([[1, 2]])'],
  ['isRegExp', 'RegExp', '/a/'],
  ['isError', 'Error', 'new TypeError("a")'],
  ['isPromise', 'Promise', 'Promise.resolve()'],
  ['isUint8Array', 'Uint8Array', 'new Uint8Array(1)'],
  ['isBoxed', 'Number', 'new Number(1)'],
];

describe('a guard', () => {
  test.each(KINDS)('%s alone knows a foreign %s', (guard, _, source) => {
    const value = foreign(source);
    expect(KINDS.map(([name]) => name).filter((name) => guards[name](value))).toEqual([guard]);
  });

  test.each([...KINDS, ['isUrl', 'URL'], ['isBlob', 'Blob']])(
    '%s is not fooled by the tag %s',
    (guard, tag) => {
      const members = 'getTime() {}, add() {}, get() {}, exec() {}, then() {}, toFixed() {}';
      const forged = foreign(`({ [Symbol.toStringTag]: '${tag}', ${members} })`);
      expect([forged, { ...forged }].map(guards[guard])).toEqual([false, false]);
    },
  );

  test('takes no instance for a plain object', () => {
    const sources = ['({})', 'new (class A {})', 'Object.create(Object.create(null))'];
    expect(sources.map((code) => guards.isPlainObject(foreign(code)))).toEqual([
      true,
      false,
      false,
    ]);
  });

  test('stands wherever the source would use instanceof', () => {
    const pattern = /instanceof (Date|Set|Map|RegExp|Error|Uint8Array|URL)\b/;
    const files = Object.entries(readSources(ROOT, ['src', 'cli']))
      .filter(([path, source]) => pattern.test(source) && !path.includes('/browser/'))
      .map(([path]) => path);
    // The compiled `v.date()` must agree with valibot's.
    expect(files.sort()).toEqual([
      'src/core/compile/emit-leaves.ts',
      'src/core/values/type-guards.ts',
    ]);
  });
});

describe('validation', () => {
  test('rules take foreign values and foreign arguments', () => {
    const specs = foreign(
      '({ at: { date: true, min_value: new Date(5) }, id: { matches: /^a/ } })',
    );
    expect(rejectsOf(specs, foreign('({ at: new Date(9), id: "a" })'))).toBe(null);
    expect(Object.keys(rejectsOf(specs, foreign('({ at: new Date(1), id: "b" })')))).toEqual([
      'at',
      'id',
    ]);
    expect(rejectsOf({ at: 'date' }, { at: foreign('new Date(NaN)') })).toEqual({
      at: ['date(1)'],
    });
  });

  test.each([
    ['new Date(0)', v.date()],
    ['new Date(0)', z.date()],
    ['new Set([1])', v.set(v.number())],
    ['new Map()', z.map(z.string(), z.string())],
    ['({ a: 1 })', v.object({ a: v.number() })],
    ['({ a: 1 })', z.record(z.string(), z.number())],
  ])('a schema judges a foreign %s as its library does', (source, x) => {
    const value = foreign(source);
    const isValid = !x['~standard'].validate(value).issues;
    expect(rejectsOf({ x }, { x: value }) === null).toBe(isValid);
  });

  test('each call gets its own copy of a foreign default', () => {
    const method = echo({ x: { default: foreign('({ tags: new Set(), list: [] })') } });
    const { x } = callMethod(method);
    x.tags.add(1);
    x.list.push(1);
    const again = callMethod(method).x;
    expect([again.tags.size, again.list.length]).toEqual([0, 0]);
  });

  test('an instance of a foreign subclass is shared', () => {
    const value = foreign('new (class extends Map {})');
    expect(deepCopy(value)).toBe(value);
  });
});

const VALUE =
  '({ at: new Date(0), set: new Set([1]), map: new Map([["a", 1]]), bytes: new Uint8Array([1]) })';
const LOCAL = {
  at: new Date(0),
  set: new Set([1]),
  map: new Map([['a', 1]]),
  bytes: new Uint8Array([1]),
};
const giving = (value) => apiOf(provide('m').callback(() => value));

describe('a foreign value is written as a local one', () => {
  test.each([false, true])('to and from a client, with native: %s', async (native) => {
    const call = async (api, params) =>
      createClient(await served(api), { native }).call('t.m', params);
    const promised = foreign(`Promise.resolve(${VALUE})`);
    expect(await call(giving(promised))).toEqual(await call(giving(LOCAL)));
    expect(await call(giving(foreign('new Uint8Array([7])')))).toEqual(new Uint8Array([7]));
    const api = apiOf(echo({ x: 'any' }));
    expect(await call(api, { x: foreign(VALUE) })).toEqual(await call(api, { x: LOCAL }));
  });

  test.each(['json', 'yaml', 'text'])('by a command line, as %s', async (format) => {
    const print = (value) => cli(giving(value), ['t', 'm', '--format', format]);
    expect(await print(foreign(VALUE))).toEqual({ ...(await print(LOCAL)), code: 0 });
  });

  test('in an example of the manifest', () => {
    const manifestOf = (result) =>
      toManifest(
        apiOf(
          provide('m')
            .example({ result })
            .callback(() => result),
        ),
      );
    expect(manifestOf(foreign(VALUE))).toEqual(manifestOf(LOCAL));
  });
});

test('a secret is redacted inside a foreign error and its map', async () => {
  const errors = [];
  const method = provide('m')
    .param('pin', 'string', { secret: true })
    .callback(({ pin }) => {
      throw foreign('new Error("no " + pin, { cause: new Map([["pin", pin]]) })', { pin });
    });
  const url = await served(apiOf(method), { onError: (error) => errors.push(error) });
  await createClient(url).safeCall('t.m', { pin: 'hunter2hunter2' });
  expect(errors).toMatchObject([{ message: 'no ***', cause: [['pin', '***']] }]);
});
