import { once } from 'node:events';
import { request } from 'node:http';
import { connect, createServer } from 'node:http2';
import { gzipSync } from 'node:zlib';
import express from 'express';
import fastify from 'fastify';
import { provide } from 'mcbain';
import { createListener } from 'mcbain/http';
import * as v from 'valibot';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { BodyCollector } from '../../../src/transports/http/request/body-collector.js';
import { apiOf } from '../../support/apis.js';
import { listening, raw, served } from '../../support/servers.js';

const params = { id: v.optional(v.string()), file: v.optional(v.file()) };
const api = apiOf([
  provide('m')
    .params(params)
    .route('POST /rows')
    .callback(({ id = 'all' }) => id),
  provide('purge')
    .param('id', params.id)
    .route('DELETE /rows')
    .callback(({ id = 'all' }) => id),
]);
const ID = '{"id":"7"}';
const FORM = 'application/x-www-form-urlencoded';

test('chunks of one byte are kept as few blocks', () => {
  const sizes = [];
  const collector = new BodyCollector({ body: 3000 }, (block) => sizes.push(block.length));
  for (let count = 0; count < 3000; count++) collector.add(new Uint8Array(1));
  collector.end();
  expect(sizes).toEqual([1024, 1024, 952]);
});

describe('Expect: 100-continue', () => {
  async function ask(path, headers, body = ID) {
    const sent = request((await served(api)) + path, {
      method: 'POST',
      agent: false,
      headers: { expect: '100-continue', 'content-type': 'application/json', ...headers },
    });
    const statuses = [];
    sent.on('continue', () => statuses.push(100) && sent.end(body));
    const [{ statusCode }] = await once(sent, 'response');
    sent.on('error', () => {}).destroy();
    return [...statuses, statusCode];
  }

  test('invites a body that may be taken', async () => {
    expect(await ask('/rows', {})).toEqual([100, 200]);
    const headers = { 'content-type': 'multipart/form-data; boundary=b' };
    expect(await ask('/rows', headers, '--b--')).toEqual([100, 200]);
  });

  test.each([
    [413, '/rows', { 'content-length': 2e6 }],
    [413, '/rows', { 'content-length': 9e8, 'content-type': 'multipart/form-data; boundary=b' }],
    [404, '/t/none', {}],
    [403, '/rows', { host: 'other.test' }],
    [403, '/rows', { 'content-type': FORM, origin: 'http://other.test' }],
    [415, '/rows', { 'content-type': 'text/xml', 'content-length': 10 }],
    [415, '/rows', { 'content-type': 'text/xml' }],
    [415, '/rows', { 'content-encoding': 'gzip' }],
  ])('is answered with %i for %s %j', async (status, path, headers) => {
    expect(await ask(path, headers)).toEqual([status]);
  });
});

describe('a host', () => {
  test.each([
    ['has read', (request, next) => request.resume().on('end', next)],
    ['has begun', (request, next) => request.once('readable', () => next(request.read(2)))],
  ])('that %s the body causes a fault', async (_, before) => {
    const onError = vi.fn();
    const listener = createListener(api, { onError });
    const url = await listening((request, response) =>
      before(request, () => listener(request, response)),
    );
    expect((await raw(`${url}/rows`, { body: ID })).status).toBe(500);
    expect(onError.mock.calls[0][0].message).toContain('The body was read before the listener');
  });

  test('may drain a request that has no body', async () => {
    const listener = createListener(api);
    const url = await listening((request, response) =>
      request.resume().on('end', () => listener(request, response)),
    );
    expect((await raw(`${url}/rows`)).text).toBe('"all"');
  });

  test('may pause the request', async () => {
    const listener = createListener(api);
    const url = await listening((request, response) => listener(request.pause(), response));
    expect((await raw(`${url}/rows`, { body: ID })).text).toBe('"7"');
  });

  test('such as Fastify can hand over what it has parsed', async () => {
    const listener = createListener(api);
    const app = fastify().all('/*', (request, reply) => {
      reply.hijack();
      request.raw.body = request.body;
      listener(request.raw, reply.raw);
    });
    onTestFinished(() => app.close());
    const url = await app.listen({ port: 0, host: '127.0.0.1' });
    expect((await raw(`${url}/rows`, { body: ID })).text).toBe('"7"');
  });

  test('such as Express applies its own size limit and encodings, but not its nesting', async () => {
    const listener = createListener(api, { limits: { body: 5 } });
    const url = `${await listening(express().use(express.json()).use(listener))}/rows`;
    expect((await raw(url, { body: ID })).text).toBe('"7"');
    const headers = { 'content-encoding': 'gzip' };
    expect((await raw(url, { headers, body: gzipSync(ID) })).text).toBe('"7"');
    expect((await raw(url, { body: '['.repeat(30_000) + ']'.repeat(30_000) })).status).toBe(400);
  });
});

describe('over HTTP/2', () => {
  async function open(headers, options) {
    const listener = createListener(api, { limits: { body: 100 } });
    const server = createServer().listen(0, '127.0.0.1');
    await once(server, 'listening');
    const session = connect(`http://127.0.0.1:${server.address().port}`);
    onTestFinished(() => {
      session.destroy();
      server.close();
    });
    const stream = session.request({ ':path': '/rows', ...headers }, options);
    const [request, response] = await once(server, 'request');
    return { stream, response, handled: listener(request, response) };
  }

  test.each([
    ['POST', ID, 200],
    ['POST', ID.padEnd(101), 413],
    ['DELETE', ID, 400],
    ['DELETE', undefined, 200],
  ])('a %s of %j with no length gets %i', async (verb, body, status) => {
    const headers = { ':method': verb, 'content-type': 'application/json' };
    const { stream } = await open(headers, { endStream: !body });
    if (body) stream.end(body);
    expect((await once(stream, 'response'))[0][':status']).toBe(status);
  });

  test('a body that is cut off is not taken for whole', async () => {
    const { stream, response, handled } = await open({ ':method': 'POST', 'content-type': FORM });
    const writeHead = vi.spyOn(response, 'writeHead');
    stream.on('error', () => {}).write('id=7', () => stream.destroy(new Error('gone')));
    await handled;
    expect(writeHead.mock.calls.map(([status]) => status)).toEqual([400]);
  });
});
