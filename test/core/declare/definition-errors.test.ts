import { createApi, DefinitionError, provide, topic } from 'mcbain';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import { apiOf, echo, thrownBy } from '../../support/apis.js';

const param = (spec, options) => () =>
  provide('m')
    .param('x', spec, options)
    .callback(() => {});
const empty = topic({ methods: [] });
const api = (options) => () => createApi({ name: 'A', topics: {}, ...options });

test.each([
  [() => provide('a b'), 'Illegal method name "a b"'],
  [
    () => provide('m').param('x', 'any').param('x', 'any'),
    'Parameter x of method m: it is declared twice',
  ],
  [param({ requried: true }), 'unknown rule requried. Did you mean required?'],
  [param({ keys: { a: { max_len: 1 } } }), 'key a: unknown rule max_len'],
  [param('int'), 'unknown type name int. Did you mean integer?'],
  [param('string[]'), "For an array, write { values: 'string' }."],
  [param({ secret: true }), 'It is an option: .param(name, spec, { secret }).'],
  [param(v.string), 'Did you forget to call it?'],
  [param(v.string), 'a spec is a schema'],
  [param(v.email()), 'a spec is a schema'],
  [param({ min_length: -1 }), 'rule min_length takes a whole number'],
  [param({ value_between: [2, 1] }), 'rule value_between takes [min, max]'],
  [param({ integer: true, string: true }), 'cannot be both integer and string'],
  [param({ integer: true, matches: /a/ }), 'rule matches applies to string, not to integer'],
  [param({ integer: true, default: 'x' }), 'the default fails its own spec: it must be an integer'],
  [param(v.object({ a: v.optional(v.pipe(v.number(), v.minValue(1)), 0) })), 'the default fails'],
  [param(v.object({ a: v.pipeAsync(v.string()) })), 'inside a synchronous object'],
  [param({ keys: { __proto__: { string: true } } }), 'cannot be named __proto__'],
  [param({ validate: async () => true }), 'rules are synchronous'],
  [param('any', { positon: 0 }), 'unknown option positon. Did you mean position?'],
  [param('any', { position: 1 }), 'positions must count up from 0'],
  [param('any', { aliases: ['x'] }), 'the alias x is already'],
  [() => topic({ methods: [provide('m')] }), 'End each provide() with .callback()'],
  [() => topic({ methods: [echo({}), echo({})] }), 'two methods are named m'],
  [api({ topics: { Math: empty, math: empty } }), 'two topics are named math'],
  [api({ topics: { __proto__: empty } }), "must be written ['__proto__']"],
  [api({ topics: Promise.resolve({}) }), 'Await it first'],
  [api({ methods: [] }), 'unknown option methods'],
  [
    api({ topics: { A: topic({ methods: [echo({})], topics: { M: empty } }) } }),
    'both a topic and a method',
  ],
  [
    () =>
      apiOf(
        provide('a_b').callback(() => {}),
        { separator: '_' },
      ),
    'a_b clashes with the separator _',
  ],
])('case %#', (declare, message) => {
  const error = thrownBy(declare);
  expect(error).toBeInstanceOf(DefinitionError);
  expect(error.message).toContain(message);
});

test('a partial chain can be reused', () => {
  const base = provide('m').param('a', 'integer');
  const longer = apiOf(base.param('b', 'integer').callback(() => 2));
  expect(apiOf(base.callback(() => 1)).call('t.m', { a: 1 })).toBe(1);
  expect(longer.safeCall('t.m', { a: 1 }).error.rejects).toEqual({ b: ['required(1)'] });
});
