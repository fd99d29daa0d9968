/** Requests a second for examples/billing's list of invoices: a session, a role and 20 rows from PostgreSQL. */

import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { openSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { createClient } from 'mcbain/client';
import { DRAFT, SECRETS, signUp } from '../../support/billing.ts';
import { preparePostgres } from '../../support/database-setup.ts';
import { interleave } from '../interleave.js';
import { createProject, ROOT } from '../project.js';
import { scriptOf, wrk } from '../wrk.js';

const PROGRAMS = {
  mcbain: ['examples/billing/main.ts'],
  Fastify: ['test/bench/billing-server.js', 'Fastify'],
  oRPC: ['test/bench/billing-server.js', 'oRPC'],
};
const WARM_UP_ROUNDS = 8;
const ROUNDS = 21;

const children = [];

/** Starts a program, and gives what it has written to `stream` once that includes `ready`. */
function start(command, args, options, stream, ready) {
  const child = spawn(command, args, options);
  children.push(child);
  return new Promise((resolve, reject) => {
    let said = '';
    child[stream].on('data', (chunk) => {
      said += chunk;
      if (said.includes(ready)) resolve(said);
    });
    child.on('error', reject).on('close', () => reject(new Error(`${args} has ended. ${said}`)));
  });
}

async function startServer(name, DATABASE_URL) {
  const log = `${createProject({})}/log`;
  const options = {
    cwd: ROOT,
    env: { ...SECRETS, DATABASE_URL, PORT: '0' },
    stdio: ['ignore', 'pipe', openSync(log, 'w')],
  };
  const logged = () => readFileSync(log, 'utf8');
  const said = await start(process.execPath, PROGRAMS[name], options, 'stdout', '\n').catch(
    (cause) => Promise.reject(new Error(logged(), { cause })),
  );
  return { url: said.trim(), logged };
}

/** A user's request for the first page of an organisation with 25 invoices. */
async function newRequest(url) {
  const { headers } = await signUp(url);
  const client = createClient(`${url}/api`, { headers });
  const { id: orgId } = await client.call('orgs.create', { name: 'Leaves' });
  for (let count = 1; count <= 25; count++) {
    const draft = { ...DRAFT, orgId, customer: `Shop ${count}`, cents: count * 1234 };
    await client.call('invoices.create', draft, { headers: { 'idempotency-key': `key-${count}` } });
  }
  return { method: 'GET', path: `/api/orgs/${orgId}/invoices`, headers };
}

/** Every server gives mcbain's bytes, refuses what it refuses, and logs the call. */
async function assertAlike(servers, [{ path, headers }, stranger]) {
  const get = (url, query = '', as = headers) => fetch(url + path + query, { headers: as });
  for (const { url, logged } of Object.values(servers)) {
    for (const [query, length] of Object.entries({ '': 20, '?limit=5&cursor=4': 3 })) {
      const expected = await (await get(servers.mcbain.url, query)).text();
      assert.equal(JSON.parse(expected).invoices.length, length);
      assert.equal(await (await get(url, query)).text(), expected);
    }
    const id = (await get(url)).headers.get('x-request-id');
    assert.equal((await get(url, '', {})).status, 401);
    assert.equal((await get(url, '', stranger.headers)).status, 403);
    assert.equal((await get(url, '?limit=101')).status, 400);
    assert(logged().includes(`"id":"${id}","transport":"http","method":"invoices.list"`));
  }
}

export default async function billing() {
  try {
    const { args, options, ready, url } = await preparePostgres(createProject({}));
    await start('postgres', args, options, 'stderr', ready);
    const servers = {};
    for (const name of Object.keys(PROGRAMS)) servers[name] = await startServer(name, url);
    const requests = [];
    while (requests.length < 8) requests.push(await newRequest(servers.mcbain.url));
    await assertAlike(servers, requests);

    const script = scriptOf(requests);
    async function sample({ url }) {
      const { rate, sent, failed } = await wrk(url, script);
      assert(sent > 0);
      assert.equal(failed, 0);
      // The calls that wrk leaves behind must not take the database from the next contender.
      await sleep(200);
      return rate;
    }
    await interleave(servers, sample, WARM_UP_ROUNDS);
    const rates = await interleave(servers, sample, ROUNDS);
    return ['Fastify', 'oRPC'].map((other) => ({
      work: `HTTP, the billing example's invoices on PostgreSQL, against ${other}`,
      figures: { mcbain: rates.mcbain, [other]: rates[other] },
      unit: '/s',
      ratio: rates.mcbain / rates[other],
      of: `${other}'s rate`,
      target: { atLeast: 1 },
    }));
  } finally {
    // The servers stop before their database, and it before its folder is removed.
    for (const child of children.toReversed()) if (child.kill('SIGINT')) await once(child, 'exit');
  }
}
