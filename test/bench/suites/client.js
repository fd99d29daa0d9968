/** The client: its size, batched calls, and the native form. */
import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { createTRPCClient, httpBatchLink } from '@trpc/client';
import { build } from 'esbuild';
import { createClient } from 'mcbain/client';
import superjson from 'superjson';
import { timeLoops } from '../time-loops.js';

const resolveDir = fileURLToPath(new URL('../../..', import.meta.url));

async function bundle(contents, minify) {
  const options = { bundle: true, minify, format: 'esm', write: false, tsconfigRaw: {} };
  const { outputFiles } = await build({ ...options, stdin: { contents, resolveDir } });
  return outputFiles[0].text;
}

async function sizeRow() {
  const sizeOf = async (source) => gzipSync(await bundle(source, true)).length;
  const figures = {
    mcbain: await sizeOf("export * from 'mcbain/client';"),
    'tRPC with superjson': await sizeOf(
      "export { createTRPCClient, httpBatchLink } from '@trpc/client'; export { default } from 'superjson';",
    ),
  };
  const work = 'the client, minified and gzipped';
  return {
    work,
    figures,
    unit: 'B',
    ratio: figures.mcbain / 8000,
    of: '8 KB',
    target: { under: 1 },
  };
}

async function rateRow(work, loops, peer, timing) {
  const times = await timeLoops(loops, timing);
  return {
    work,
    figures: { mcbain: times.mcbain / 1000, [peer]: times[peer] / 1000 },
    unit: 'µs',
    ratio: times[peer] / times.mcbain,
    of: `${peer}'s rate`,
    target: { atLeast: 3 },
  };
}

const batchLoop = (add) => async (count) => {
  for (let one = 0; one < count; one++) {
    const sums = await Promise.all(Array.from({ length: 20 }, (_, two) => add({ one, two })));
    assert(sums.every((sum, two) => sum === one + two));
  }
  return count;
};

async function batchRow() {
  const children = ['mcbain', 'tRPC'].map((name) =>
    fork(new URL('../batch-server.js', import.meta.url), [name]),
  );
  try {
    const [[ourUrl], [url]] = await Promise.all(children.map((child) => once(child, 'message')));
    const client = createClient(ourUrl, { batch: true });
    const trpc = createTRPCClient({ links: [httpBatchLink({ url })] });
    const loops = {
      mcbain: batchLoop((params) => client.call('math.add', params)),
      tRPC: batchLoop((params) => trpc.math.add.mutate(params)),
    };
    // Both ends of both contenders need this many requests to be optimised.
    for (const loop of Object.values(loops)) await loop(1000);
    return await rateRow('20 batched calls', loops, 'tRPC', { sliceMs: 150 });
  } finally {
    for (const child of children) child.kill('SIGKILL');
  }
}

async function nativeRow() {
  // No entry point exports the two halves.
  const source = await bundle(
    "export * from './src/manifest/values/to-native.ts'; export * from './src/manifest/values/from-native.ts';",
    false,
  );
  const { toNative, fromNative } = await import(
    `data:text/javascript,${encodeURIComponent(source)}`
  );
  const tables = Array.from({ length: 10 }, (_, table) =>
    Array.from({ length: 100 }, (_, id) => ({
      id,
      title: `Article ${table}-${id}`,
      isPublished: id % 2 === 0,
      tags: ['tea', `tag${id}`],
      createdAt: new Date(1.7e12 + id * 1e6),
      updatedAt: new Date(1.7e12 + table * 1e9 + id),
    })),
  );
  const loopOf = (roundTrip) => {
    assert.deepEqual(roundTrip(tables[0]), tables[0]);
    return (count) => {
      let sum = 0;
      for (let turn = 0; turn < count; turn++)
        sum += roundTrip(tables[turn % 10])[turn % 100].updatedAt.getTime();
      return sum;
    };
  };
  const loops = {
    mcbain: loopOf((rows) => fromNative(JSON.parse(JSON.stringify(toNative(rows))))),
    superjson: loopOf((rows) => superjson.parse(superjson.stringify(rows))),
  };
  return rateRow('`native`: 100 rows with dates, to text and back', loops, 'superjson');
}

export default async function client() {
  return [await sizeRow(), await batchRow(), await nativeRow()];
}
