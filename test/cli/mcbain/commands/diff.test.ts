import { toManifest } from 'mcbain/describe';
import { expect, test } from 'vitest';
import myApi from '../../../../examples/my-api/index.js';
import { mcbainInProcess as mcbain } from '../../../support/cli.js';
import { folderWith, ROOT } from '../../../support/projects.js';
import servedApi from '../../../support/served-api.js';
import { served } from '../../../support/servers.js';

test('mcbain diff takes files as PowerShell saves them, modules and servers', async () => {
  const manifest = toManifest(myApi);
  const cwd = folderWith({
    'old.json': Buffer.from(
      `\ufeff${JSON.stringify(manifest, null, 2).replaceAll('\n', '\r\n')}`,
      'utf16le',
    ),
    'newer.json': { ...manifest, manifestVersion: 2 },
    'package.txt': { name: 'other' },
  });
  const run = (...args) => mcbain(['diff', ...args], { cwd });
  expect(await run('old.json', `${ROOT}/examples/my-api`)).toMatchObject({
    code: 0,
    stdout: 'No changes.\n',
  });
  const { code, stdout } = await run(await served(servedApi), 'old.json', '--format=json');
  expect([code, JSON.parse(stdout)[0]]).toEqual([
    1,
    { level: 'breaking', where: 't', message: 'the topic is removed' },
  ]);
  expect((await run('old.json', 'newer.json')).stderr).toContain(
    'newer.json has manifest format 2, which is newer',
  );
  expect((await run('old.json', './package.txt')).stderr).toContain(
    'package.txt is not a manifest',
  );
  expect((await run('gone.json', 'old.json')).stderr).toMatch(/Cannot read .*gone.json/);
});
