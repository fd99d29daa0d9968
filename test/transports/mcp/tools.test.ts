import Ajv2020 from 'ajv/dist/2020.js';
import { createApi, provide, topic } from 'mcbain';
import { createMcpHandler } from 'mcbain/mcp';
import { path, unsafeCode } from 'mcbain/schemas';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import * as z from 'zod';
import myApi from '../../../examples/my-api/index.js';
import { CLIENTS, strictClient, textOf } from '../../support/mcp.js';

const apiOf = (...methods) => createApi({ name: 'Test', topics: { T: topic({ methods }) } });
const named = (name) => provide(name).callback(() => name);

function open(api, options, connect = strictClient) {
  const handler = createMcpHandler(api, options);
  return connect({ url: 'http://localhost/', fetch: (...given) => handler(new Request(...given)) });
}

const Tree = v.object({ name: v.string(), children: v.array(v.lazy(() => Tree)) });
const tree = { name: 'a', children: [{ name: 'b', children: [] }] };
const DAY = '2020-01-02T00:00:00.000Z';

/** A spec, a value as JSON, and whether that is a whole structured content. */
const VALUES = {
  integer: [v.number(), 0],
  text: [v.string(), ''],
  nothing: [v.null(), null],
  list: [v.array(v.boolean()), [false]],
  tuple: [v.strictTuple([v.string(), v.number()]), ['a', 1]],
  looseTuple: [v.tuple([v.string(), v.number()]), ['a', 1]],
  restTuple: [v.tupleWithRest([v.string()], v.number()), ['a', 1, 2]],
  emptyTuple: [v.strictTuple([]), []],
  zodTuple: [z.tuple([z.string(), z.tuple([z.number(), z.date()])]), ['a', [1, DAY]]],
  date: [v.date(), DAY],
  bigint: [v.bigint(), '12345678901234567890'],
  set: [v.set(v.date()), [DAY]],
  map: [v.map(v.string(), v.number()), [['a', 1]]],
  url: [v.pipe(v.string(), v.url()), 'https://example.com/a b|é'],
  trees: [v.array(Tree), [tree]],
  nullable: [v.nullable(v.object({ a: v.number() })), null],
  variant: [
    v.variant('k', [v.object({ k: v.literal(1) }), v.object({ k: v.literal(2) })]),
    { k: 2 },
    true,
  ],
  both: [
    v.intersect([v.object({ a: v.date() }), v.object({ b: v.null() })]),
    { a: DAY, b: null },
    true,
  ],
  tree: [Tree, tree, true],
  record: [v.record(v.string(), v.number()), { a: 1 }, true],
  nestedBytes: [v.object({ data: v.instance(Uint8Array) }), { data: 'AQID' }, true],
};

const echoes = apiOf(
  ...Object.entries(VALUES).map(([name, [spec]]) =>
    provide(name)
      .param('value', spec)
      .returns(spec)
      .callback(({ value }) => value),
  ),
);

describe.each(Object.entries(CLIENTS))('%s', (_, connect) => {
  test('passes each kind of value both ways, within the schemas', async () => {
    const { call, tools } = await open(echoes, {}, connect);
    const ajv = new Ajv2020({ strictTuples: false, strictTypes: false, validateFormats: false });
    for (const [name, [, value, isWhole]] of Object.entries(VALUES)) {
      const { inputSchema, outputSchema } = tools[`t_${name}`];
      const result = await call(`t_${name}`, { value });
      expect(result.structuredContent, name).toEqual(isWhole ? value : { result: value });
      expect(textOf(result), name).not.toBe('');
      expect(ajv.validate(inputSchema, { value }), name).toBe(true);
      expect(ajv.validate(inputSchema, { value: [[[{}]]] }), name).toBe(false);
      expect(ajv.validate(outputSchema, result.structuredContent), name).toBe(true);
    }
  });

  test('is told each issue with its path, and of a wrong tool', async () => {
    const { call } = await open(echoes, {}, connect);
    const result = await call('t_tree', { value: { children: [{ name: 1, children: [] }] } });
    expect(result.isError).toBe(true);
    expect(textOf(result).split('\n')).toEqual([
      'BadRequest: the arguments are not valid. Correct these, and call again:',
      '- value.name: is required',
      '- value.children.0.name: must be a string',
    ]);
    await expect(call('t_tre', {})).rejects.toMatchObject({
      code: -32602,
      message: expect.stringContaining('Did you mean t_tree?'),
    });
  });

  test("reads a topic's manual as a resource", async () => {
    const { client } = await open(myApi, {}, connect);
    const [{ uri }] = (await client.listResources()).resources;
    expect(uri).toBe('mcbain://manual/MyAPI/math');
    expect((await client.readResource({ uri })).contents[0].text).toContain('### math.add');
    await expect(client.readResource({ uri: `${uri}s` })).rejects.toThrow(/not found/i);
  });
});

