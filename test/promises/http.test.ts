import { createHandler } from 'mcbain/http';
import { expect, test } from 'vitest';
import api from './api.js';

const ORIGIN = 'https://app.example';
const JSON_TYPE = /^application\/json/;
const PROBLEM_TYPE = /^application\/problem\+json/;

const handler = createHandler(api, { cors: [ORIGIN], onError() {} });

async function send(line, body, headers = {}) {
  const [method, path] = line.split(' ');
  const response = await handler(
    new Request(`http://localhost${path}`, {
      method,
      headers: { ...(body && { 'content-type': 'application/json' }), ...headers },
      body: body && JSON.stringify(body),
    }),
  );
  const text = await response.text();
  return { status: response.status, headers: Object.fromEntries(response.headers), text };
}

test.each([
  ['POST /t/add', { one: 1, two: 4 }, JSON_TYPE, /^5$/],
  ['GET /t/add?one=1&two=4', undefined, JSON_TYPE, /^5$/],
  ['GET /', undefined, /^text\/html/, /Kept/],
  ['GET /manifest.json', undefined, JSON_TYPE, /"manifestVersion":1\b/],
  ['GET /openapi.json', undefined, JSON_TYPE, /"openapi":"3\.1/],
  ['POST /complete.json', { method: 't.paint', keys: ['colour'], word: 'r' }, JSON_TYPE, /"red"/],
])('%s answers 200, as does HEAD for a GET', async (line, body, type, text) => {
  const head = { status: 200, headers: { 'content-type': expect.stringMatching(type) } };
  expect(await send(line, body)).toMatchObject({ ...head, text: expect.stringMatching(text) });
  expect(await send(line.replace('GET', 'HEAD'), body)).toMatchObject(head);
});

test('no result is 204', async () => {
  expect(await send('POST /t/paint', { colour: 'red' })).toMatchObject({ status: 204, text: '' });
});

test.each([
  ['GET /t/dry', 'POST'],
  ['PUT /t/add', 'GET, HEAD, POST'],
  ['POST /manifest.json', 'GET, HEAD'],
  ['GET /complete.json', 'POST'],
])('%s is 405, and allows %s', async (line, allow) => {
  const { status, headers } = await send(line);
  expect(status).toBe(405);
  expect(headers.allow.split(', ')).toEqual(expect.arrayContaining(allow.split(', ')));
});

test.each([
  [
    '/t/add',
    {
      status: 400,
      title: 'Bad Request',
      name: 'BadRequest',
      code: 'BadRequest',
      detail: 'Parameters failed validation',
      rejects: { one: ['required(1)'] },
      issues: ['one', 'two'].map((key) => ({
        path: [key],
        rule: 'required(1)',
        message: 'is required',
      })),
    },
  ],
  ['/t/ad', { status: 404, code: 'NotFound', suggestion: 'add' }],
  ['/t/full', { status: 409, name: 'MethodError', code: 'Full', detail: 'No room.', data: 7 }],
  ['/t/crash', { status: 500, code: 'InternalError' }],
])('POST %s answers with a problem', async (path, problem) => {
  const { status, headers, text } = await send(`POST ${path}`, {});
  expect(status).toBe(problem.status);
  expect(headers['content-type']).toMatch(PROBLEM_TYPE);
  expect(JSON.parse(text)).toMatchObject(problem);
});

test('mcbain-dry-run and mcbain-exit-code', async () => {
  expect((await send('POST /t/dry', {})).text).toBe('false');
  expect((await send('POST /t/dry', {}, { 'mcbain-dry-run': 'true' })).text).toBe('true');
  expect((await send('POST /t/exit', {})).headers['mcbain-exit-code']).toBe('3');
});

test.each([
  [{}, {}, []],
  [{}, { 'mcbain-mark-end': 'true' }, [{ $end: true }]],
  [{ fail: true }, {}, [{ $error: { status: 410, code: 'Torn' } }]],
])('a stream of %j with the headers %j is JSON Lines', async (params, given, last) => {
  const { headers, text } = await send('POST /t/count', params, given);
  const lines = text.trimEnd().split('\n');
  expect(headers['content-type']).toMatch(/^application\/jsonl/);
  expect(headers['x-accel-buffering']).toBe('no');
  expect(lines.map((line) => JSON.parse(line))).toMatchObject([
    1,
    { $item: { $error: 'only data' } },
    ...last,
  ]);
});

test('a CORS preflight', async () => {
  const asked = {
    origin: ORIGIN,
    'access-control-request-method': 'POST',
    'access-control-request-headers': 'authorization',
  };
  expect(await send('OPTIONS /t/add', undefined, asked)).toMatchObject({
    status: 204,
    headers: {
      'access-control-allow-origin': ORIGIN,
      'access-control-allow-methods': expect.stringMatching(/GET.*POST/),
      'access-control-allow-headers': 'authorization',
      vary: expect.stringMatching(/origin/i),
    },
  });
});

test('the addresses that 0.2.0 added', async () => {
  const served = createHandler(api, { jsonRpc: true, mcp: true });
  const rpc = (path, method, params) =>
    served(
      new Request(`http://localhost${path}`, {
        method: 'POST',
        headers: {
          'content-type': 'application/json',
          accept: 'application/json, text/event-stream',
        },
        body: JSON.stringify({ jsonrpc: '2.0', id: 1, method, params }),
      }),
    );
  expect(JSON.parse((await send('GET /health.json')).text)).toEqual({ status: 'ok' });
  const sum = await rpc('/rpc.json', 't.add', { one: 1, two: 4 });
  expect(await sum.json()).toEqual({ jsonrpc: '2.0', id: 1, result: 5 });
  expect(await (await rpc('/mcp', 'tools/list', {})).text()).toContain('"t_add"');
});
