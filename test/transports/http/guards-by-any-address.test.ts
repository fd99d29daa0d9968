import { once } from 'node:events';
import { connect, createServer } from 'node:http2';
import { inspect } from 'node:util';
import { provide } from 'mcbain';
import { createHandler, createListener } from 'mcbain/http';
import { describe, expect, onTestFinished, test } from 'vitest';
import { apiOf } from '../../support/apis.js';

describe('a request that misses a route with a secret in its path', () => {
  async function observed(
    path: string,
    { secret = true, method = 'POST', host = 'api.test' } = {},
  ) {
    const events = [];
    const reset = provide('reset')
      .param('token', 'string', { secret })
      .route('POST /reset/{token}')
      .callback(() => 1);
    const api = apiOf(reset, { observers: [{ end: (event) => events.push(event) }] });
    const handler = createHandler(api, { basePath: '/api', hosts: ['api.test'] });
    const reply = await handler(new Request(`http://${host}${path}`, { method }));
    return { events, problem: await reply.json() };
  }

  test.each([
    ['/api/reset/hunter2/', {}],
    ['/api/rest/hunter2', {}],
    ['/api/reset/hunter2/again', {}],
    ['/api//reset/hunter2', {}],
    ['/api/reset/a.hunter2/é', {}],
    ['/api/hunter2', {}],
    ['/reset/hunter2', {}],
    ['/api/reset/hunter2', { method: 'GET' }],
    ['/api/reset/hunter2', { host: 'other.test' }],
  ])('%s %j is observed without it', async (path, options) => {
    const { events } = await observed(path, options);
    expect(events).toHaveLength(1);
    expect(inspect(events, { depth: 5 })).not.toContain('hunter2');
  });

  test('its caller still gets a suggestion', async () => {
    const { events, problem } = await observed('/api/t/rezet');
    expect([events[0].method, problem.suggestion]).toEqual(['t.***', 'reset']);
  });

  test('is observed whole in an API without such a route', async () => {
    const { events } = await observed('/api/rest/abc', { secret: false });
    expect(events[0].method).toBe('rest.abc');
  });
});

test.each([
  [{ ':authority': 'api.test' }, ['api.test'], 200],
  [{ ':authority': 'other.test' }, undefined, 403],
  [{ ':authority': 'other.test' }, ['api.test'], 403],
  [{ ':authority': 'other.test', host: 'api.test' }, ['api.test'], 403],
  [
    {
      ':authority': 'localhost',
      origin: 'http://other.test',
    },
    undefined,
    403,
  ],
  [
    {
      ':authority': 'localhost',
      origin: 'http://localhost',
    },
    undefined,
    200,
  ],
])('over HTTP/2, %j with hosts %j gets %i', async (headers, hosts, status) => {
  const api = apiOf(
    provide('m')
      .route('POST /m')
      .callback((_, call) => [...call.headers.keys()]),
  );
  const server = createServer(createListener(api, { hosts })).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const session = connect(`http://127.0.0.1:${server.address().port}`);
  onTestFinished(() => {
    session.destroy();
    server.close();
  });
  const request = session.request({ ':method': 'POST', ':path': '/m', ...headers }).end();
  expect((await once(request, 'response'))[0][':status']).toBe(status);
});
