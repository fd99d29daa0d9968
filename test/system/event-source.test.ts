import { provide } from 'mcbain';
import { serve } from 'mcbain/http';
import { expect, onTestFinished, test, vi } from 'vitest';
import { apiOf } from '../support/apis.js';
import { browserPage } from '../support/browser.js';
import { folderWith, start } from '../support/projects.js';
import { served } from '../support/servers.js';

/** nginx keeps its defaults, and so buffers what it is not told to pass on. */
const config = (port, url) => `daemon off; master_process off; pid nginx.pid; error_log stderr crit;
  events {}
  http {
    access_log off;
    ${['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((kind) => `${kind}_temp_path temp;`).join(' ')}
    server { listen 127.0.0.1:${port}; location / { proxy_pass ${url}; } }
  }`;

const listen = (path) => `new Promise((resolve) => {
  const events = [];
  const source = new EventSource('${path}');
  for (const name of ['message', 'end', 'error'])
    source.addEventListener(name, ({ data }) => {
      events.push([name, data && JSON.parse(data)]);
      if (name === 'message') return acknowledge();
      source.close();
      resolve(events);
    });
})`;

const { page } = await browserPage();

test("through nginx, Chromium's EventSource gets each item as it comes, then the end or the error", async () => {
  let acknowledge = () => {};
  // It goes on only once the browser has the item, so any buffering would stall it.
  const watch = provide('watch')
    .param('fails', 'boolean')
    .throws('Gone', { status: 410 })
    .route('GET /watch')
    .callback(async function* ({ fails }, call) {
      for (const item of [{ n: 1 }, 'two\n\nlines']) {
        const received = new Promise((resolve) => {
          acknowledge = resolve;
        });
        yield item;
        await received;
      }
      if (fails) call.fail('Gone');
    });
  const url = await served(apiOf(watch));
  const spare = await serve(apiOf([]), { port: 0 });
  await spare.close();
  const cwd = folderWith({ 'nginx.conf': config(new URL(spare.url).port, url) });
  const nginx = start('nginx', ['-p', cwd, '-c', 'nginx.conf', '-e', 'stderr'], {
    env: { PATH: `${process.env.PATH}:/usr/sbin` },
  });
  onTestFinished(() => nginx.child.kill());
  await vi.waitFor(() => fetch(spare.url), 10_000);
  await page.exposeFunction('acknowledge', () => acknowledge());
  await page.goto(spare.url);

  const items = [
    ['message', { n: 1 }],
    ['message', 'two\n\nlines'],
  ];
  expect(await page.evaluate(listen('/watch?fails=no'))).toEqual([...items, ['end', {}]]);
  expect(await page.evaluate(listen('/watch?fails=yes'))).toEqual([
    ...items,
    ['error', expect.objectContaining({ code: 'Gone', status: 410 })],
  ]);
});
