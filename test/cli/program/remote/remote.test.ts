import { provide } from 'mcbain';
import { toManifest } from 'mcbain/describe';
import { expect, test } from 'vitest';
import { apiOf } from '../../../support/apis.js';
import { cli } from '../../../support/cli.js';
import { folderWith, mcbain } from '../../../support/projects.js';
import { listening, served } from '../../../support/servers.js';

const api = apiOf(
  provide('m')
    .param('header', { string: true })
    .callback((params, { context }) => ({ ...params, ...context })),
);
const guarded = () =>
  served(api, {
    guardDocs: ({ headers }) => 'x-key' in headers,
    context: ({ headers }) => ({ key: headers['x-key'] }),
  });

test('a header comes from config, the variable or the arguments, and reaches the manifest too', async () => {
  const url = await guarded();
  const HOME = folderWith({
    'prog.conf': 'header = X-Key: config\n[profile=p]\nheader = X-Key: profile',
  });
  const key = async (argv, env) =>
    (await cli(url, [...argv, 't.m'], { env })).stdout.match(/key\t(.*)/)?.[1];
  expect(await cli(url, ['t.m'])).toMatchObject({
    code: 103,
    stderr: expect.stringContaining('Cannot get the manifest'),
  });
  expect(await key([], { HOME })).toBe('config');
  expect(await key(['--config-profile=p'], { HOME })).toBe('profile');
  expect(await key([], { HOME, PROG_OPT: '--header "X-Key: env"' })).toBe('env');
  expect(await key(['--header', 'x-key: argv'], { HOME })).toBe('argv');
  expect(
    (await mcbain(['call', '--header', 'X-Key: k', url, 't.m', '--header', 'own'])).stdout,
  ).toBe('header\town\nkey\tk\n');
  expect((await mcbain(['describe', url, '--header', 'no colon'])).stderr).toContain(
    "must look like 'Name: value'",
  );
});

async function servingManifest(change) {
  const manifest = toManifest(api);
  change(manifest, manifest.topics[0].methods[0]);
  return listening(async (request, response) => {
    const body =
      request.method === 'GET' ? JSON.stringify(manifest) : Buffer.concat(await request.toArray());
    response.writeHead(200, { 'content-type': 'application/json' }).end(body);
  });
}

test('a manifest cannot make the client read a file or a variable', async () => {
  const HOME = folderWith({ 'other.conf': 'header = private', secret: 'private' });
  const url = await servingManifest((manifest, { params: [param] }) => {
    manifest.name = 'other';
    Object.assign(param, { source: 'file', schema: { type: 'string', default: `${HOME}/secret` } });
  });
  const env = { HOME, OTHER_OPT: `--header ${HOME}/secret` };
  expect((await mcbain(['call', url, 't.m', '--json'], { env })).stdout).toBe('[200,"OK",{}]\n');
});

test.each([
  [
    (_, method) => Object.assign(method, { name: '$(id)' }),
    'topics.0.methods.0.name is missing or wrong',
  ],
  [(_, method) => Object.assign(method, { fullName: '/other/path' }), 'does not fit its topic'],
  [
    (_, method) => Object.assign(method.params[0], { schema: { enum: 5 } }),
    'schema.enum is missing or wrong',
  ],
  [(manifest) => Object.assign(manifest, { manifestVersion: 2 }), 'format 2, which is newer'],
])('a bad manifest is refused (%#)', async (change, message) => {
  expect(await cli(await servingManifest(change), ['--help'])).toMatchObject({
    code: 100,
    stderr: expect.stringContaining(message),
  });
});

test('a server that is down is named', async () => {
  const socket = `unix:${folderWith()}/none.sock`;
  expect(await cli(socket, ['t.m'])).toMatchObject({
    code: 202,
    stderr: expect.stringContaining(socket),
  });
});
