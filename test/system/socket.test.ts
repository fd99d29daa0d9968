// `mcbain/socket` from the packed package: in Chromium, in a worker thread, and in a bundle.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { provide } from 'mcbain';
import { describe, expect, test } from 'vitest';
import { browserPage } from '../support/browser.js';
import { node, projectWith, projectWithInstall } from '../support/projects.js';
import { served } from '../support/servers.js';
import { apiOf } from '../support/sockets.js';

const API = `import { createApi, provide, topic } from 'mcbain';
  const methods = [
    provide('epoch').callback(() => new Date(0)),
    provide('count').callback(async function* () { yield* [1, 2, 3]; }),
    provide('exit').callback(() => process.exit()),
  ];
  const api = createApi({ name: 'A', topics: { T: topic({ methods }) } });`;

const dir = projectWith({
  'index.html': '<link rel="icon" href="data:,"><script type="module" src="out/page.js"></script>',
  'page.js': `import { createSocketClient } from 'mcbain/socket';
    globalThis.createSocketClient = createSocketClient;`,
  'worker.js': `${API} import { serveSocket } from 'mcbain/socket'; serveSocket(api, self);`,
  'handler.js': "export { createHandler } from 'mcbain/http';",
});
const bundled = (name) => readFileSync(join(dir, 'out', name), 'utf8');
buildSync({
  absWorkingDir: dir,
  entryPoints: ['page.js', 'worker.js', 'handler.js'],
  outdir: 'out',
  bundle: true,
  minify: true,
  format: 'esm',
  external: ['node:*'],
  logLevel: 'error',
});

const { page, expectConsoleError } = await browserPage();

describe('in Chromium', async () => {
  const api = apiOf([
    provide('who').callback((_, { headers }) => [
      headers.get('cookie'),
      headers.get('authorization'),
    ]),
  ]);
  const options = { websocket: true, static: { dir }, basePath: '/api' };
  const [url, other] = [await served(api, options), await served(api, options)];
  const inPage = async (code) => {
    await page.goto(new URL('/', url).href);
    return page.evaluate(`(async () => { ${code} })()`);
  };

  test('a page signs in with its cookie or a token', async () => {
    expect(
      await inPage(`document.cookie = 'sid=1';
        const client = createSocketClient('/api/ws', { headers: () => ({ authorization: 'Bearer a' }) });
        return client.call('t.who');`),
    ).toEqual(['sid=1', 'Bearer a']);
  });

  test("a page cannot reach another origin's socket", async () => {
    expectConsoleError(/Unexpected response code: 403/);
    expect(
      await inPage(
        `return (await createSocketClient('${other}/ws').safeCall('t.who')).error.message;`,
      ),
    ).toMatch(/failed.*websocket and cors/);
  });

  test('a page calls an API in its worker', async () => {
    expect(
      await inPage(`const worker = new Worker('out/worker.js', { type: 'module' });
        const client = createSocketClient(worker, { native: true });
        return [await client.call('t.epoch'), await Array.fromAsync(await client.call('t.count'))];`),
    ).toEqual([new Date(0), [1, 2, 3]]);
  });
});

test("the client's bundle is under 9 KB gzipped, and the Fetch handler's has no sockets", () => {
  expect(gzipSync(bundled('page.js')).length).toBeLessThan(9000);
  expect(bundled('worker.js')).toContain('allowHeaders');
  for (const name of ['page.js', 'handler.js'])
    expect(bundled(name).match(/allowHeaders|WebSocketServer/g), name).toBeNull();
});

test('a worker thread serves a port, and its exit fails the call in flight', async () => {
  const cwd = projectWith({
    'worker.js': `${API} import { serveSocket } from 'mcbain/socket';
      import { workerData } from 'node:worker_threads';
      serveSocket(api, workerData);`,
    'main.js': `import { Worker } from 'node:worker_threads';
      import { createSocketClient } from 'mcbain/socket';
      const { port1, port2 } = new MessageChannel();
      new Worker('./worker.js', { workerData: port1, transferList: [port1] });
      const client = createSocketClient(port2);
      console.log(await Array.fromAsync(await client.call('t.count')));
      console.log((await client.safeCall('t.exit')).error.code);`,
  });
  expect(await node(['main.js'], { cwd })).toEqual({
    code: 0,
    stdout: '[ 1, 2, 3 ]\nTransportError\n',
    stderr: '',
  });
});

test('without ws, serve says what to install', async () => {
  const cwd = projectWithInstall({
    'main.js': `${API} import { serve } from 'mcbain/http';
      await serve(api, { port: 0, websocket: true }).catch(({ message }) => console.log(message));`,
  });
  expect((await node(['main.js'], { cwd })).stdout).toContain('run npm install ws');
});
