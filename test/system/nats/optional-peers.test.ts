import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { broker } from '../../support/broker.js';
import { folderWith, node, projectWithInstall, TSC, writeFiles } from '../../support/projects.js';

const PROGRAM = `
import { createApi, provide, topic } from 'mcbain';
import { createNatsClient, serveNats } from 'mcbain/nats';
import { openTelemetry } from 'mcbain/otel';

const servers = process.argv[2];
const topics = { T: topic({ methods: [provide('one').callback(() => 1)] }) };
const show = (work: () => unknown) =>
  Promise.resolve().then(work).then(console.log, (error) => console.log(error.message));

await show(() => createApi({ name: 'A', topics, observers: [openTelemetry()] }).call('t.one'));
await show(async () => {
  const worker = await serveNats(createApi({ name: 'A', topics }), { servers });
  const client = await createNatsClient('A', { servers });
  return client.call('t.one').finally(client.close).finally(worker.close);
});
`;
const INSTALL_NATS = 'npm install @nats-io/transport-node@3.4';

function projectWithOnly(peers) {
  const files = {
    'main.ts': PROGRAM,
    'api.js':
      "import { createApi } from 'mcbain'; export default createApi({ name: 'A', topics: {} });",
    'tsconfig.json': {
      compilerOptions: { strict: true, module: 'nodenext', types: ['node'] },
      files: ['main.ts'],
    },
  };
  return projectWithInstall(files, peers);
}

/** The bundle is in a folder that has no packages. */
async function bundle(cwd, options) {
  const outfile = `${folderWith()}/bundle.mjs`;
  const common = { bundle: true, format: 'esm', platform: 'node', logLevel: 'silent' };
  await build({ ...common, ...options, absWorkingDir: cwd, entryPoints: ['main.ts'], outfile });
  return outfile;
}

test('without its peers, a program compiles, bundles, and is told what to install', async () => {
  const cwd = projectWithOnly([]);
  const { url } = await broker();
  expect(await node([TSC[7]], { cwd })).toMatchObject({ code: 0, stdout: '' });
  for (const program of ['main.js', await bundle(cwd)])
    expect((await node([program, url], { cwd })).stdout.split('\n')).toEqual([
      expect.stringContaining('npm install @opentelemetry/api'),
      expect.stringContaining(INSTALL_NATS),
      '',
    ]);
  for (const args of [
    ['work', './api.js', '--nats', url],
    ['describe', `${url}/A`],
  ]) {
    const { code, stderr } = await node(['node_modules/mcbain/dist/bin.js', ...args], { cwd });
    expect([code > 0, stderr]).toEqual([true, expect.stringContaining(INSTALL_NATS)]);
  }
});

test('mcbain bundle says to install esbuild, and needs no other peer', async () => {
  const argv = ['node_modules/mcbain/dist/bin.js', 'bundle', 'tool.js', '--out', 'tool'];
  const program = `import { runCli } from 'mcbain/cli';
    import { openTelemetry } from 'mcbain/otel';
    import { serveNats } from 'mcbain/nats';
    import { serve } from 'mcbain/http';
    import api from './api.js';
    if (process.env.SERVE) console.log(openTelemetry, serveNats, serve);
    await runCli(api);`;
  const [without, cwd] = [[], ['esbuild']].map((peers) =>
    writeFiles(projectWithOnly(peers), { 'tool.js': program }),
  );
  expect((await node(argv, { cwd: without })).stderr).toContain('npm install --save-dev esbuild');
  expect(await node(argv, { cwd })).toEqual({ code: 0, stdout: '', stderr: '' });
  expect((await node(['tool', '-v'], { cwd })).stdout).toBe('a (no version)\n');
});

test('with them, a bundle needs nothing else', async () => {
  const cwd = projectWithOnly(['@nats-io/transport-node', '@opentelemetry/api']);
  const { url } = await broker();
  // The NATS client is CommonJS, and requires Node's modules.
  const js =
    "import { createRequire as make } from 'node:module'; const require = make(import.meta.url);";
  const program = await bundle(cwd, { banner: { js } });
  expect(await node([program, url])).toEqual({ code: 0, stdout: '1\n1\n', stderr: '' });
});

test('mcbain bundle takes in the peers that a program uses', async () => {
  const cwd = writeFiles(
    projectWithOnly(['esbuild', '@nats-io/transport-node', '@opentelemetry/api']),
    {
      'tool.ts': `import { runCli } from 'mcbain/cli';
      import { provide } from 'mcbain';
      await runCli(provide('tool').param('url', 'string', { position: 0 }).callback(async () => void (await import('./main.js'))));`,
    },
  );
  const out = `${folderWith()}/tool`;
  const made = await node(['node_modules/mcbain/dist/bin.js', 'bundle', 'tool.ts', '--out', out], {
    cwd,
  });
  expect(made).toEqual({ code: 0, stdout: '', stderr: '' });
  expect(await node([out, (await broker()).url])).toEqual({
    code: 0,
    stdout: '1\n1\n',
    stderr: '',
  });
});
