import { getRequestListener } from '@hono/node-server';
import { Hono } from 'hono';
import { MethodError, middleware, provide } from 'mcbain';
import { createHandler } from 'mcbain/http';
import { createMcpHandler } from 'mcbain/mcp';
import { describe, expect, test } from 'vitest';
import { apiOf } from '../../support/apis.js';
import { authorizationServer, oauthProvider } from '../../support/authorization-server.js';
import { CLIENTS, textOf } from '../../support/mcp.js';
import { ADAPTERS, listening, raw, served } from '../../support/servers.js';

const WELL_KNOWN = '/.well-known/oauth-protected-resource';
const { issuer, tokens } = await authorizationServer();
const signIn = { authorizationServers: [issuer], scopes: ['read'] };

const needs = (scope) =>
  middleware({}, async ({ headers }, next) => {
    await new Promise((resolve) => setTimeout(resolve, 5));
    const grant = tokens.get(headers.get('authorization')?.replace('Bearer ', ''));
    if (!grant) throw new MethodError('Unauthorized', { status: 401 });
    if (grant.scopes.includes(scope)) return next({ context: grant });
    throw new MethodError('InsufficientScope', { status: 403, data: { scopes: [scope] } });
  });
let gate = Promise.withResolvers();
const api = apiOf([
  provide('open').callback(() => 'open'),
  provide('audience')
    .use(needs('read'))
    .callback((_, { context }) => context.audience),
  provide('write')
    .use(needs('write'))
    .callback(async function* () {
      yield 1;
    }),
  provide('odd')
    .use(needs('a"\r\nb'))
    .callback(() => 1),
  provide('theirs').callback(() => {
    throw new MethodError('Forbidden', { status: 403, message: 'Not yours' });
  }),
  provide('late').callback(async (_, { progress }) => {
    progress({ done: 1 });
    await gate.promise;
    throw new MethodError('Unauthorized', { status: 401 });
  }),
  provide('slow').callback(async (_, { progress, signal }) => {
    signal.addEventListener('abort', () => gate.resolve('aborted'));
    progress({ done: 1 });
    return gate.promise;
  }),
]);

const PLACES = {
  serve: async () => `${await served(api, { mcp: { signIn } })}/mcp`,
  'a base path': async () =>
    `${new URL(await served(api, { basePath: '/v1', mcp: { signIn } })).origin}/v1/mcp`,
  Express: async () => `${await ADAPTERS.Express(api, { mcp: { signIn } })}/mcp`,
  Hono: async () => `${await ADAPTERS.Hono(api, { mcp: { signIn } })}/mcp`,
  async createMcpHandler() {
    const handler = createMcpHandler(api, { signIn });
    const app = new Hono().on('ALL', ['/agents', `${WELL_KNOWN}/agents`], (c) =>
      handler(c.req.raw),
    );
    return `${await listening(getRequestListener(app.fetch, { overrideGlobalObjects: false }))}/agents`;
  },
};

describe.each(Object.entries(CLIENTS))('%s', (_, connect) => {
  test.each(Object.keys(PLACES))('signs in, and then asks for more, on %s', async (place) => {
    const url = await PLACES[place]();
    const authProvider = oauthProvider();
    const { call, transport } = await connect({ url, authProvider });
    async function callAfterSignIn(name) {
      await expect(call(name, {})).rejects.toThrow(/Unauthorized/);
      await transport.finishAuth(authProvider.saved.code);
      return textOf(await call(name, {}));
    }
    expect(textOf(await call('t_open', {}))).toBe('open');
    expect(await callAfterSignIn('t_audience')).toBe(url);
    expect(await callAfterSignIn('t_write')).toBe('{"items":[1]}');
    expect(authProvider.saved.tokens.scope).toBe('read write');
    expect(textOf(await call('t_theirs', {}))).toBe('Forbidden: Not yours');
  });

  test('gets a refusal as a result once the reply has begun', async () => {
    gate = Promise.withResolvers();
    const { call } = await connect({ url: await PLACES.serve() });
    const result = await call('t_late', {}, { onprogress: gate.resolve });
    expect([result.isError, textOf(result)]).toEqual([true, 'Unauthorized: Unauthorized']);
  });

  test('gets progress while a call runs, and can cancel it', async () => {
    gate = Promise.withResolvers();
    const { call } = await connect({ url: await PLACES.serve() });
    const stop = new AbortController();
    const options = { onprogress: () => stop.abort(), signal: stop.signal };
    await expect(call('t_slow', {}, options)).rejects.toThrow();
    expect(await gate.promise).toBe('aborted');
  });
});

const message = (name, given = {}) => ({
  jsonrpc: '2.0',
  id: 1,
  method: 'tools/call',
  params: { name, arguments: given },
});
async function post(url, body, headers = {}) {
  const accept = 'application/json, text/event-stream';
  const reply = await raw(url, { headers: { accept, ...headers }, body: JSON.stringify(body) });
  return [reply.status, reply.headers['www-authenticate']];
}
async function metadataAt(url, headers = {}) {
  return JSON.parse((await raw(url, { method: 'GET', headers })).text);
}

