/** Requests a second on declared routes, for two that succeed and two that are refused. */

import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { interleave } from '../interleave.js';
import { ROWS } from '../workloads.js';
import { scriptOf, wrk } from '../wrk.js';

const put = (path, token, title) => ({
  method: 'PUT',
  path,
  headers: { 'content-type': 'application/json', authorization: `Bearer ${token}` },
  body: JSON.stringify({ title }),
});

/** For each row, a request to a path, and the answer that every server must give. */
const WORK = {
  'a path parameter among 200 routes': (path, id) => ({
    request: { method: 'GET', path },
    answer: { status: 200, body: { id, title: 'Tea' } },
  }),
  'sign-in middleware and a result of 50 rows': () => ({
    request: { method: 'GET', path: '/rows', headers: { authorization: 'Bearer bench' } },
    answer: { status: 200, body: ROWS },
  }),
  'an unauthorised request': (path) => ({
    request: put(path, 'wrong', 'Tea'),
    answer: { status: 401, body: { errors: ['Sign in first.'] } },
  }),
  'an invalid request': (path) => ({
    request: put(path, 'bench', ''),
    answer: { status: 400, body: { errors: ['title is not valid'] } },
  }),
};

async function rateRow(work, urls) {
  const cases = Array.from({ length: 50 }, (_, n) => WORK[work](`/things${n}/${n + 100}`, n + 100));
  const script = scriptOf(cases.map(({ request }) => request));
  const sample = async (url) => {
    const { rate, sent, failed } = await wrk(url, script);
    assert(sent > 0);
    assert.equal(failed, cases[0].answer.status === 200 ? 0 : sent);
    return rate;
  };
  for (const url of Object.values(urls)) {
    for (const { request, answer } of cases) {
      const response = await fetch(url + request.path, request);
      assert.deepEqual({ status: response.status, body: await response.json() }, answer);
    }
    await sample(url);
  }
  const rates = await interleave(urls, sample, 9);
  return {
    work: `HTTP, ${work}`,
    figures: rates,
    unit: '/s',
    ratio: rates.mcbain / rates.Fastify,
    of: "Fastify's rate",
    target: { atLeast: 1 },
  };
}

export default async function routes() {
  const children = [];
  try {
    const urls = {};
    for (const name of ['mcbain', 'Fastify']) {
      children.push(fork(new URL('../route-server.js', import.meta.url), [name]));
      [urls[name]] = await once(children.at(-1), 'message');
    }
    const rows = [];
    for (const work of Object.keys(WORK)) rows.push(await rateRow(work, urls));
    return rows;
  } finally {
    for (const child of children) child.kill('SIGKILL');
  }
}
