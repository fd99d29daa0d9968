/** Calls on one WebSocket, each library with its own client, and many idle subscribers. */
import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { createORPCClient } from '@orpc/client';
import { RPCLink } from '@orpc/client/websocket';
import { createTRPCClient, createWSClient, wsLink } from '@trpc/client';
import { createSocketClient } from 'mcbain/socket';
import { WebSocket } from 'ws';
import { interleave, median } from '../interleave.js';

const IN_FLIGHT = 64;
const SUBSCRIBERS = 5000;

/** Each gives the function that adds, and the one that disconnects. */
const CLIENTS = {
  mcbain(url) {
    const client = createSocketClient(url, { WebSocket });
    return { add: (params) => client.call('math.add', params), close: client.close };
  },
  oRPC(url) {
    const socket = new WebSocket(url);
    const client = createORPCClient(new RPCLink({ connect: () => socket }));
    return { add: (params) => client.math.add(params), close: () => socket.close() };
  },
  tRPC(url) {
    const socket = createWSClient({ url, WebSocket });
    const client = createTRPCClient({ links: [wsLink({ client: socket })] });
    return { add: (params) => client.math.add.mutate(params), close: () => socket.close() };
  },
};

async function startServer(name) {
  const child = fork(new URL('../socket-server.js', import.meta.url), [name]);
  const [url] = await once(child, 'message');
  async function ask(question) {
    child.send(question);
    return (await once(child, 'message'))[0];
  }
  return { url, ask, stop: () => child.kill('SIGKILL') };
}

/** Each answer starts the next call. Resolves to the number of calls. */
async function keepBusy(add, ms) {
  const end = performance.now() + ms;
  let count = 0;
  async function lane(_, two) {
    while (performance.now() < end) {
      const one = count++;
      assert.equal(await add({ one, two }), one + two);
    }
  }
  await Promise.all(Array.from({ length: IN_FLIGHT }, lane));
  return count;
}

async function rateRows() {
  const contenders = {};
  try {
    for (const [name, connect] of Object.entries(CLIENTS)) {
      const server = await startServer(name);
      contenders[name] = { ...server, ...connect(server.url), cpu: [] };
      await keepBusy(contenders[name].add, 2000);
    }
    async function sample({ add, ask, cpu }) {
      const [before, start] = [await ask('cpu'), performance.now()];
      const count = await keepBusy(add, 500);
      const seconds = (performance.now() - start) / 1000;
      cpu.push(((await ask('cpu')) - before) / count);
      return count / seconds;
    }
    const rates = await interleave(contenders, sample, 7);
    const cpu = Object.fromEntries(
      Object.entries(contenders).map(([name, one]) => [name, median(one.cpu)]),
    );
    return [
      ...['oRPC', 'tRPC'].map((peer) => ({
        work: `${IN_FLIGHT} calls in flight on a WebSocket`,
        figures: { mcbain: rates.mcbain, [peer]: rates[peer] },
        unit: 'calls/s',
        ratio: rates.mcbain / rates[peer],
        of: `${peer}'s rate`,
        target: { atLeast: 3 },
      })),
      {
        work: "the server's CPU time for one such call",
        figures: cpu,
        unit: 'µs',
        ratio: cpu.mcbain / Math.min(cpu.oRPC, cpu.tRPC),
        of: "the faster peer's time",
      },
    ];
  } finally {
    for (const { close, stop } of Object.values(contenders)) {
      await close();
      stop();
    }
  }
}

/** Each subscriber has a connection of its own. All are in this process, so the time includes their reading. */
async function subscriberRows() {
  const { url, ask, stop } = await startServer('mcbain');
  const clients = Array.from({ length: SUBSCRIBERS + 1 }, () =>
    createSocketClient(url, { WebSocket }),
  );
  try {
    const [publisher, ...subscribers] = clients;
    await publisher.call('math.publish', { tick: 0 });
    const before = await ask('memory');
    const streams = [];
    for (let at = 0; at < SUBSCRIBERS; at += 100) {
      const opening = subscribers.slice(at, at + 100).map((client) => client.call('math.watch'));
      streams.push(...(await Promise.all(opening)));
    }
    const after = await ask('memory');
    const times = [];
    for (let tick = 1; tick <= 15; tick++) {
      const arriving = Promise.all(streams.map((items) => items.next()));
      const start = performance.now();
      const [steps] = await Promise.all([arriving, publisher.call('math.publish', { tick })]);
      times.push(performance.now() - start);
      assert(steps.every(({ value }) => value === tick));
    }
    const grown = (kind) => (after[kind] - before[kind]) / 1e6;
    const many = `${SUBSCRIBERS.toLocaleString('en-US')} idle subscribers`;
    return [
      {
        work: `${many}, each on its own WebSocket`,
        figures: { heap: grown('heapUsed'), resident: grown('rss') },
        unit: 'MB',
        ratio: (grown('heapUsed') * 1000) / SUBSCRIBERS,
        of: '1 KB of heap each',
      },
      {
        work: `one event reaches ${many}`,
        figures: { mcbain: median(times) },
        unit: 'ms',
        ratio: (median(times) * 1000) / SUBSCRIBERS,
        of: '1 µs each',
      },
    ];
  } finally {
    await Promise.all(clients.map((client) => client.close()));
    stop();
  }
}

export default async function socket() {
  return [...(await rateRows()), ...(await subscriberRows())];
}
