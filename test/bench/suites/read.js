/** Requests a second for a typical read: a path parameter, async sign-in, and 40 rows with dates. */

import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { interleave } from '../interleave.js';
import { INVOICES } from '../workloads.js';
import { scriptOf, wrk } from '../wrk.js';

const SENT = JSON.stringify(INVOICES, (key, value) => (key === 'passwordHash' ? undefined : value));

async function ratesOf(urls, token, answer, firstOrg = 1) {
  const headers = { authorization: `Bearer ${token}` };
  const paths = Array.from({ length: 50 }, (_, index) => `/orgs/${firstOrg + index}/invoices`);
  const script = scriptOf(paths.map((path) => ({ method: 'GET', path, headers })));
  async function sample(url) {
    const { rate, sent, failed } = await wrk(url, script);
    assert(sent > 0);
    assert.equal(failed, answer.status === 200 ? 0 : sent);
    return rate;
  }
  for (const url of Object.values(urls)) {
    const response = await fetch(url + paths[0], { headers });
    assert.deepEqual({ status: response.status, body: await response.text() }, answer);
    await sample(url);
  }
  return interleave(urls, sample, 9);
}

const row = (work, mcbain, Fastify, atLeast) => ({
  work: `HTTP, a typical read${work}`,
  figures: { mcbain, Fastify },
  unit: '/s',
  ratio: mcbain / Fastify,
  of: "Fastify's rate",
  target: { atLeast },
});

export default async function read() {
  const children = [];
  try {
    const urls = {};
    for (const name of ['valibot', 'Zod', 'Fastify']) {
      children.push(fork(new URL('../read-server.js', import.meta.url), [name]));
      [urls[name]] = await once(children.at(-1), 'message');
    }
    const rates = await ratesOf(urls, 'bench', { status: 200, body: SENT });
    const pair = { valibot: urls.valibot, Fastify: urls.Fastify };
    const joined = await ratesOf(pair, 'bench', { status: 200, body: SENT }, 100);
    const refusal = { status: 401, body: '{"errors":["Sign in first."]}' };
    const refused = await ratesOf(pair, 'wrong', refusal);
    return [
      row('', rates.valibot, rates.Fastify, 1),
      row(' with Zod 4 specs', rates.Zod, rates.Fastify, 0.8),
      row(', with texts that code has joined', joined.valibot, joined.Fastify, 1),
      row(', refused with 401', refused.valibot, refused.Fastify, 0.9),
    ];
  } finally {
    for (const child of children) child.kill('SIGKILL');
  }
}
