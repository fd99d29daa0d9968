import { projectWith } from '../../support/projects.js';
import { serverProcess } from '../../support/servers.js';

/** Its method tells of each run on standard error. With HOLD set, it then waits for a line of input. */
const PROGRAM = `
import { once } from 'node:events';
import { Redis } from 'ioredis';
import { createApi, provide, topic } from 'mcbain';
import { serve } from 'mcbain/http';
import { idempotent, postgresStore, rateLimit } from 'mcbain/policies';
import pg from 'pg';
import { RateLimiterPostgres, RateLimiterRedis } from 'rate-limiter-flexible';

const { POSTGRES, REDIS, HOLD, TABLE, LEASE } = process.env;
const pool = new pg.Pool({ connectionString: POSTGRES }).on('error', () => {});
const numbers = { points: 10, duration: 600 };
let limiter;
if (REDIS) {
  const storeClient = new Redis(REDIS, { enableOfflineQueue: false }).on('error', () => {});
  await once(storeClient, 'ready');
  limiter = new RateLimiterRedis({ ...numbers, storeClient });
} else
  await new Promise((resolve) => {
    limiter = new RateLimiterPostgres({ ...numbers, storeClient: pool, storeType: 'pool' }, resolve);
  });

const key = (call) => call.params.user;
const store = postgresStore(pool, { table: TABLE, leaseSeconds: Number(LEASE ?? 60) });
const base = provide.base().param('user', 'string');
const methods = {
  limited: base.provide().guard(rateLimit({ limiter, key })).callback(() => 1),
  open: base.provide().guard(rateLimit({ limiter, key, failOpen: true })).callback(() => 1),
  create: base.provide().guard(idempotent({ scope: key, store })).callback(async (_, call) => {
    console.error('ran');
    if (HOLD) await once(process.stdin, 'data');
    call.response.status = 201;
    return { pid: process.pid, at: new Date() };
  }),
};
const api = createApi({ name: 'Service', topics: { T: topic({ methods }) } });
const onError = (error) => console.error('fault', error.message);
console.log((await serve(api, { port: 0, onError })).url);
`;

/** A server with both policies, in a process of its own. */
export async function service(env) {
  const cwd = projectWith({ 'main.js': PROGRAM }, ['pg', 'ioredis', 'rate-limiter-flexible']);
  const server = await serverProcess(['main.js'], { cwd, env, input: null });
  async function post(method, user = 'ada') {
    const headers = { 'content-type': 'application/json', 'idempotency-key': 'k' };
    const body = JSON.stringify({ user });
    const response = await fetch(`${server.url}/t/${method}`, { method: 'POST', headers, body });
    return { status: response.status, body: await response.json() };
  }
  const runs = () => server.output.stderr.match(/^ran$/gm)?.length ?? 0;
  return { ...server, post, runs, release: () => server.child.stdin.write('\n') };
}

export const countOf = (replies, status) =>
  replies.filter((reply) => reply.status === status).length;

/** Sends `count` calls at once, to each server in turn. */
export const burst = (servers, count, ...call) =>
  Array.from({ length: count }, (_, at) => servers[at % servers.length].post(...call));
