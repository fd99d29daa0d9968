import { createApi, provide, topic } from 'mcbain';
import { expect, test } from 'vitest';
import { cli } from '../support/cli.js';

const method = provide('m')
  .param('fail', { boolean: true })
  .callback(({ fail }) => (fail ? JSON.parse('{') : 'done'));

test.each([
  [[], 0],
  [['--help'], 0],
  [['--bad'], 100],
  [['--fail'], 200],
])('afterRun hears the exit code of %j once, and cannot change it', async (argv, code) => {
  const seen = [];
  const listeners = process.listenerCount('exit');
  expect((await cli(method, argv, { hooks: { afterRun: (ended) => seen.push(ended) } })).code).toBe(
    code,
  );
  expect([seen, process.listenerCount('exit')]).toEqual([[code], listeners]);
});

test('it comes after what setup opened is closed', async () => {
  const seen = [];
  const setup = ({ onClose }) => onClose(() => seen.push('closed'));
  const api = createApi({ name: 'A', setup, topics: { T: topic({ methods: [method] }) } });
  await cli(api, ['t.m'], { hooks: { afterRun: () => seen.push('afterRun') } });
  expect(seen).toEqual(['closed', 'afterRun']);
});

test('it runs when the API cannot be loaded', async () => {
  const seen = [];
  const load = () => Promise.reject(new Error('broken'));
  await expect(cli(load, [], { hooks: { afterRun: (code) => seen.push(code) } })).rejects.toThrow(
    'broken',
  );
  expect(seen).toEqual([200]);
});

test('its own failure is reported, and fails a command that had succeeded', async () => {
  const hooks = { afterRun: () => Promise.reject(new Error('late')) };
  expect(await cli(method, [], { hooks })).toEqual({
    code: 200,
    stdout: 'done\n',
    stderr: 'ERROR 500: late\n',
  });
  expect((await cli(method, ['--bad'], { hooks })).code).toBe(100);
});
