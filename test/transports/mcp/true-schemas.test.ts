// An official client checks each result against the tool's output schema.
import { provide } from 'mcbain';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { apiOf, echo } from '../../support/apis.js';
import { strictClient } from '../../support/mcp.js';
import { served } from '../../support/servers.js';

const connect = async (method) =>
  strictClient({ url: `${await served(apiOf(method), { mcp: true })}/mcp` });

test('every array has items', async () => {
  const { tools } = await connect(echo({ rows: 'array', deep: { keys: { list: 'array' } } }));
  const { rows, deep } = tools.t_m.inputSchema.properties;
  expect([rows.items, deep.properties.list.items]).toEqual([{}, {}]);
});

const closed = v.intersect([v.record(v.string(), v.number()), v.object({ a: v.number() })]);

test.each([
  ['a key', z.object({ a: z.string().or(z.undefined()) }), { a: undefined }, {}],
  ['an unknown key', z.object({ a: z.unknown() }), { a: undefined }, {}],
  ['an element', z.array(z.string().optional()), [undefined], { result: [null] }],
  ['the whole', v.undefinedable(v.object({})), undefined, { result: null }],
  ['an intersection', closed, { a: 1 }, { a: 1 }],
])('a result fits where JSON changes %s', async (_, spec, value, structured) => {
  const method = provide('m').returns(spec);
  const { call } = await connect(method.callback(() => value));
  expect((await call('t_m', {})).structuredContent).toEqual(structured);
});
