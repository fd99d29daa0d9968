import { beforeAll, expect, test } from 'vitest';
import { broker, gatewayProcess, workerOn } from '../../support/broker.js';
import { EVERY_BYTE, ODD_JSON, placedApi } from '../../support/placed-api.js';

let url = '';
beforeAll(async () => {
  const nats = await broker({ config: 'max_payload: 20000' });
  await workerOn(nats.url, placedApi);
  ({ url } = await gatewayProcess(`${nats.url}/Placed`));
});

const post = async (path, body?, headers = {}) =>
  (await fetch(url + path, { method: 'POST', body, headers })).json();

test('the gateway passes on headers, cookies and the query', async () => {
  const headers = { 'x-token': 'é t', cookie: 'sid=s' };
  expect(await post('/places/7?tags=x', undefined, headers)).toEqual({
    id: 7,
    token: 'é t',
    session: 's',
    tags: ['x'],
  });
});

test.each([
  ['text', ODD_JSON],
  ['bytes', EVERY_BYTE],
  ['file', EVERY_BYTE],
  ['file', Buffer.of()],
])('a %s body passes byte for byte', async (kind, body) => {
  expect(await post(`/${kind}`, body, { 'content-type': 'image/png' })).toEqual({
    hex: body.toString('hex'),
    type: kind === 'file' ? 'image/png' : undefined,
  });
});

test('what NATS cannot carry is refused', async () => {
  expect(await post('/bytes', Buffer.alloc(20_000))).toMatchObject({ status: 413 });
  expect(await post('/stream', 'abc')).toMatchObject({
    status: 501,
    detail: expect.stringContaining('cannot pass on a body as a stream'),
  });
});
