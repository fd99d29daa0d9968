import { MethodError, middleware, provide } from 'mcbain';
import { createMcpHandler } from 'mcbain/mcp';
import { describe, expect, test } from 'vitest';
import { apiOf } from '../../support/apis.js';
import { CLIENTS, textOf } from '../../support/mcp.js';
import { served } from '../../support/servers.js';

const trace = provide('m').callback((_, { headers }) => ({
  seen: ['traceparent', 'tracestate', 'baggage', 'x-me'].map((name) => headers.get(name)),
}));

test("a 401 of createMcpHandler names the API's schemes", async () => {
  const security = { token: { type: 'http', scheme: 'bearer' } };
  const api = apiOf(trace, { use: [middleware({ security }, (_, next) => next())] });
  const guardDocs = () => {
    throw new MethodError('Unauthorized', { status: 401 });
  };
  const request = new Request('http://localhost/mcp', { method: 'POST' });
  const { status, headers } = await createMcpHandler(api, { guardDocs })(request);
  expect([status, headers.get('www-authenticate')]).toEqual([401, 'Bearer']);
});

describe.each(Object.entries(CLIENTS))('the trace in the _meta of %s', (_, connect) => {
  test.each([
    [{ traceparent: 'inner', baggage: 'a=1' }, ['inner', null, 'a=1', 'ann']],
    [{ traceparent: 'a\nb' }, ['outer', 'v=1', null, 'ann']],
    [{}, ['outer', 'v=1', null, 'ann']],
  ])('%j', async (_meta, seen) => {
    const url = `${await served(apiOf(trace), { mcp: true })}/mcp`;
    const headers = { traceparent: 'outer', tracestate: 'v=1', 'x-me': 'ann' };
    const { client } = await connect({ url, headers });
    const result = await client.callTool({ name: 't_m', arguments: {}, _meta });
    expect(JSON.parse(textOf(result))).toEqual({ seen });
  });
});
