import { execFileSync } from 'node:child_process';
import { buildSync } from 'esbuild';
import { beforeAll, describe, expect, test } from 'vitest';
import { folderWith, ROOT } from '../../support/projects.js';
import { playThrough, QUIET_STREAMS } from '../../support/quiet.js';

/** A shallow clone needs `git fetch --unshallow` to have these. */
const RELEASES = {
  '0.1.0': ['5ada5e6', 'src/client/index.ts'],
  '0.2.0': ['a38795f', 'src/transports/client/index.ts'],
};

const clients = {};
beforeAll(async () => {
  for (const [version, [commit, entry]] of Object.entries(RELEASES)) {
    const cwd = folderWith();
    execFileSync('git', ['archive', '--output', `${cwd}/src.tar`, commit, 'src'], { cwd: ROOT });
    execFileSync('tar', ['-xf', 'src.tar'], { cwd });
    const outfile = `${cwd}/client.mjs`;
    buildSync({ entryPoints: [`${cwd}/${entry}`], bundle: true, format: 'esm', outfile });
    clients[version] = (await import(outfile)).createClient;
  }
});

describe.each([
  ['0.1.0', {}],
  ['0.2.0', {}],
  ['0.2.0', { native: true }],
  ['0.2.0', { batch: true }],
])('through heartbeats, the client of %s with %o', (version, options) => {
  test.each(QUIET_STREAMS)('reads %s', async (_, steps, items) => {
    expect(await playThrough(clients[version], options, steps)).toEqual({ items, silence: 5000 });
  });
});

test('the client of 0.2.0 reads bytes that start late, and that pause', async () => {
  const { items } = await playThrough(clients['0.2.0'], {}, [19_000, 'bytes', 60_000, 'bytes']);
  expect(items).toEqual([new Uint8Array([7]), new Uint8Array([7])]);
});
