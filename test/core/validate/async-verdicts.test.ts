import { setTimeout as sleep } from 'node:timers/promises';
import { createApi, DefinitionError, provide, topic, wrap } from 'mcbain';
import * as v from 'valibot';
import { describe, expect, test, vi } from 'vitest';
import { moduleText, sourcesOf } from '../../../cli/mcbain/validators-module.js';
import { objectNode } from '../../../src/core/specs/to-node.js';
import { interpret } from '../../../src/core/validate/validator.js';
import { apiOf, echo, rejectsOf, tryParams } from '../../support/apis.js';

const thenableOf = (value, base = {}) =>
  // biome-ignore lint/suspicious/noThenProperty: a thenable is what is tested
  Object.assign(base, { then: (resolve) => resolve(value) });

// vitest fails the run on an unhandled rejection, which the second of these would leave.
const LATE = {
  'an async function': async () => false,
  'a rejected promise': () => Promise.reject(new Error('down')),
  'a thenable': () => thenableOf(false),
  'a function with a then': () => thenableOf(false, () => {}),
};

const after = (action) => (late) => v.pipe(v.any(), action(late));
const ACTIONS = {
  check: v.check,
  partialCheck: (late) => v.partialCheck([['0']], late),
  checkItems: v.checkItems,
  everyItem: v.everyItem,
  someItem: v.someItem,
  filterItems: v.filterItems,
  findItem: v.findItem,
  sortItems: v.sortItems,
  guard: v.guard,
  rawTransform: v.rawTransform,
};
const SCHEMAS = {
  custom: v.custom,
  lazy: v.lazy,
  'a check that lazy makes': (late) => v.lazy(() => after(v.check)(late)),
  'a fallback': (late) => v.fallback(v.never(), late),
  ...Object.fromEntries(
    Object.entries(ACTIONS).flatMap(([name, action]) => [
      [name, after(action)],
      [`forwarded ${name}`, after((late) => v.forward(action(late), ['0']))],
    ]),
  ),
};
const PLACES = {
  alone: (schema) => schema,
  'v.message': (schema) => v.message(schema, 'no'),
  'v.config': (schema) => v.config(schema, { abortEarly: true }),
  'v.fallback': (schema) => v.fallback(schema, 'instead'),
  'v.cache': (schema) => v.cache(schema),
  'two wrappers': (schema) => v.message(v.cache(schema), 'no'),
  'nested pipes': (schema) => v.pipe(v.pipe(v.any(), schema), v.description('')),
  'a union in a wrapper': (schema) => v.message(v.union([v.null(), v.nullable(schema)]), 'no'),
};

describe.each(Object.entries(SCHEMAS))('a promise from %s is refused', (name, schemaOf) => {
  const params = { x: ['a', 'b'] };
  // An outer fallback replaces the property that shows the inner one.
  const places = Object.entries(PLACES).filter(
    ([at]) => name !== 'a fallback' || at !== 'v.fallback',
  );
  test.each(places)('%s', async (_, place) => {
    for (const late of Object.values(LATE)) {
      const x = place(schemaOf(late));
      const api = apiOf(echo({ x }));
      const interpreted = () => interpret(objectNode([['x', x]], { unknown: 'reject' }))(params);
      expect(() => api.call('t.m', params)).toThrow(DefinitionError);
      expect(() => api.call('t.m', params)).toThrow(DefinitionError);
      expect(interpreted).toThrow(DefinitionError);
      expect(() => wrap([x], undefined, () => 1)(params.x)).toThrow(DefinitionError);
    }
    await sleep(0);
  });
});

describe.each(Object.entries(LATE))('%s is refused', (_, late) => {
  const refused = (specs, params) =>
    expect(() => apiOf(echo(specs)).call('t.m', params)).toThrow(DefinitionError);

  test('as a default', () => {
    refused({ x: { default: late } }, {});
    for (const place of Object.values(PLACES)) {
      refused({ x: place(v.optional(v.any(), late)) }, { x: undefined });
      refused({ x: place(v.object({ a: v.optional(v.any(), late) })) }, { x: {} });
    }
  });

  test('by the rule validate, and by a method’s check', () => {
    refused({ x: { values: { validate: late } } }, { x: [1] });
    const call = () => apiOf(provide('m').check(late, 'no').callback(vi.fn())).call('t.m');
    expect(call).toThrow(DefinitionError);
  });

  test('in a synchronous part of an async schema', async () => {
    for (const x of [
      v.message(v.pipeAsync(v.string(), v.check(late)), 'no'),
      v.fallbackAsync(v.custom(late), 'instead'),
    ]) {
      await expect(apiOf(echo({ x })).call('t.m', { x: 'a' })).rejects.toThrow(DefinitionError);
    }
  });

  test('by a validator that was compiled ahead of time', () => {
    const topics = {
      T: topic({ methods: [echo({ x: v.custom(late), y: v.optional(v.any(), late) })] }),
    };
    const text = moduleText(sourcesOf(createApi({ name: 'Test', topics })));
    const validators = new Function(text.replace('export default', 'return'))();
    const factory = vi.spyOn(validators.factories, Object.keys(validators.factories)[0]);
    const api = createApi({ name: 'Test', topics, validators });
    expect(() => api.call('t.m', { x: 1 })).toThrow(DefinitionError);
    expect(factory).toHaveBeenCalled();
  });
});

