import { beforeAll, expect, test } from 'vitest';
import {
  broker,
  clientOn,
  gatewayProcess,
  plainConnection,
  workerOn,
} from '../../support/broker.js';
import { INTERNAL_WORDS, internalApi } from '../../support/internal-api.js';
import { strictClient } from '../../support/mcp.js';
import { BIN, mcbain } from '../../support/projects.js';
import { raw } from '../../support/servers.js';

let servers = '';
let ask: (subject: string) => Promise<string>;
beforeAll(async () => {
  ({ url: servers } = await broker());
  await workerOn(servers, internalApi('Closed'));
  await workerOn(servers, internalApi('Open'), { internal: true });
  const plain = await plainConnection(servers);
  ask = async (subject) => (await plain.request(subject, '{}', { timeout: 10_000 })).string();
});

test('a worker has no subject for an internal method, and says that there is none', async () => {
  const client = await clientOn(servers, 'Closed');
  expect(await client.call('t.show', { id: '1' })).toBe('wiped');
  for (const name of ['t.purge', 'vault.rotate']) {
    await expect(ask(`mcbain.Closed.${name}`)).rejects.toThrow(/no responders/i);
    await expect(client.call(name)).rejects.toMatchObject({ status: 404 });
  }
  const { message, suggestion } = await client.call('t.purg').catch((error) => error);
  expect(`${message} ${suggestion}`).not.toMatch(INTERNAL_WORDS);
});

test('its service info and its manifest do not show one', async () => {
  for (const verb of ['INFO', 'STATS']) {
    expect(await ask(`$SRV.${verb}.Closed`)).not.toMatch(INTERNAL_WORDS);
    expect(await ask(`$SRV.${verb}.Open`)).toMatch(INTERNAL_WORDS);
  }
  const { stdout } = await mcbain(['describe', `${servers}/Closed`, '--format', 'json']);
  expect(stdout).toContain('t.show');
  expect(stdout).not.toMatch(INTERNAL_WORDS);
});

test('with internal: true, clients and commands reach one', async () => {
  expect(await (await clientOn(servers, 'Open')).call('t.purge')).toBe('wiped');
  expect((await mcbain(['call', `${servers}/Open`, 't.purge'])).stdout).toContain('wiped');
});

test('a gateway of 0.2.0, which knows no such mark, is not told of one', async () => {
  const manifest = await ask('mcbain-control.Open.manifest');
  expect(manifest).toContain('t.show');
  expect(manifest).not.toMatch(INTERNAL_WORDS);
});

test('a gateway hides what its workers offer, unless it has --internal too', async () => {
  const { url } = await gatewayProcess(`${servers}/Open`, ['--json-rpc', '--mcp']);
  expect((await raw(`${url}/t/purge`)).status).toBe(404);
  expect((await fetch(`${url}/things/1`, { method: 'DELETE' })).status).toBe(405);
  const body = JSON.stringify({ jsonrpc: '2.0', id: 1, method: 't.purge' });
  expect((await raw(`${url}/rpc.json`, { body })).text).toContain('-32601');
  expect((await raw(`${url}/t/purg`)).text).not.toMatch(INTERNAL_WORDS);
  for (const path of ['/', '/manifest.json', '/openapi.json'])
    expect(await (await fetch(url + path)).text()).not.toMatch(INTERNAL_WORDS);
  expect(Object.keys((await strictClient({ url: `${url}/mcp` })).tools)).toEqual(['t_show']);

  const open = await gatewayProcess(`${servers}/Open`, ['--internal']);
  expect((await raw(`${open.url}/t/purge`)).text).toBe('"wiped"');
});

test('so does mcbain mcp', async () => {
  const toolsWith = async (...flags) =>
    Object.keys((await strictClient({ args: [BIN, 'mcp', `${servers}/Open`, ...flags] })).tools);
  expect(await toolsWith()).toEqual(['t_show']);
  expect(await toolsWith('--internal')).toContain('t_purge');
});
