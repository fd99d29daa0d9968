import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { createListener } from 'mcbain/http';
import { expect, test, vi } from 'vitest';
import { browserPage } from '../support/browser.js';
import { createFeed } from '../support/feed.js';
import { PROJECT } from '../support/projects.js';
import { listening } from '../support/servers.js';

const { page, expectConsoleError } = await browserPage();

const client = readFileSync(createRequire(`${PROJECT}/`).resolve('mcbain/client'));
const origin = await listening(({ url }, response) => {
  const isScript = url === '/client.js';
  response.setHeader('content-type', isScript ? 'text/javascript' : 'text/html');
  response.end(isScript ? client : '');
});

const READERS = {
  EventSource: (url) => `new Promise((resolve, reject) => {
    const source = new EventSource('${url}/t/watch');
    source.onmessage = ({ data }) => seen.push(JSON.parse(data));
    source.onerror = ({ data }) => (data || source.readyState === source.CLOSED) && reject(data);
    source.addEventListener('end', () => resolve(source.close()));
  })`,
  'the client': (url) => `import('/client.js').then(async ({ createClient }) => {
    for await (const item of await createClient('${url}').call('t.watch', {}, { reconnect: true }))
      seen.push(item);
  })`,
};

test.each(Object.keys(READERS))(
  'from another origin, %s resumes after a shutdown before its first item, and after a drop',
  async (reader) => {
    expectConsoleError(/Failed to load resource/);
    const feed = createFeed();
    const start = () => createListener(feed.api, { cors: [origin], closeTimeout: 0 });
    let listener = start();
    const sockets = [];
    const url = await listening((request, response) => {
      if (request.method !== 'OPTIONS') sockets.push(request.socket);
      listener(request, response);
    });
    await page.goto(origin);
    await page.evaluate('seen = []');
    const answered = page.waitForResponse(`${url}/t/watch`);
    const reading = page.evaluate(READERS[reader](url));
    await answered;

    await listener.close();
    feed.push(1, 2);
    // The server that has closed still answers once.
    await vi.waitUntil(() => sockets.length > 1, 10_000);
    listener = start();
    await expect.poll(() => page.evaluate('seen'), { timeout: 10_000 }).toEqual([1, 2]);

    sockets.at(-1).destroy();
    feed.push(3, 'end');
    await reading;
    expect(await page.evaluate('seen')).toEqual([1, 2, 3]);
  },
);
