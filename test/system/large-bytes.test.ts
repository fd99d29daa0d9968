import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { BIN, projectWith, shell } from '../support/projects.js';
import { serverProcess } from '../support/servers.js';

const GIB = 2 ** 30;
const MAX_KIB = 300 * 1024;
const FILES = {
  'large.js': `import { createApi, provide, topic } from 'mcbain';
    import * as v from 'valibot';
    const bytes = provide('bytes').route('GET /bytes').callback(async function* () {
      for (let sent = 0; sent < ${GIB}; sent += 2 ** 18) yield Buffer.alloc(2 ** 18, 1);
    });
    const peak = provide('peak').readonly().callback(() => process.resourceUsage().maxRSS);
    const take = provide('take').param('file', v.file()).callback(({ file }) => file.size);
    export default createApi({ name: 'Large', topics: { T: topic({ methods: [bytes, peak, take] }) } });`,
  'peak.cjs': `process.on('exit', () => require('fs').writeFileSync('peak', String(process.resourceUsage().maxRSS)));`,
};

test('1 GiB passes through the server and the command line in flat memory, to a reader that starts late', async () => {
  const cwd = projectWith(FILES);
  const { url } = await serverProcess([BIN, 'serve', 'Large', '--port', '0'], { cwd });
  const { stdout, stderr } = await shell(
    `node -r ./peak.cjs ${BIN} call ${url} t.bytes | (sleep 2; wc -c)`,
    { cwd },
  );
  expect([Number(stdout), stderr]).toEqual([GIB, '']);
  expect(await (await fetch(`${url}/t/peak`)).json()).toBeLessThan(MAX_KIB);
  expect(Number(readFileSync(`${cwd}/peak`, 'utf8'))).toBeLessThan(MAX_KIB);
}, 120_000);

test('an upload over the limit gets its 413, and one below it arrives', async () => {
  const cwd = projectWith(FILES);
  const { url } = await serverProcess([BIN, 'serve', 'Large', '--port', '0'], { cwd });
  const upload = (size) =>
    shell(`truncate -s ${size} file && node ${BIN} call ${url} t.take --file file`, { cwd });
  expect((await upload(GIB)).stderr).toBe('ERROR 413: The body is over 33554432 bytes\n');
  expect((await upload(30_000_000)).stdout).toBe('30000000\n');
});
