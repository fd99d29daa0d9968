import { once } from 'node:events';
import { createEndpoint } from 'mcbain/endpoint';
import { serve } from 'mcbain/http';
import api from './index.ts';
import { runJobs } from './jobs.ts';
import { logging } from './log.ts';

const { HOST, PORT, PUBLIC_URL } = process.env;

// The server and the jobs share what `setup` makes.
const app = await api.open();

const server = await serve(app, {
  ...logging,
  host: HOST || '127.0.0.1',
  port: Number(PORT || 3000),
  hosts: PUBLIC_URL ? [new URL(PUBLIC_URL).hostname] : [],
  basePath: '/api',
  mount: { '/auth': (request, { context }) => context.auth.handler(request) },
  static: { dir: `${import.meta.dirname}/public` },
  requestId: true,
  limits: { calls: 200 },
  signals: [],
});

const jobs = createEndpoint(app, { ...logging, transport: 'queue', internal: true });
const stopJobs = await runJobs(app.context.boss, jobs);
console.log(new URL(server.url).origin);

await Promise.race([once(process, 'SIGTERM'), once(process, 'SIGINT')]);
await Promise.all([server.close(), stopJobs()]);
await app.close();
