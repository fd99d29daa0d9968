// Runs the recipes of docs/hosts.md that need a project of their own, as the page prints them.
import { readFileSync } from 'node:fs';
import { stripVTControlCharacters } from 'node:util';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { afterFile } from '../../support/clean-up.js';
import { node, projectWithLock, ROOT, start, writeFiles } from '../../support/projects.js';
import { readSamples } from '../docs/read-samples.js';

const RECIPES = [
  'vite.config.ts',
  'lib/notes.ts',
  'lib/next.ts',
  'app/api/[[...path]]/route.ts',
  'app/actions.ts',
  'app/page.tsx',
];
const NEXT = 'node_modules/next/dist/bin/next';
const env = { NEXT_TELEMETRY_DISABLED: '1', NODE_ENV: undefined };

let cwd = '';
beforeAll(async () => {
  cwd = await projectWithLock(new URL('project', import.meta.url));
  const samples = readSamples(readFileSync(`${ROOT}/docs/hosts.md`, 'utf8'));
  for (const name of RECIPES)
    writeFiles(cwd, { [name]: samples.find(({ file }) => file === name).code });
}, 600_000);

async function started(...args) {
  const { child, output } = start(process.execPath, args, { cwd, env, input: null });
  afterFile(() => child.kill('SIGKILL'));
  const url = () => /http:\/\/127\.0\.0\.1:\d+/.exec(stripVTControlCharacters(output.stdout))?.[0];
  await vi.waitUntil(() => url() || child.exitCode !== null, 60_000);
  expect(child.exitCode, output.stderr).toBe(null);
  return { url: url(), output };
}

const NOTE = { text: 'Tea', stars: 4 };
const json = (body, headers) => ({
  method: 'POST',
  headers: { 'content-type': 'application/json', ...headers },
  body: JSON.stringify(body),
  redirect: 'manual',
});

test("Vite's dev server serves the API beside the page", async () => {
  writeFiles(cwd, { 'index.html': '<p>The page</p>' });
  const { url } = await started('node_modules/vite/bin/vite.js', '--host=127.0.0.1', '--port=0');
  expect(await (await fetch(`${url}/api/notes/add`, json(NOTE))).json()).toEqual(NOTE);
  expect((await fetch(`${url}/api/notes/add`, json({}))).status).toBe(400);
  expect(await (await fetch(url)).text()).toContain('The page');
});

describe('Next.js', () => {
  const headers = { cookie: 'session=ann' };
  let server = { url: '', output: { stderr: '' } };
  beforeAll(async () => {
    const { code, stdout, stderr } = await node([NEXT, 'build'], { cwd, env });
    expect(code, stdout + stderr).toBe(0);
    expect(stdout + stderr).not.toMatch(/warning/i);
    server = await started(NEXT, 'start', '--hostname=127.0.0.1', '--port=0');
  }, 600_000);

  test('a route handler answers', async () => {
    const response = await fetch(`${server.url}/api/notes/add`, json(NOTE, headers));
    expect(await response.json()).toEqual(NOTE);
    expect((await fetch(`${server.url}/api`)).status).toBe(200);
  });

  test('a handler and an endpoint hand redirect() and notFound() back', async () => {
    const response = await fetch(`${server.url}/api/notes/add`, json(NOTE));
    expect([response.status, response.headers.get('location')]).toEqual([307, '/sign-in']);
    expect((await fetch(`${server.url}/absent`, json({}))).status).toBe(404);
    expect((await fetch(`${server.url}/absent`, { method: 'PUT' })).status).toBe(404);
    expect(server.output.stderr).toBe('');
  });

  test('a server component calls in code', async () => {
    expect(await (await fetch(server.url, { headers })).text()).toContain('<p>Buy tea</p>');
  });

  test.each([
    ['4', 'Saved'],
    ['6', 'must be at most 5'],
  ])('a server action takes a form with %s stars', async (stars, said) => {
    const page = await (await fetch(server.url, { headers })).text();
    const body = new FormData();
    body.set(/name="(\$ACTION_ID_\w+)"/.exec(page)[1], '');
    body.set('text', 'Tea');
    body.set('stars', stars);
    const sent = { method: 'POST', body, headers: { ...headers, origin: server.url } };
    expect(await (await fetch(server.url, sent)).text()).toContain(`<output>${said}</output>`);
  });
});