test('a result that may be undefined, or is not declared', async () => {
  const maybe = provide('maybe')
    .returns(v.optional(v.object({ a: v.number() })))
    .callback(() => undefined);
  const none = provide('none')
    .returns(v.void())
    .callback(() => {});
  const { call, tools } = await open(apiOf(maybe, none, named('free')));
  expect((await call('t_maybe')).structuredContent).toEqual({ result: null });
  expect(await call('t_none')).toEqual({
    content: [{ type: 'text', text: 'Done. There is no result.' }],
  });
  expect(tools.t_free.outputSchema).toBeUndefined();
  expect(textOf(await call('t_free'))).toBe('free');
});

test('a tool tells of signatures, examples, errors and readonly', async () => {
  const find = provide('find')
    .description('Finds a user.')
    .param('limit', { integer: true, default: 1 })
    .signature((one) => one.param('id', 'integer'))
    .signature((one) => one.param('email', 'string'))
    .throws('Gone', { status: 410, description: 'The user has left.' })
    .example({ params: { id: 1 }, result: 'Ann' })
    .readonly()
    .callback(() => 'Ann');
  const { tools, call } = await open(apiOf(find, named('other')));
  const { description, inputSchema, annotations } = tools.t_find;
  expect(Object.keys(inputSchema).sort()).toEqual(['additionalProperties', 'properties', 'type']);
  expect(Object.keys(inputSchema.properties)).toEqual(['limit', 'id', 'email']);
  expect(description).toBe(
    'Finds a user.\n\nGive one of these sets of parameters:\n- id\n- email\n\nErrors:\n- Gone: The user has left.\n\nExamples:\n- {"id":1} returns "Ann"',
  );
  expect([annotations.readOnlyHint, tools.t_other.annotations.readOnlyHint]).toEqual([true, false]);
  expect((await call('t_find', { id: 1, email: 'a' })).isError).toBe(true);
});

test('names are those that hosts accept, whatever else is on offer', async () => {
  const names = [`${'long'.repeat(20)}A`, `${'long'.repeat(20)}B`, 'café', '加', '减', '$get'];
  const { tools, call } = await open(apiOf(...names.map(named)));
  for (const [name, { title }] of Object.entries(tools)) {
    expect(name).toMatch(/^[a-zA-Z0-9_-]{1,64}$/);
    expect(`t.${textOf(await call(name))}`).toBe(title);
  }
  expect(Object.keys(tools)).toHaveLength(6);
  const alone = await open(apiOf(named(names[1])));
  expect(Object.keys(alone.tools)).toEqual([Object.keys(tools)[1]]);
  expect(Object.keys(tools)[2]).toMatchInlineSnapshot(`"t_cafe_4804345b"`);
});

test('two methods with one tool name are an error at the start', () => {
  const api = createApi({
    name: 'Test',
    topics: {
      A: topic({ methods: [named('b_c')], topics: { B: topic({ methods: [named('c')] }) } }),
    },
  });
  expect(() => createMcpHandler(api)).toThrow('a.b_c and a.b.c: both would be the tool a_b_c');
  createMcpHandler(api, { only: ['a.b'] });
  createMcpHandler(api, { search: true });
});

