// What a broker may do to a worker: lame duck mode, accounts, refusals, and odd messages.
import { once } from 'node:events';
import { connect } from 'node:net';
import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { connect as connectTo } from '@nats-io/transport-node';
import { createApi, provide, topic } from 'mcbain';
import { test, vi } from 'vitest';
import {
  broker,
  clientOn,
  gatewayProcess,
  plainConnection,
  workerOn,
} from '../../support/broker.js';

const until = (check) => vi.waitUntil(check, 30_000);

function testApi() {
  const events: string[] = [];
  const methods = [
    provide('wait')
      .param('ms', 'integer')
      .callback(({ ms }, { signal }) => {
        events.push('ran');
        signal.onabort = () => events.push('aborted');
        return sleep(ms, ms, { signal });
      }),
    provide('count').callback(async function* () {
      try {
        for (let item = 0; ; item++) yield await sleep(2, item);
      } finally {
        events.push('closed');
      }
    }),
    provide('fail').callback(async function* () {
      yield 1;
      throw new Error('inner detail');
    }),
    provide('bytes').callback(() => new Uint8Array(3_000_000).fill(7)),
    provide('headers').callback((_, { headers }) => Object.fromEntries(headers)),
  ];
  const setup = ({ onClose }) => onClose(() => void events.push('setup closed'));
  return { events, api: createApi({ name: 'T', topics: { T: topic({ methods }) }, setup }) };
}

test.concurrent.for(['worker', 'caller', 'worker and caller'])(
  'the %s can leave a broker in lame duck mode, with calls and a stream in flight',
  async (who, { expect }) => {
    const member = (routes) =>
      broker({
        config: `lame_duck_grace_period: 25s, lame_duck_duration: 30s
          cluster { name: test, listen: "127.0.0.1:-1", routes: [${routes}] }`,
      });
    const leaving = await member('');
    const [, seed] = await until(() => /route connections on (\S+)\n/.exec(leaving.output.stderr));
    const staying = await member(`"nats://${seed}"`);
    const urlOf = (role) => (who.includes(role) ? leaving : staying).url;
    const { api, events } = testApi();
    const onError = vi.fn();
    await workerOn(urlOf('worker'), api, { onError });
    const client = await clientOn(urlOf('caller'), 'T');
    await until(async () => (await client.safeCall('t.wait', { ms: 0 })).ok);
    events.length = 0;

    let [isOver, calls, items] = [false, 0, 0];
    const work = Promise.all([
      client.call('t.wait', { ms: 4000 }),
      ...Array.from({ length: 4 }, async () => {
        for (; !isOver; calls++) await client.call('t.wait', { ms: 50 });
      }),
      client.call('t.count').then(async (stream) => {
        for await (const item of stream) {
          expect(item).toBe(items++);
          if (isOver) break;
        }
      }),
    ]);
    await until(() => items > 0);
    leaving.child.kill('SIGUSR2');
    // A broker in this mode exits early once it has no clients.
    await Promise.race([work, leaving.done, sleep(3000)]);
    leaving.child.kill('SIGKILL');
    await sleep(500);
    isOver = true;
    await work;
    expect(events.filter((event) => event === 'ran')).toHaveLength(calls + 1);
    expect(onError).not.toHaveBeenCalled();
  },
);

test.concurrent('a worker stays on a broker in lame duck mode that has no peer', async ({
  expect,
}) => {
  const { url, child, output } = await broker();
  const worker = await workerOn(url, testApi().api);
  const client = await clientOn(url, 'T');
  child.kill('SIGUSR2');
  await until(() => output.stderr.includes('lame duck'));
  expect(await client.call('t.wait', { ms: 500 })).toBe(500);
  await worker.close();
});

async function acrossAccounts(responses) {
  const subjects = ['mcbain.T.>', 'mcbain-control.T.>'];
  const exported = subjects.map((one) => `{ service: "${one}", response_type: ${responses} }`);
  const imported = subjects.map((one) => `{ service: { account: A, subject: "${one}" } }`);
  const { url } = await broker({
    config: `accounts {
      A { users: [{ user: a, password: p }], exports: [${exported}] }
      B { users: [{ user: b, password: p }], imports: [${imported}] }
    }`,
  });
  const { api, events } = testApi();
  await workerOn(url, api, { user: 'a', pass: 'p', onError() {} });
  return { url, events, client: await clientOn(url, 'T', { user: 'b', pass: 'p' }) };
}

test.concurrent('a long call crosses accounts, though it may have only one reply', async ({
  expect,
}) => {
  const { client } = await acrossAccounts('singleton');
  expect(await client.call('t.wait', { ms: 12_000 })).toBe(12_000);
});

