/** Calls through one real broker: against Moleculer, and eight workers against one. */
import { fork, spawn } from 'node:child_process';
import { once } from 'node:events';
import { interleave, median } from '../interleave.js';

const ROUNDS = 11;
/** Of each worker in the row for scaling. */
const CONCURRENCY = 4;

const children = [];

function startBroker() {
  const child = spawn('nats-server', ['-a', '127.0.0.1', '-p', '-1'], {
    env: { PATH: `${process.env.PATH}:/usr/sbin` },
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  children.push(child);
  return new Promise((resolve, reject) => {
    let log = '';
    child.on('error', reject).on('exit', () => reject(new Error(log)));
    child.stderr.on('data', (text) => {
      log += text;
      const [, address] = /client connections on (\S+)\n/.exec(log) ?? [];
      if (address) resolve(`nats://${address}`);
    });
  });
}

/** Resolves to a function that sends the process a load, and resolves to its figures. */
async function start(args, env) {
  const child = fork(new URL('../nats-process.js', import.meta.url), args, {
    env: { ...process.env, ...env },
  });
  children.push(child);
  const ended = once(child, 'exit').then(() => Promise.reject(new Error(`${args[0]} has ended`)));
  const answer = async () => (await Promise.race([once(child, 'message'), ended]))[0];
  await answer();
  return (load) => {
    child.send(load);
    return answer();
  };
}

async function callerOf(contender, url, service, workers, env) {
  for (let count = 0; count < workers; count++)
    await start([contender, 'worker', url, service], env);
  return start([contender, 'caller', url, service], env);
}

async function moleculerRows(url) {
  const callers = {
    mcbain: await callerOf('mcbain', url, 'Sums', 1),
    Moleculer: await callerOf('Moleculer', url, 'Sums', 1),
  };
  const load = { method: 'math.add', inFlight: 64, ms: 1000 };
  for (const send of Object.values(callers)) await send({ ...load, ms: 3000 });
  const tails = { mcbain: [], Moleculer: [] };
  async function sample(send, label) {
    const { rate, p99 } = await send(load);
    tails[label].push(p99);
    return rate;
  }
  const rates = await interleave(callers, sample, ROUNDS);
  const p99 = { mcbain: median(tails.mcbain), Moleculer: median(tails.Moleculer) };
  return [
    {
      work: 'NATS, two integers, 64 in flight',
      figures: rates,
      unit: '/s',
      ratio: rates.mcbain / rates.Moleculer,
      of: "Moleculer's rate",
      target: { atLeast: 1.2 },
    },
    {
      work: 'NATS, two integers, 64 in flight: 99th percentile',
      figures: p99,
      unit: 'ms',
      ratio: p99.mcbain / p99.Moleculer,
      of: "Moleculer's time",
      target: { atMost: 1 },
    },
  ];
}

async function scalingRow(url) {
  const callers = {
    '1 worker': await callerOf('mcbain', url, 'One', 1, { CONCURRENCY }),
    '8 workers': await callerOf('mcbain', url, 'Eight', 8, { CONCURRENCY }),
  };
  // The broker picks a worker at random, so keeping all of them busy takes many more calls than places.
  const load = { method: 'math.wait', inFlight: 256, ms: 1500 };
  // At a few hundred calls a second, each worker's code takes this long to be optimised.
  await Promise.all(Object.values(callers).map((send) => send({ ...load, ms: 20_000 })));
  const rates = await interleave(callers, async (send) => (await send(load)).rate, 5);
  return {
    work: `NATS, a method that waits 10 ms, ${CONCURRENCY} at once in each worker`,
    figures: rates,
    unit: '/s',
    ratio: rates['8 workers'] / rates['1 worker'],
    of: "one worker's rate",
    target: { atLeast: 7 },
  };
}

async function overloadRow(url) {
  const send = await callerOf('mcbain', url, 'Flooded', 1, { CONCURRENCY, TIMEOUT: '1000' });
  const load = { method: 'math.slow', ms: 10_000 };
  const { rate: capacity } = await send({ ...load, inFlight: Number(CONCURRENCY) });
  const { rate } = await send({ ...load, perSecond: capacity * 10 });
  return {
    work: 'NATS, a method that waits 200 ms, at ten times capacity, with a timeout of 1 s',
    figures: { overloaded: rate, 'at capacity': capacity },
    unit: '/s',
    ratio: rate / capacity,
    of: 'its rate at capacity',
    target: { atLeast: 0.8 },
  };
}

export default async function nats() {
  try {
    const url = await startBroker();
    return [...(await moleculerRows(url)), await scalingRow(url), await overloadRow(url)];
  } finally {
    for (const child of children) child.kill('SIGKILL');
  }
}