test('faults and secrets are hidden, and declared errors are shown', async () => {
  const login = provide('login')
    .param('password', 'string', { secret: true })
    .param('how', 'string')
    .throws('Wrong', { status: 401, description: 'Wrong.', data: v.object({ tried: v.string() }) })
    .callback(({ password, how }, call) => {
      if (how === 'crash') throw new Error(`db refused ${password}`);
      call.fail('Wrong', { tried: password });
    });
  const faults = [];
  const { call } = await open(apiOf(login), { onError: (error) => faults.push(error.message) });
  const ask = async (how) => textOf(await call('t_login', { password: 'hunter2hunter2', how }));
  expect(await ask('crash')).toMatch(/^InternalError: The server failed[^:]*$/);
  expect(faults).toEqual([expect.stringMatching(/^db refused (?!hunter)/)]);
  expect(await ask('fail')).toMatch(/^Wrong: Wrong.\nData: \{"tried":"(?!hunter)/);
});

describe('choosing what an agent gets', () => {
  const get = provide('get')
    .description('Reads the stock of tea.')
    .readonly()
    .callback(() => 1);
  const shop = createApi({
    name: 'Shop',
    topics: {
      Stock: topic({ methods: [get, named('wipe')] }),
      Admin: topic({ methods: [named('drop')] }),
    },
  });

  test.each([
    [{ only: ['stock.get'] }],
    [{ readonly: true }],
    [{ only: ['stock'], readonly: true }],
  ])('what %j leaves out has no name', async (offer) => {
    const plain = await open(shop, offer);
    expect(Object.keys(plain.tools)).toEqual(['stock_get']);
    const { call, client } = await open(shop, { ...offer, search: true });
    for (const method of ['stock_wipe', 'stock.wipe', 'Stock.wipe', 'admin.drop', '__proto__']) {
      await expect(plain.call(method)).rejects.toThrow('There is no tool');
      await expect(call(method)).rejects.toThrow('There is no tool');
      expect(textOf(await call('call', { method }))).toMatch(/^NotFound/);
      expect(textOf(await call('describe', { name: method }))).toMatch(/^NotFound/);
    }
    const { resources } = await client.listResources();
    const shown = [
      resources,
      await client.readResource(resources[0]),
      await call('search', { query: '' }),
    ];
    expect(JSON.stringify(shown)).not.toMatch(/wipe|drop|admin/i);
  });

  test('search, describe and call', async () => {
    const { tools, call } = await open(shop, { search: true });
    const ask = async (...given) => textOf(await call(...given));
    expect(Object.keys(tools)).toEqual(['search', 'describe', 'call']);
    expect(await ask('search', { query: 'how much TEA in stock' })).toBe(
      'stock.get: Reads the stock of tea.\nstock.wipe',
    );
    expect(await ask('search', { query: 'coffee' })).toContain('- admin');
    expect(await ask('describe')).toBe('The topics of Shop:\n- stock\n- admin');
    expect(await ask('describe', { name: 'stock.get' })).toMatch(/stock of tea.*JSON Schema/s);
    expect(await ask('call', { method: 'stock.get' })).toBe('1');
    expect(await ask('call', { method: 'stock.get', arguments: {} })).toBe(
      'BadRequest: call takes method and params, and not arguments.',
    );
    expect(await ask('call', { method: 'stock_get' })).toContain('Did you mean stock.get?');
    expect(await ask('describe', { name: 'stock.gt' })).toContain('Did you mean');
    expect(await ask('call', {})).toBe('BadRequest: method must be given as a string.');
  });

  test('path() and unsafeCode() are refused where they are on offer', () => {
    const taking = (name, spec) =>
      provide(name)
        .param('it', spec)
        .callback(() => 1);
    const api = apiOf(taking('read', path()), taking('run', unsafeCode()), get);
    expect(() => createMcpHandler(api, { only: ['t.read'] })).toThrow('allowFilesystem');
    expect(() => createMcpHandler(api, { allowFilesystem: true })).toThrow('unsafeCode()');
    createMcpHandler(api, { only: ['t.read', 't.get'], allowFilesystem: true });
  });

  test.each([
    [{ readOnly: true }, 'Did you mean readonly?'],
    [{ readonly: 'yes' }, 'readonly must be a boolean'],
    [{ only: 'stock' }, 'only must list'],
    [{ only: ['stok'] }, 'Topic stok does not exist'],
    [{ only: ['admin'], readonly: true }, 'nothing is left to offer'],
    [{ resultLimits: { items: 0 } }, 'the limit items must be a whole number'],
  ])('%j is refused', (options, message) => {
    expect(() => createMcpHandler(shop, options)).toThrow(message);
  });
});
