import { provide } from 'mcbain';
import { createClient } from 'mcbain/client';
import * as v from 'valibot';
import { describe, expect, test, vi } from 'vitest';
import { apiOf } from '../../support/apis.js';
import { strictClient } from '../../support/mcp.js';
import { ADAPTERS, raw, served } from '../../support/servers.js';

const typed = provide('typed')
  .param('type', 'string')
  .param('value', 'any')
  .route('POST /typed')
  .callback(({ type, value }, { response }) => {
    response.headers.set('content-type', type);
    return value;
  });

describe.each(Object.entries(ADAPTERS))('a media type through %s', async (_, start) => {
  const url = await start(apiOf(typed));

  test.each([
    ['text/plain', 'a\n"b"', 'a\n"b"', 'text/plain'],
    ['text/csv', '', '', 'text/csv'],
    ['image/svg+xml', '<svg/>', '<svg/>', 'image/svg+xml'],
    ['text/html', 'thé', 'thé', 'text/html; charset=utf-8'],
    ['text/html; charset=latin1', 'thé', 'thé', 'text/html; charset=utf-8'],
    ['application/vnd.api+json', 'a', '"a"', 'application/vnd.api+json'],
    ['text/plain', ['a'], '["a"]', 'text/plain'],
  ])('%s with %j', async (type, value, text, sentType) => {
    for (const path of ['/typed', '/t/typed'])
      expect(await raw(url + path, { body: JSON.stringify({ type, value }) })).toMatchObject({
        text,
        headers: { 'content-type': sentType },
      });
    expect(await createClient(url).call('t.typed', { type, value })).toEqual(value);
  });
});

describe.each([304, 302])('middleware that answers %i without a result', async (status) => {
  const ended = vi.fn();
  const answer = ({ response, onEnd }) => {
    onEnd(ended);
    response.status = status;
    response.headers.set('location', '/new');
  };
  const method = (name) => provide(name).use(answer).route(`GET /${name}`);
  const methods = [
    method('plain')
      .returns('string')
      .callback(() => 'text'),
    method('transformed')
      .returns(v.pipe(v.string(), v.transform(Number)))
      .callback(() => '1'),
    method('stream').callback(async function* () {
      yield 1;
    }),
    method('optional')
      .returns(v.optional(v.string()))
      .callback(() => 'text'),
    provide('outer')
      .readonly()
      .callback((_, call) => call.call('t.plain')),
  ];
  const api = apiOf(methods);
  const url = await served(api, { jsonRpc: true, mcp: true });
  const callers = [
    ...[api, apiOf(methods, { checkReturns: false })],
    ...[createClient(url), createClient(url, { batch: true })],
  ];

  test.each(['plain', 'transformed', 'stream'])('gives that status to HTTP: %s', async (name) => {
    for (const path of [`/${name}`, `/t/${name}`]) {
      const reply = await raw(url + path, { method: 'GET' });
      expect(reply).toMatchObject({ status, text: '', headers: { location: '/new' } });
      expect(ended).toHaveBeenLastCalledWith({ error: undefined });
    }
  });

  test.each(['plain', 'transformed', 'stream'])('fails a typed caller: %s', async (name) => {
    for (const caller of callers)
      await expect(caller.call(`t.${name}`)).rejects.toMatchObject({
        status: 406,
        code: 'NoResult',
      });
  });

  test('gives a typed caller nothing, where the spec allows that', async () => {
    for (const caller of callers) expect(await caller.call('t.optional')).toBeUndefined();
  });

  test('fails a sibling, JSON-RPC and MCP', async () => {
    expect((await raw(`${url}/t/outer`)).status).toBe(406);
    const body = JSON.stringify({ jsonrpc: '2.0', id: 1, method: 't.plain' });
    expect(JSON.parse((await raw(`${url}/rpc.json`, { body })).text).error.data.code).toBe(
      'NoResult',
    );
    const { call } = await strictClient({ url: `${url}/mcp` });
    expect((await call('t_plain', {})).isError).toBe(true);
  });
});

test('middleware that forgets the result is still a fault', async () => {
  const forgetful = provide('m')
    .use(() => {})
    .returns('string')
    .callback(() => 'text');
  expect((await raw(`${await served(apiOf(forgetful), { onError() {} })}/t/m`)).status).toBe(500);
});
