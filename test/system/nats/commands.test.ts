import { createApi, provide, topic } from 'mcbain';
import { beforeAll, describe, expect, test } from 'vitest';
import { broker, PROGRAMS, workerOn, workerProcess } from '../../support/broker.js';
import { strictClient, textOf } from '../../support/mcp.js';
import { BIN, folderWith, mcbain, node, run } from '../../support/projects.js';

const SHOP = `${PROGRAMS}/shop.js`;
let address = '';
let servers = '';
let url = '';
let worker: unknown;
beforeAll(async () => {
  const config = 'max_payload: 2000, authorization { user: app, password: "hun/t,er2" }';
  address = `127.0.0.1:${(await broker({ config })).port}`;
  servers = `nats://app:hun%2Ft,er2@${address}`;
  url = `${servers}/Shop`;
  worker = await workerProcess(servers, ['--log']);
});

describe.concurrent('a command takes the URL of workers', () => {
  test('work prints it, and logs each call', async () => {
    expect(worker.url).toBe(`nats://${address}/Shop`);
    expect(await mcbain(['call', url, 't.twice', '--a', '2'])).toEqual({
      code: 0,
      stdout: '4\n',
      stderr: '',
    });
    await expect.poll(() => worker.output.stdout).toContain('"method":"t.twice","status":200');
  });

  test('describe and diff get a manifest that is past max_payload', async () => {
    const local = await mcbain(['describe', SHOP, '--format', 'json']);
    expect(JSON.stringify(JSON.parse(local.stdout)).length).toBeGreaterThan(2000);
    expect(await mcbain(['describe', url, '--format', 'json'])).toEqual(local);
    expect(await mcbain(['diff', SHOP, url])).toMatchObject({ code: 0, stderr: '' });
  });

  test('test runs the examples', async () => {
    expect(await mcbain(['test', url])).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('1 passed'),
    });
  });

  test.each([
    [['t.pour', '--tea', 'green']],
    [['t.count', '--to', '40']],
    [['t.add', '--a', 'x']],
    [['t.gone']],
    [['t.ad']],
    [['t.headers', '--header', 'X-User: ann']],
    [['t.echo', '--file', `${PROGRAMS}/remote-cli.js`, '--copies', '50']],
  ])('call %j ends as it does without a broker', async (args) => {
    const { code, stdout } = await mcbain(['call', SHOP, ...args]);
    expect(await mcbain(['call', url, ...args])).toMatchObject({ code, stdout });
  });

  test('a program of runCli calls and completes, and exits by itself', async () => {
    const args = [`${PROGRAMS}/remote-cli.js`];
    const env = { SHOP_URL: url };
    expect(await node([...args, 't.add', '--a', '1', '--b', '2'], { env })).toMatchObject({
      code: 0,
      stdout: '3\n',
    });
    expect((await node([...args, '--help'], { env })).stdout).toContain('Adds two numbers.');
    const line = 'shop t.pour --tea g';
    const completing = { ...env, COMP_LINE: line, COMP_POINT: String(line.length) };
    expect(await node(args, { env: completing })).toMatchObject({ code: 0, stdout: 'green\n' });
  });

  test('mcp bridges them', async () => {
    const args = [BIN, 'mcp', url, '--header', 'X-User: ann'];
    const { call } = await strictClient({ args });
    expect(textOf(await call('t_twice', { a: 2 }))).toContain('4');
    expect(textOf(await call('t_headers', {}))).toContain('"x-user":"ann"');
    expect(textOf(await call('t_add', { a: 2 }))).toContain('b: is required');
    expect(await mcbain(['mcp', url])).toMatchObject({ code: 0, stderr: '' });
  });

  test('credentials may come from variables', async () => {
    const env = { NATS_USER: 'app', NATS_PASSWORD: 'hun/t,er2' };
    expect((await mcbain(['test', `nats://${address}/Shop`], { env })).code).toBe(0);
  });

  test('workers that hide their docs say so', async () => {
    const methods = [provide('one').callback(() => 1)];
    const api = createApi({ name: 'Hidden', topics: { T: topic({ methods }) } });
    await workerOn(servers, api, { docs: false });
    expect((await mcbain(['describe', `${servers}/Hidden`])).stderr).toContain('hide their docs');
  });
});

test.concurrent.each([
  ['call URL --help', 'Adds two numbers'],
  ['call URL t.add', 'required'],
  ['describe URL', 'Adds two numbers'],
  ['describe URL --format openapi', '/sums/{a}'],
  ['describe --api URL T.nothing', 'nothing'],
  ['describe SERVERS', 'names no API'],
  ['describe SERVERS/Nobody', 'No worker serves mcbain.Nobody'],
  ['diff URL WRONG/Shop', 'Authorization Violation'],
  ['serve WRONG/Shop --port 0', 'Authorization Violation'],
  [`work ${SHOP} --nats WRONG`, 'Authorization Violation'],
  [`work ${SHOP} SERVERS --nats WRONG`, 'nats://127'],
  [`work ${SHOP} --nats URL`, 'is not the URL of a broker'],
  ['work URL --nats SERVERS', "needs the API's module"],
  ['mcp WRONG/Shop', 'Authorization Violation'],
  ['URL', 'nats://127'],
])('mcbain %s prints no password', async (line, expected) => {
  const words = { URL: url, SERVERS: servers, WRONG: `nats://app:not/er2@${address}` };
  const args = line.replace(/URL|SERVERS|WRONG/g, (word) => words[word]).split(' ');
  const { stdout, stderr } = await mcbain(args);
  expect(stdout + stderr).toContain(expected);
  expect(stdout + stderr).not.toContain('er2');
});

test('TLS, with certificates on both sides', async () => {
  const cwd = folderWith();
  const request =
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key.pem -out cert.pem -subj /CN=test -addext subjectAltName=IP:127.0.0.1';
  await run('openssl', request.split(' '), { cwd });
  const [cert, key] = [`${cwd}/cert.pem`, `${cwd}/key.pem`];
  const { port } = await broker({
    config: `tls { cert_file: "${cert}", key_file: "${key}", ca_file: "${cert}", verify: true }`,
  });
  const env = { NATS_CA: cert, NATS_CERT: cert, NATS_KEY: key };
  const secured = await workerProcess(`tls://127.0.0.1:${port}`, [], { env });
  const args = ['call', secured.url, 't.twice', '--a', '2'];
  expect((await mcbain(args, { env })).stdout).toBe('4\n');
  expect((await mcbain(args)).stderr).toMatch(/Cannot connect to tls:.*self-signed/);
  const misnamed = await mcbain(['describe', `tls://localhost:${port}/Shop`], { env });
  expect(misnamed.stderr).toContain("does not match certificate's altnames");
  const plain = await mcbain(['describe', url.replace('nats:', 'tls:')]);
  expect(plain.stderr).toMatch(/Cannot connect to tls:.*tls/);
});