test('a frozen async check behind a wrapper is refused', () => {
  const x = v.message(v.pipe(v.any(), Object.freeze(v.check(async () => false))), 'no');
  expect(() => apiOf(echo({ x })).call('t.m', { x: 1 })).toThrow(DefinitionError);
});

test('a schema outside a wrapper is left as it was', () => {
  const parts = [v.lazy(v.string), v.check(Boolean), v.transform(String)];
  const before = parts.map((part) => ({ ...part }));
  expect(rejectsOf({ x: v.pipe(...parts) }, { x: '' })).toEqual({ x: ['validate'] });
  expect(parts).toEqual(before);
});

test('an async schema deep in what v.lazy returns is refused before it runs', () => {
  const check = vi.fn(async () => false);
  const x = v.lazy(() => v.union([v.object({ a: v.customAsync(check) }), v.any()]));
  expect(() => apiOf(echo({ x })).call('t.m', { x: { a: 1 } })).toThrow(DefinitionError);
  expect(check).not.toHaveBeenCalled();
});

test('an async schema awaits a thenable', async () => {
  const no = () => thenableOf(false, () => {});
  const specs = {
    a: v.customAsync(no),
    b: v.pipeAsync(v.any(), v.checkAsync(no)),
    c: v.lazyAsync(() => thenableOf(v.string())),
    d: v.optional(v.string(), () => thenableOf('text')),
  };
  const { error } = await tryParams(specs, { a: 1, b: 1, c: 1 });
  expect(error.rejects).toEqual({ a: ['validate'], b: ['validate'], c: ['string(1)'] });
});

test('wrap checks what a thenable gives', async () => {
  await expect(wrap([], 'string', () => thenableOf(1))()).rejects.toThrow('must be a string');
});

test('a promise stays a value where it is no verdict', async () => {
  const lookUp = v.pipe(
    v.string(),
    v.transform(async (id) => (id ? id : Promise.reject(id))),
  );
  const specs = { x: lookUp, y: v.optional(v.promise(), async () => 2) };
  const { x, y } = apiOf(echo(specs)).call('t.m', { x: 'a' });
  expect([await x, await y]).toEqual(['a', 2]);
  expect(rejectsOf(specs, { x: '', y: 1 })).toEqual({ y: ['promise(1)'] });
  await sleep(0);
});

test('a truthy verdict accepts', () => {
  expect(rejectsOf({ x: { validate: (text) => text.match(/a/) } }, { x: 'a' })).toBe(null);
});

describe('a wrapper still does its work', () => {
  const issuesOf = (x, value) => tryParams({ x }, { x: value }).error?.issues;

  test('v.forward sets the path, and its check runs once', () => {
    const same = vi.fn(({ a, b }) => a === b);
    const check = v.forward(v.partialCheck([['a'], ['b']], same, 'differs'), ['b']);
    const x = v.pipe(v.object({ a: v.string(), b: v.string() }), check);
    expect(issuesOf(x, { a: '1', b: '1' })).toBeUndefined();
    expect(issuesOf(x, { a: '1', b: '2' })).toEqual([
      { path: ['x', 'b'], rule: 'validate', message: 'differs' },
    ]);
    expect(same).toHaveBeenCalledTimes(2);
  });

  test('v.message words the issue, and a check inside it runs once', () => {
    const no = vi.fn(() => false);
    expect(issuesOf(v.message(v.pipe(v.any(), v.check(no)), 'mine'), 1)[0].message).toBe('mine');
    expect(no).toHaveBeenCalledTimes(1);
    expect(issuesOf(v.message(v.custom(no), 'mine'), 1)[0].message).toBe('mine');
  });

  test('v.fallback replaces the value', () => {
    const x = v.fallback(
      v.custom(() => false),
      'instead',
    );
    expect(apiOf(echo({ x })).call('t.m', { x: 1 })).toEqual({ x: 'instead' });
  });

  test('v.cache remembers until it is cleared', () => {
    const yes = vi.fn(() => true);
    const x = v.cache(v.custom(yes));
    issuesOf(x, 1);
    issuesOf(x, 1);
    expect(yes).toHaveBeenCalledTimes(1);
    x.cache.clear();
    issuesOf(x, 1);
    expect(yes).toHaveBeenCalledTimes(2);
  });

  test('a wrapper of the user’s own has the last word', () => {
    const x = {
      ...v.custom(() => true),
      '~run': (dataset, config) => v.null()['~run'](dataset, config),
    };
    expect(rejectsOf({ x }, { x: 1 })).toEqual({ x: ['null(1)'] });
  });

  test('v.parse of the same schema is as it was', () => {
    const x = v.message(
      v.pipe(
        v.any(),
        v.check(async () => false),
      ),
      'no',
    );
    expect(() => apiOf(echo({ x })).call('t.m', { x: 1 })).toThrow(DefinitionError);
    expect(v.parse(x, 1)).toBe(1);
  });
});
