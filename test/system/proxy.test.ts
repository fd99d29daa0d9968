import { readFileSync, writeFileSync } from 'node:fs';
import { createClient } from 'mcbain/client';
import { serve } from 'mcbain/http';
import { expect, onTestFinished, test, vi } from 'vitest';
import { apiOf } from '../support/apis.js';
import { BIN, projectWith, start } from '../support/projects.js';
import { serverProcess } from '../support/servers.js';

const API = `import { appendFileSync } from 'node:fs';
  import { createApi, provide, topic } from 'mcbain';
  const work = provide('work').param('id', 'integer').callback(async ({ id }) => {
    appendFileSync('accepted', id + '\\n');
    await new Promise((done) => setTimeout(done, id % 300));
    return { id, pid: process.pid };
  });
  export default createApi({ name: 'Work', topics: { T: topic({ methods: [work] }) } });`;

// With non_idempotent, nginx sends a lost call again. It would then show in the file twice.
const config = (
  port,
  urls,
) => `daemon off; master_process off; pid nginx.pid; error_log stderr crit;
  events {}
  http {
    access_log off;
    ${['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((kind) => `${kind}_temp_path temp;`).join(' ')}
    upstream api { ${urls.map((url) => `server ${new URL(url).host};`).join(' ')} keepalive 16; }
    server {
      listen 127.0.0.1:${port};
      location / {
        proxy_pass http://api;
        proxy_http_version 1.1;
        proxy_set_header Connection "";
        proxy_set_header Host $host;
        proxy_next_upstream error non_idempotent;
      }
    }
  }`;

test('one of two instances behind nginx stops under load, and each call is run and answered once', async () => {
  const cwd = projectWith({ 'work.js': API });
  const [leaving, staying] = await Promise.all(
    [1, 2].map(() => serverProcess([BIN, 'serve', 'Work', '--port', '0'], { cwd })),
  );
  const spare = await serve(apiOf([]), { port: 0 });
  await spare.close();
  writeFileSync(`${cwd}/nginx.conf`, config(new URL(spare.url).port, [leaving.url, staying.url]));
  const nginx = start('nginx', ['-p', cwd, '-c', 'nginx.conf', '-e', 'stderr'], {
    env: { PATH: `${process.env.PATH}:/usr/sbin` },
  });
  onTestFinished(() => nginx.child.kill());
  await vi.waitFor(() => fetch(spare.url), 10_000);

  const client = createClient(spare.url);
  const answers = [];
  let next = 0;
  async function caller() {
    while (next < 900) {
      const id = next++;
      if (id === 280) leaving.child.kill('SIGTERM');
      answers[id] = await client.call('t.work', { id });
    }
  }
  await Promise.all(Array.from({ length: 40 }, caller));

  const ids = Array.from({ length: 900 }, (_, id) => id);
  expect(answers.map(({ id }) => id)).toEqual(ids);
  expect(
    readFileSync(`${cwd}/accepted`, 'utf8')
      .trim()
      .split('\n')
      .map(Number)
      .sort((a, b) => a - b),
  ).toEqual(ids);
  expect(new Set(answers.map(({ pid }) => pid)).size).toBe(2);
  expect((await leaving.done).code).toBe(0);

  staying.child.kill('SIGTERM');
  await staying.done;
  expect((await client.safeCall('t.work', { id: 0 })).error).toMatchObject({
    code: 'TransportError',
    responseStatus: 502,
  });
});