describe('a challenge', () => {
  tokens.set('reader', { scopes: ['read'] });
  test.each([
    ['t_write', undefined, 401, 'scope="read"'],
    ['t_write', 'Basic YTpi', 401, 'scope="read"'],
    ['t_write', 'Bearer expired', 401, 'error="invalid_token", scope="read"'],
    ['t_write', 'Bearer reader', 403, 'error="insufficient_scope", scope="read write"'],
    ['t_odd', 'Bearer reader', 403, 'error="insufficient_scope", scope="read"'],
  ])('of %s with %s', async (name, authorization, status, fields) => {
    const url = await served(api, { mcp: { signIn } });
    expect(await post(`${url}/mcp`, message(name), { authorization })).toEqual([
      status,
      `Bearer ${fields}, resource_metadata="${url}${WELL_KNOWN}/mcp"`,
    ]);
  });

  test('comes through the tool call of search', async () => {
    const url = `${await served(api, { mcp: { signIn, search: true } })}/mcp`;
    expect((await post(url, message('call', { method: 't.write' })))[0]).toBe(401);
  });

  test('is not sent for a batch, or without signIn', async () => {
    expect(await post(await PLACES.serve(), [message('t_write')])).toEqual([200, undefined]);
    const plain = await served(api, { mcp: true });
    expect(await post(`${plain}/mcp`, message('t_write'))).toEqual([200, undefined]);
    expect((await metadataAt(plain + WELL_KNOWN)).status).toBe(404);
  });

  test('answers whatever guardDocs refuses, and the metadata stays open', async () => {
    const url = await served(api, { mcp: { signIn }, guardDocs: () => false });
    expect(await post(`${url}/mcp`, { jsonrpc: '2.0', id: 1, method: 'tools/list' })).toEqual([
      401,
      `Bearer scope="read", resource_metadata="${url}${WELL_KNOWN}/mcp"`,
    ]);
    expect((await metadataAt(url + WELL_KNOWN)).resource).toBe(`${url}/mcp`);
  });

  test('does not hide a fault of guardDocs, which is reported once', async () => {
    const faults = [];
    const guardDocs = () => Promise.reject(new Error('down'));
    const url = await served(api, { mcp: { signIn }, guardDocs, onError: (e) => faults.push(e) });
    expect(await post(`${url}/mcp`, message('t_open'))).toEqual([500, undefined]);
    expect(faults).toEqual([new Error('down')]);
  });
});

describe('the metadata', () => {
  test.each([WELL_KNOWN, `${WELL_KNOWN}/v1/mcp`, `/v1${WELL_KNOWN}`, `/v1${WELL_KNOWN}/mcp`])(
    'is at %s',
    async (path) => {
      const resource = await PLACES['a base path']();
      expect(await metadataAt(new URL(path, resource))).toEqual({
        resource,
        resource_name: 'Test',
        authorization_servers: [issuer],
        scopes_supported: ['read'],
        bearer_methods_supported: ['header'],
      });
    },
  );

  test('names the address that a proxy was asked for, unless that is no host', async () => {
    const url = await served(api, { mcp: { signIn } });
    const behind = { 'x-forwarded-proto': 'https', 'x-forwarded-host': 'api.example, inner' };
    expect((await metadataAt(url + WELL_KNOWN, behind)).resource).toBe('https://api.example/mcp');
    for (const host of ['a"b', 'a/b', 'a:99999'])
      expect((await metadataAt(url + WELL_KNOWN, { 'x-forwarded-host': host })).resource).toBe(
        `${url}/mcp`,
      );
  });

  test.each([
    ['https://api.example/shop/mcp', `/shop${WELL_KNOWN}/mcp`, `${WELL_KNOWN}/shop/mcp`],
    ['https://api.example/agents', `${WELL_KNOWN}/agents`, `${WELL_KNOWN}/agents`],
    ['https://api.example', WELL_KNOWN, WELL_KNOWN],
  ])('names the resource %s, whatever a request says', async (resource, named, path) => {
    const url = await served(api, { mcp: { signIn: { ...signIn, resource } } });
    const forged = { 'x-forwarded-host': 'other.example' };
    expect((await metadataAt(url + path, forged)).resource).toBe(resource);
    const [, challenge] = await post(`${url}/mcp`, message('t_write'), forged);
    expect(challenge).toContain(`resource_metadata="https://api.example${named}"`);
  });
});

test.each([
  [true, /signIn/],
  [{}, /authorizationServers must/],
  [{ authorizationServers: issuer }, /authorizationServers must/],
  [{ authorizationServers: ['auth.example'] }, /authorizationServers must/],
  [{ ...signIn, scopes: ['read write'] }, /scopes must/],
  [{ ...signIn, scope: [] }, /scopes/],
  [{ ...signIn, resource: '/mcp' }, /resource must/],
])('signIn: %j is refused', (given, error) => {
  expect(() => createHandler(api, { mcp: { signIn: given } })).toThrow(error);
  expect(() => createMcpHandler(api, { signIn: given })).toThrow(error);
});
