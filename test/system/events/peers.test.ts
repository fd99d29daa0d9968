import { expect, test } from 'vitest';
import { jetStreamBroker } from '../../support/broker.js';
import { folderWith, node, projectWithInstall } from '../../support/projects.js';

const TOOL = `import { provide } from 'mcbain';
import { runCli } from 'mcbain/cli';
import { createBus } from 'mcbain/events';

await runCli(provide('tool').param('servers', 'string', { position: 0 }).callback(async ({ servers }) => {
  await createBus({ events: {} });
  return createBus({ events: {}, nats: { servers } }).then((bus) => bus.close().then(() => 'closed'), (error) => error.message);
}));`;

test.each([
  ['is told what to install', [], 'npm install @nats-io/transport-node @nats-io/jetstream'],
  ['ends once its bus is closed', ['@nats-io/transport-node', '@nats-io/jetstream'], 'closed'],
])('a program, bundled or not, %s', async (_, peers, said) => {
  const { url } = await jetStreamBroker();
  const cwd = projectWithInstall({ 'tool.js': TOOL }, ['esbuild', ...peers]);
  const out = `${folderWith()}/tool`;
  const bundle = ['node_modules/mcbain/dist/bin.js', 'bundle', 'tool.js', '--out', out];
  expect(await node(bundle, { cwd })).toEqual({ code: 0, stdout: '', stderr: '' });
  for (const program of ['tool.js', out])
    expect(await node([program, url], { cwd })).toEqual({
      code: 0,
      stdout: expect.stringContaining(said),
      stderr: '',
    });
});
