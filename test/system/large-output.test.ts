import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { projectWith } from '../support/projects.js';

const cwd = projectWith({
  'main.mjs': `import { createApi, provide, topic } from 'mcbain';
import { runCli } from 'mcbain/cli';
const row = (_, id) => ({ id, name: 'user ' + id, email: 'user' + id + '@example.com', at: new Date(id) });
const rows = provide('rows').callback(() => Array.from({ length: 200_000 }, row));
await runCli(createApi({ name: 'Big', topics: { T: topic({ methods: [rows] }) } }));`,
});

test.each(['text-simple', 'text-pretty', 'json', 'yaml', 'csv'])(
  '200,000 rows print as %s in a heap of 256 MB',
  (format) => {
    const argv = ['--max-old-space-size=256', 'main.mjs', 't.rows', '--format', format];
    const { status, stdout } = spawnSync(process.execPath, argv, {
      cwd,
      encoding: 'utf8',
      maxBuffer: 2 ** 27,
    });
    expect([status, stdout.match(/@example\.com/g)?.length]).toEqual([0, 200_000]);
  },
  120_000,
);
