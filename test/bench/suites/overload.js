/** What an HTTP server with `limits.calls` completes at its capacity, and at ten times that. */

import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { Agent, request } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { median } from '../interleave.js';

const CAPACITY = 400;
const SECONDS = 5;

/** Requests go out on schedule, whether or not the earlier ones have been answered. */
async function offer(url, perSecond) {
  const agent = new Agent({ keepAlive: true });
  async function send() {
    const sent = performance.now();
    const [response] = await once(request(url, { method: 'POST', agent }).end(), 'response');
    await once(response.resume(), 'end');
    return { status: response.statusCode, ms: performance.now() - sent };
  }
  const [start, calls] = [performance.now(), []];
  while (calls.length < perSecond * SECONDS) {
    const due = Math.min((performance.now() - start) / 1000, SECONDS) * perSecond;
    while (calls.length < due) calls.push(send());
    await sleep(1);
  }
  const answers = await Promise.all(calls);
  const seconds = (performance.now() - start) / 1000;
  agent.destroy();
  const { 200: done, 503: shed = [], ...other } = Object.groupBy(answers, ({ status }) => status);
  assert.deepEqual(other, {});
  const msOf = (group) => median(group.map(({ ms }) => ms));
  return { rate: done.length / seconds, doneMs: msOf(done), shedMs: msOf(shed) };
}

export default async function overload() {
  const server = fork(new URL('../overload-server.js', import.meta.url));
  try {
    const url = `${(await once(server, 'message'))[0]}/db/query`;
    const usual = await offer(url, CAPACITY);
    const flood = await offer(url, 10 * CAPACITY);
    return [
      {
        work: 'HTTP, a server at ten times its capacity',
        figures: { overloaded: flood.rate, 'at capacity': usual.rate },
        unit: '/s',
        ratio: flood.rate / usual.rate,
        of: 'its rate at capacity',
        target: { atLeast: 0.8 },
      },
      {
        work: 'HTTP, the wait for its refusals',
        figures: { refused: flood.shedMs, answered: flood.doneMs },
        unit: 'ms',
        ratio: flood.shedMs / flood.doneMs,
        of: 'the wait for a result',
      },
    ];
  } finally {
    server.kill('SIGKILL');
  }
}
