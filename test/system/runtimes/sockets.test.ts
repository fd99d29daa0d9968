// The manual's recipes for the native sockets of Bun and Deno, and `mcbain serve --websocket`.
import { cpSync, readFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { projectWithInstall, ROOT } from '../../support/projects.js';
import { serverProcess } from '../../support/servers.js';
import { rawSocket, socketClient } from '../../support/sockets.js';
import { readSamples } from '../docs/read-samples.js';
import { SERVERS } from './servers.js';

let cwd: string;
beforeAll(() => {
  const samples = readSamples(readFileSync(`${ROOT}/docs/socket.md`, 'utf8'));
  const sampleOf = (name) => [name, samples.find(({ file }) => file === name).code];
  const recipes = Object.fromEntries(['for-bun.ts', 'for-deno.ts'].map(sampleOf));
  const api = "export { default } from './socket-api.js';";
  cwd = projectWithInstall({ ...recipes, 'my-api.js': api }, ['ws']);
  cpSync(new URL('./app', import.meta.url), cwd, { recursive: true });
});

const SERVE = 'node_modules/mcbain/dist/bin.js serve --api ./socket-api.js --port 0 --websocket';
const STARTS = {
  Bun: () => SERVERS.Bun(cwd, 'bun-socket.js'),
  Deno: () => SERVERS.Deno(cwd, 'deno-socket.js'),
  'mcbain serve': async () => `${(await serverProcess(SERVE.split(' '), { cwd })).url}/ws`,
};

describe.each(Object.keys(STARTS))('%s', (runtime) => {
  let url: string;
  beforeAll(async () => {
    url = await STARTS[runtime]();
  });

  it("answers with native values, and gives calls the handshake's headers and their own", async () => {
    const headers = { authorization: 'Bearer a' };
    const client = socketClient(url, { native: true, handshake: { cookie: 'sid=1' }, headers });
    expect(await client.call('t.epoch')).toEqual(new Date(0));
    expect(await client.call('t.header', { name: 'cookie' })).toBe('sid=1');
    expect(await client.call('t.header', { name: 'authorization' })).toBe('Bearer a');
  });

  it('paces a stream by its reader, and closes it when the connection goes', async () => {
    const [reader, other] = [socketClient(url), socketClient(url)];
    const items = await reader.call('t.endless');
    for (let at = 0; at < 1000; at++) expect(Number((await items.next()).value)).toBe(at);
    const { made, open } = await other.call('t.counts');
    expect([made < 1300, open]).toEqual([true, 1]);
    await reader.close();
    await expect.poll(() => other.call('t.counts')).toMatchObject({ open: 0 });
  });

  it("refuses another site's page", async () => {
    const client = socketClient(url, { handshake: { origin: 'https://other.example' } });
    await expect(client.call('t.epoch')).rejects.toThrow(/another site|response: 403/);
  });

  it.each([
    ['over the limit', `"${'a'.repeat(2 ** 20)}"`, 1009],
    ['that is no JSON', '{', 1008],
  ])('closes for a frame %s', async (_, frame, code) => {
    const { socket, closed } = await rawSocket(url);
    socket.send(frame);
    expect(await closed).toBe(code);
  });
});
