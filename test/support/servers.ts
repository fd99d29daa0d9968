import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { getRequestListener } from '@hono/node-server';
import express from 'express';
import { Hono } from 'hono';
import { createHandler, createListener, serve } from 'mcbain/http';
import { vi } from 'vitest';
import { afterFile } from './clean-up.js';
import { start } from './projects.js';

/** The URL of a plain server on loopback. */
export async function listening(listener) {
  const server = createServer(listener).listen(0, '127.0.0.1');
  await once(server, 'listening');
  afterFile(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

export async function served(api, options = {}) {
  const server = await serve(api, {
    ...(options.socket ? {} : { port: 0 }),
    signals: [],
    closeTimeout: 500,
    ...options,
  });
  afterFile(server.close);
  return server.url;
}

/** Each way to serve an API. Each resolves to its URL. */
export const ADAPTERS = {
  serve: served,
  async Hono(api, options) {
    const handler = createHandler(api, { basePath: '/api', hosts: [], ...options });
    const app = new Hono().all('/api/*', (c) => handler(c.req.raw));
    return `${await listening(getRequestListener(app.fetch, { overrideGlobalObjects: false }))}/api`;
  },
  Express: async (api, options) =>
    `${await listening(express().use('/api', createListener(api, options)))}/api`,
};

/** A request that `fetch` would tidy up. A body that is a list is sent in chunks, and `null` leaves it open. */
export async function raw(url, { method = 'POST', headers = {}, body = '' } = {}) {
  const given = Object.entries({ 'content-type': 'application/json', ...headers }).filter(
    ([, value]) => value !== undefined,
  );
  const sent = request(url, { method, headers: Object.fromEntries(given), agent: false });
  if (Array.isArray(body))
    for (const chunk of body) chunk === null ? sent.flushHeaders() : sent.write(chunk);
  if (body.at(-1) !== null) sent.end(Array.isArray(body) ? undefined : body);
  const [response] = await once(sent, 'response');
  sent.on('error', () => {});
  const text = Buffer.concat(await response.toArray()).toString();
  sent.destroy();
  return { status: response.statusCode, headers: response.headers, text };
}

/** A server in a process of its own, once it has printed its URL. */
export async function serverProcess(args, options) {
  const started = start(process.execPath, args, options);
  afterFile(() => started.child.kill('SIGKILL'));
  await vi.waitUntil(
    () => started.output.stdout.includes('\n') || started.child.exitCode !== null,
    30_000,
  );
  if (started.child.exitCode !== null) throw new Error(started.output.stderr);
  return { ...started, url: started.output.stdout.trim() };
}
