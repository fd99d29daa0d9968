/** Requests a second over loopback, by wrk, and the heap of a server that has had many. */
import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { interleave } from '../interleave.js';
import { inputsOf, order, twoIntegers } from '../workloads.js';
import { scriptOf, wrk } from '../wrk.js';

const CONTENDERS = ['mcbain', 'node:http', 'Fastify', 'Hono', 'tRPC'];
const HEADERS = { 'content-type': 'application/json' };

async function launch(name) {
  const child = fork(new URL('../http-server.js', import.meta.url), [name], {
    execArgv: ['--expose-gc'],
  });
  const [port] = await once(child, 'message');
  return {
    child,
    port,
    urlOf: ({ topic }) => `http://127.0.0.1:${port}/${topic}${name === 'tRPC' ? '.' : '/'}run`,
  };
}

const scriptToPost = (bodies) =>
  scriptOf(bodies.map((body) => ({ method: 'POST', headers: HEADERS, body })));

async function rateRows(work, workload, servers) {
  const script = scriptToPost(inputsOf(workload.valid).map((input) => JSON.stringify(input)));
  const sample = async ({ urlOf }) => {
    const { rate, failed } = await wrk(urlOf(workload), script);
    assert.equal(failed, 0);
    return rate;
  };
  for (const server of Object.values(servers)) {
    const input = workload.valid(1);
    const answer = await (
      await fetch(server.urlOf(workload), {
        method: 'POST',
        headers: HEADERS,
        body: JSON.stringify(input),
      })
    ).json();
    assert.equal(answer.result?.data ?? answer, workload.callback(input));
    await sample(server);
  }
  const rates = await interleave(servers, sample, 9);
  const row = (peer, figures, atLeast) => ({
    work: `HTTP, ${work}`,
    figures,
    unit: '/s',
    ratio: rates.mcbain / rates[peer],
    of: `${peer}'s rate`,
    target: { atLeast },
  });
  return [row('Fastify', rates, 1.05), row('node:http', {}, 0.85)];
}

function cutOff(port) {
  const socket = connect(port, '127.0.0.1').on('error', () => {});
  socket.write(
    'POST /math/run HTTP/1.1\r\nhost: localhost\r\ncontent-type: application/json\r\ncontent-length: 99\r\n\r\n{"one":',
    () => socket.resetAndDestroy(),
  );
  return new Promise((resolve) => socket.on('close', resolve));
}

/** Of each hundred requests, six fail validation, three are broken JSON, and one is cut off. */
async function heapRow({ child, port, urlOf }) {
  const bodyOf = (_, seed) =>
    seed < 3 ? '{"one":' : JSON.stringify(twoIntegers[seed < 9 ? 'invalid' : 'valid'](seed));
  const script = scriptToPost(Array.from({ length: 99 }, bodyOf));
  async function heapAfter(count) {
    for (let total = 0; total < count;) {
      const { sent, failed } = await wrk(urlOf(twoIntegers), script);
      assert(failed > sent / 20);
      for (let cut = 0; cut < sent / 99; cut++) await cutOff(port);
      total += sent;
    }
    await sleep(500);
    child.send('heap');
    return (await once(child, 'message'))[0] / 2 ** 20;
  }
  const figures = { before: await heapAfter(100_000), after: await heapAfter(1_000_000) };
  return {
    work: 'HTTP, heap over a million requests',
    figures,
    unit: 'MiB',
    ratio: figures.after / figures.before,
    of: 'the heap before',
    target: { atMost: 1.1 },
  };
}

export default async function http() {
  const servers = {};
  try {
    for (const name of CONTENDERS) servers[name] = await launch(name);
    return [
      ...(await rateRows('two integers', twoIntegers, servers)),
      ...(await rateRows('an order', order, servers)),
      await heapRow(servers.mcbain),
    ];
  } finally {
    for (const { child } of Object.values(servers)) child.kill('SIGKILL');
  }
}
