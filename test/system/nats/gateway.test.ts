import { Readable } from 'node:stream';
import { createClient } from 'mcbain/client';
import { beforeAll, expect, test } from 'vitest';
import { broker, gatewayProcess, PROGRAMS, workerProcess } from '../../support/broker.js';
import { raw } from '../../support/servers.js';

const traced = { env: { NODE_OPTIONS: `--import ${PROGRAMS}/sdk.js` } };
let nats: unknown;
let worker: unknown;
let gateway: unknown;
let url = '';
beforeAll(async () => {
  nats = await broker({ config: 'max_payload: 20000' });
  worker = await workerProcess(nats.url, [], traced);
  gateway = await gatewayProcess(worker.url, ['--json-rpc'], traced);
  url = gateway.url;
});

test('routes keep their statuses, headers and cookies', async () => {
  expect(await (await fetch(`${url}/sums/1?b=2`)).json()).toBe(3);
  const body = new URLSearchParams({ name: 'ann' });
  const login = await fetch(`${url}/sessions`, { method: 'POST', body, headers: { origin: url } });
  expect([login.status, await login.json(), login.headers.getSetCookie()]).toEqual([
    201,
    { name: 'ann' },
    ['name=ann; Expires=Wed, 01 Jan 2031 00:00:00 GMT', 'theme=dark'],
  ]);
  const moved = await fetch(`${url}/old`, { redirect: 'manual' });
  expect([moved.status, moved.headers.get('location')]).toEqual([303, '/new']);
});

test("a worker's middleware answers 304 without a result, but not to a typed caller", async () => {
  expect((await fetch(`${url}/cached`)).status).toBe(304);
  await expect(createClient(url).call('t.cached')).rejects.toMatchObject({ code: 'NoResult' });
});

test("errors are the worker's, and a fault stays hidden", async () => {
  const bad = await fetch(`${url}/sums/1`);
  expect([bad.status, (await bad.json()).rejects]).toEqual([400, { b: ['required(1)'] }]);
  const gone = await raw(`${url}/t/gone`);
  expect([gone.status, gone.headers['x-reason'], JSON.parse(gone.text).data]).toEqual([
    410,
    'sold',
    { at: '1970-01-01T00:00:00.000Z' },
  ]);
  expect(Object.keys(gone.headers).join()).not.toContain('nats');
  const crash = await raw(`${url}/t/crash`);
  expect([crash.status, crash.text.includes('inner detail')]).toEqual([500, false]);
  await expect.poll(() => worker.output.stderr).toContain('t.crash: Error: inner detail');
});

test('a file goes up in a form, and comes down past max_payload', async () => {
  const upload = (text) => {
    const body = new FormData();
    body.set('file', new File([text], 'thé.txt', { type: 'text/plain' }));
    body.set('copies', '50');
    return fetch(`${url}/files`, { method: 'POST', body, headers: { origin: url } });
  };
  const response = await upload('tea'.repeat(1000));
  expect(Object.fromEntries(response.headers)).toMatchObject({
    'content-type': expect.stringContaining('text/plain'),
    'content-length': '150000',
    'content-disposition': expect.stringContaining('th%C3%A9.txt'),
  });
  expect(await response.text()).toBe('tea'.repeat(50_000));
  const refused = await upload('x'.repeat(30_000));
  expect([refused.status, (await refused.json()).detail]).toEqual([
    413,
    expect.stringContaining('max_payload'),
  ]);
});

test('a stream is server-sent events, and ends with its reader', async () => {
  const headers = { accept: 'text/event-stream' };
  expect(await (await fetch(`${url}/counts/2`, { headers })).text()).toMatch(
    /data: 0\n\ndata: 1\n\n/,
  );
  await (await fetch(`${url}/counts/1000000000`, { headers })).body.cancel();
  await expect.poll(() => worker.lines('closed')).toContain('1000000000');
});

test.each([{}, { batch: true }])('a native client with %j gets native values', async (options) => {
  const client = createClient(url, { native: true, ...options });
  const at = new Date(5);
  const [date, gone] = await Promise.all([
    client.call('t.date', { at }),
    client.safeCall('t.gone'),
  ]);
  expect([date, gone.error.data]).toEqual([{ at, big: 1n }, { at: new Date(0) }]);
});

test('the typed client reads a stream', async () => {
  const items = await createClient(url).call('t.count', { to: 50 });
  expect(await Readable.from(items).toArray()).toEqual([...Array(50).keys()]);
});

test("an abort reaches the worker's signal", async () => {
  const controller = new AbortController();
  const calling = createClient(url).call('work.wait', { id: 'a', ms: 60_000 }, controller);
  await expect.poll(() => worker.lines('ran')).toContain('a');
  controller.abort('enough');
  await expect(calling).rejects.toBe('enough');
  await expect.poll(() => worker.lines('aborted')).toContain('a');
});

test("a caller's headers are passed on, but not those of the transport", async () => {
  const headers = {
    authorization: 'Bearer é',
    'mcbain-complete': 'true',
    'mcbain-upload': 'true',
    'Mcbain-Timeout': 'soon',
    'Nats-Msg-Id': '1',
  };
  const seen = JSON.parse((await raw(`${url}/t/headers`, { headers })).text);
  expect(seen.authorization).toMatch(/^Bearer [^ -~]+$/);
  expect(Object.keys(seen).join()).not.toMatch(/mcbain|nats|connection/);
});

test('one trace runs from a client through the gateway to a worker', async () => {
  const [traceId, client] = ['ab'.repeat(16), 'cd'.repeat(8)];
  const headers = { traceparent: `00-${traceId}-${client}-01` };
  await createClient(url, { headers }).call('t.twice', { a: 1 });
  const spansOf = ({ output }) =>
    output.stderr
      .split('\n')
      .filter((line) => line.includes(traceId))
      .map((line) => JSON.parse(line));
  await expect.poll(() => [gateway, worker].flatMap(spansOf)).toHaveLength(3);
  const [outer, sibling, inner] = [gateway, worker].flatMap(spansOf);
  expect([outer, inner, sibling]).toMatchObject([
    { name: 't.twice', transport: 'http', parent: client },
    { name: 't.twice', transport: 'nats', parent: outer.spanId },
    { name: 't.add', transport: 'sibling', parent: inner.spanId },
  ]);
});

test('no answer is a 502, or a 503 if there is no worker, and names no inner address', async () => {
  const calling = raw(`${url}/work/wait`, { body: '{"id":"b","ms":60000}' });
  await expect.poll(() => worker.lines('ran')).toContain('b');
  worker.child.kill('SIGKILL');
  const answers = [await calling, await raw(`${url}/t/headers`)];
  nats.child.kill('SIGKILL');
  await nats.done;
  answers.push(await raw(`${url}/t/headers`));
  expect(answers.map(({ status }) => status)).toEqual([502, 503, 502]);
  for (const { text } of answers)
    expect(JSON.parse(text)).toMatchObject({
      code: 'TransportError',
      detail: 'No answer came from the API behind this server',
    });
  gateway.child.kill();
  expect((await gateway.done).code).toBe(0);
});