test.concurrent('streams, bytes, errors and aborts cross accounts', async ({ expect }) => {
  const { client, events } = await acrossAccounts('stream');
  const items = Readable.from(await client.call('t.count'));
  expect(await items.take(40).toArray()).toEqual([...Array(40).keys()]);
  expect(Buffer.alloc(3_000_000, 7).equals(await client.call('t.bytes'))).toBe(true);
  const failing = Readable.from(await client.call('t.fail'));
  await expect(failing.toArray()).rejects.toMatchObject({ status: 500 });
  expect((await client.safeCall('t.wiat')).error.status).toBe(404);
  const signal = AbortSignal.timeout(300);
  await expect(client.call('t.wait', { ms: 60_000 }, { signal })).rejects.toThrow('aborted');
  await expect.poll(() => events).toEqual(['closed', 'ran', 'aborted']);
});

test.concurrent('a stream is closed when its caller in another account dies', async ({
  expect,
}) => {
  const { url, events } = await acrossAccounts('stream');
  const connection = await connectTo({ servers: url, user: 'b', pass: 'p' });
  await (await clientOn(undefined, 'T', { connection })).call('t.count');
  await connection.close();
  await expect.poll(() => events).toEqual(['closed']);
});

const allowing = (subjects) =>
  `authorization { users: [{ user: w, password: p, permissions: { subscribe: ${JSON.stringify(subjects)} } }] }`;

test.concurrent.for([
  allowing(['mcbain-control.T.>', '$SRV.>']),
  allowing(['mcbain.T.>', '$SRV.>']),
  `max_subscriptions: 2\n${allowing(['>'])}`,
])('a worker does not start if it may not subscribe: %s', async (config, { expect }) => {
  const { api, events } = testApi();
  const { url } = await broker({ config });
  const starting = workerOn(url, api, { user: 'w', pass: 'p', onError() {} });
  await expect(starting).rejects.toThrow('The broker has refused a subscription');
  expect(events).toEqual(['setup closed']);
});

test.concurrent('a worker starts though it may not answer monitoring tools', async ({ expect }) => {
  const { url } = await broker({ config: allowing(['mcbain.T.>', 'mcbain-control.T.>']) });
  const onError = vi.fn();
  await workerOn(url, testApi().api, { user: 'w', pass: 'p', onError });
  expect(onError.mock.calls[0][0].message).toContain('$SRV');
});

test.concurrent('a worker survives any subject and header', async ({ expect }) => {
  const { url, port, output } = await broker();
  const onError = vi.fn();
  await workerOn(url, testApi().api, { onError });
  const replies = (await plainConnection(url)).subscribe('reply')[Symbol.asyncIterator]();
  const socket = connect(port, '127.0.0.1').resume();
  socket.write('CONNECT {"headers":true,"verbose":false}\r\n');
  const send = (subjects, lines, body = '{}') => {
    const block = `NATS/1.0\r\n${lines.join('\r\n')}\r\n\r\n`;
    const sizes = `${block.length} ${block.length + body.length}`;
    socket.write(`HPUB ${subjects} ${sizes}\r\n${block}${body}\r\n`, 'latin1');
  };
  const seen = async (lines) => {
    send('mcbain.T.t.headers reply', lines);
    return (await replies.next()).value.json();
  };
  const bytes = (text) => Buffer.from(text).toString('latin1');

  for (const token of ['a'.repeat(2100), 'a'.repeat(4050), '\xff'.repeat(2000), '*', '>', '']) {
    send(`mcbain.T.t.wait ${token}.mcbain.1`, ['a: 1'], '{"ms":1500}');
    send(`mcbain.T.t.wait ${token}.mcbain.2`, ['a: 1']);
    send(`mcbain.T.t.${token} other`, [`mcbain-reply: ${token}.mcbain.1`]);
  }
  await sleep(2500);
  expect(
    await seen([`a: ${bytes('Łukasz')}`, `b: ${bytes('café')}`, 'c: 1\x002\n3', 'd: \xff']),
  ).toEqual({ a: bytes('Łukasz'), b: 'café', c: '1%002%0A3', d: '\xff' });
  expect(await seen(['a b: 1', '(c): 1', '\xe9: 1', ': 1', 'no colon', 'e: 1'])).toEqual({
    e: '1',
  });
  const many = Array.from({ length: 70_000 }, (_, at) => `h${at.toString(36)}:`);
  expect(Object.keys(await seen(many))).toHaveLength(many.length);
  socket.destroy();
  expect(output.stderr).not.toMatch(/maximum control line/i);
  expect(onError).not.toHaveBeenCalled();
});

test.concurrent('the gateway keeps hop-by-hop headers from the worker', async ({ expect }) => {
  const { url } = await broker();
  await workerOn(url, testApi().api);
  const gateway = await gatewayProcess(`${url}/T`);
  const socket = connect(Number(new URL(gateway.url).port), '127.0.0.1');
  socket.write(
    'POST /t/headers HTTP/1.1\r\nhost: localhost\r\nconnection: keep-alive, X-Hop\r\nx-hop: 1\r\nx-end: 1\r\nproxy-authorization: a\r\n\r\n',
  );
  const body = String(await once(socket, 'data')).split('\r\n\r\n')[1];
  socket.destroy();
  expect(Object.keys(JSON.parse(body))).toEqual(['host', 'x-end']);
});
