import { createApi, DefinitionError, provide, topic } from 'mcbain';
import * as v from 'valibot';
import { describe, expect, test, vi } from 'vitest';
import { apiOf, echo, rejectsOf, tryParams } from '../../support/apis.js';

test.each([[null], [[]], ['text'], [5]])('parameters of %j are not a hash', (params) => {
  expect(rejectsOf({ a: { string: true } }, params)).toEqual({ _self: ['hash(1)'] });
});

describe.each(['constructor', '__proto__', 'toString', 'then'])('the name %s', (name) => {
  test('works for a topic and a method', () => {
    const methods = [provide(name).callback(() => 1)];
    const api = createApi({ name: 'A', topics: { [name]: topic({ name, methods }) } });
    expect(api.call(`${name}.${name}`)).toBe(1);
  });

  test('is not found where it is not declared', () => {
    const api = apiOf(echo({}));
    expect(api.safeCall(`t.${name}`).error.status).toBe(404);
    expect(api.safeCall(`${name}.m`).error.status).toBe(404);
    expect(Object.entries(api.safeCall('t.m', { [name]: 1 }).error.rejects)).toEqual([
      [name, ['unknown(1)']],
    ]);
  });

  test('works for a parameter, or is refused when declared', () => {
    if (name === '__proto__')
      return expect(() => provide('m').param(name, 'any')).toThrow(DefinitionError);
    expect(tryParams({ [name]: { string: true } }, {}).ok).toBe(true);
    expect(Object.entries(rejectsOf({ [name]: v.any() }, {}))).toEqual([[name, ['required(1)']]]);
    expect(tryParams({ [name]: 'string' }, { [name]: 'x' }).value[name]).toBe('x');
  });
});

test('no prototype changes, and the caller’s object stays as it was', () => {
  const text = '{"__proto__":{"admin":true},"a":{"__proto__":{"admin":true}}}';
  const params = JSON.parse(text);
  const specs = { a: v.record(v.string(), v.any()), b: { default: 1 } };
  const { value } = tryParams(specs, params, { unknownParams: 'keep' });
  expect([value.admin, value.a.admin, {}.admin, value.b]).toEqual([
    undefined,
    undefined,
    undefined,
    1,
  ]);
  expect(JSON.stringify(params)).toBe(text);
});

describe('an async check in a synchronous place never lets input through', () => {
  const hidden = v.lazy(() =>
    v.pipeAsync(
      v.string(),
      v.checkAsync(async () => false),
    ),
  );
  test.each([
    ['v.lazy', hidden],
    ['v.lazy behind a wrapper', v.message(v.pipe(hidden, v.description('')), 'no')],
    [
      'v.check',
      v.pipe(
        v.string(),
        v.check(() => Promise.resolve(false)),
      ),
    ],
    ['validate', { validate: () => Promise.resolve(false) }],
  ])('%s', (_, spec) => {
    const callback = vi.fn();
    const api = apiOf(provide('m').param('x', spec).callback(callback));
    expect(() => api.call('t.m', { x: 'a' })).toThrow(DefinitionError);
    expect(callback).not.toHaveBeenCalled();
  });
});

describe('500,000 bad elements', () => {
  const many = Array(500_000).fill('x');
  const keyed = Object.fromEntries(many.map((item, index) => [`k${index}`, item]));
  test.each([
    ['array', (item) => v.array(item), many],
    ['rules', (item) => ({ values: item }), many],
    ['record', (item) => v.record(v.string(), item), keyed],
    ['async array', (item) => v.arrayAsync(v.pipeAsync(item)), many],
  ])('stop the validation of a %s early', async (_, collection, x) => {
    let checks = 0;
    const item = v.pipe(
      v.string(),
      v.check(() => ++checks < 0),
    );
    const { error } = await tryParams({ x: collection(item) }, { x });
    expect([error.issues.length, Object.keys(error.rejects.x).length, error.truncated]).toEqual([
      100,
      100,
      true,
    ]);
    expect(checks).toBeLessThanOrEqual(1000);
  });

  test('as unknown parameters are cut to 100', () => {
    expect(tryParams({}, keyed).error).toMatchObject({ truncated: true, issues: { length: 100 } });
  });

  test('exactly 100 are not marked as cut', () => {
    const { error } = tryParams({ x: { values: 'integer' } }, { x: many.slice(0, 100) });
    expect([error.issues.length, error.truncated]).toEqual([100, undefined]);
  });
});

describe('a recursive schema', () => {
  const Tree = v.object({
    left: v.optional(v.lazy(() => Tree)),
    right: v.optional(v.lazy(() => Tree)),
  });
  const AsyncTree = v.objectAsync({ left: v.optionalAsync(v.lazyAsync(() => AsyncTree)) });
  const nested = (depth) => Array.from({ length: depth }).reduce((left) => ({ left }), {});
  const cyclic = {};
  Object.assign(cyclic, { left: cyclic, right: cyclic });

  test.each([
    ['cyclic', Tree, cyclic],
    ['10,000-deep', Tree, nested(10_000)],
    ['cyclic, asynchronously', AsyncTree, cyclic],
    ['cyclic, behind a wrapper', v.message(Tree, 'no'), cyclic],
  ])('refuses a value that is %s', async (_, x, value) => {
    const { error } = await tryParams({ x }, { x: value });
    expect(error.issues[0].rule).toBe('max_depth(256)');
  });

  test('accepts 256 levels', () =>
    expect(tryParams({ x: Tree }, { x: nested(256) }).ok).toBe(true));

  test('checks each level once, not once for each option of each union above it', () => {
    let checks = 0;
    const option = (kind) =>
      v.object({
        kind: v.custom((given) => ++checks && given === kind),
        left: v.lazy(() => Expression),
      });
    const Expression = v.union([option('a'), option('b')]);
    const x = Array.from({ length: 18 }).reduce((left) => ({ kind: 'c', left }), {});
    expect(tryParams({ x: Expression }, { x }).ok).toBe(false);
    expect(checks).toBeLessThan(18 * 10);
  });
});
