import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { provide } from 'mcbain';
import { expect, test } from 'vitest';
import { thisProcess } from '../../../../cli/program/history/owner.js';
import { apiOf } from '../../../support/apis.js';
import { cli } from '../../../support/cli.js';
import { folderWith } from '../../../support/projects.js';

const api = apiOf([
  provide('plain').callback(() => {}),
  provide('change')
    .undoable()
    .callback((_, call) => call.onUndo('t.plain')),
]);

function history(home = folderWith()) {
  const folder = `${home}/prog/history`;
  mkdirSync(folder, { recursive: true });
  return { folder, prog: (word) => cli(api, [word], { env: { XDG_STATE_HOME: home } }) };
}

test.each([
  ['a dangling link', (file) => symlinkSync('absent', file)],
  ['a link to itself', (file) => symlinkSync(file, file)],
  ['a link to a device', (file) => symlinkSync('/dev/zero', file)],
  ['a FIFO', (file) => execFileSync('mkfifo', [file])],
  ['a folder', (file) => mkdirSync(file)],
])('%s is named', async (_, make) => {
  const { folder, prog } = history();
  const file = `${folder}/000001-abc.unfinished.jsonl`;
  make(file);
  for (const word of ['t.change', '--undo', '--redo', '--history', '--clear-history'])
    expect(await prog(word)).toMatchObject({ code: 200, stderr: expect.stringContaining(file) });
  expect((await prog('t.plain')).code).toBe(0);
});

test.each([
  ['this process', thisProcess()],
  ['the bare PID of this process', process.pid],
  ['an unrelated process', process.ppid],
])('a file that is held by %s is named', async (_, holder) => {
  const { folder, prog } = history();
  const file = `${folder}/000001-abc.${holder}.jsonl`;
  writeFileSync(file, '');
  expect(await prog('--undo')).toMatchObject({ code: 109, stderr: expect.stringContaining(file) });
});

test('too many journals are refused', async () => {
  const { folder, prog } = history();
  for (let number = 0; number <= 10_000; number++) writeFileSync(`${folder}/${number}-a.jsonl`, '');
  expect((await prog('--history')).stderr).toContain(`${folder} holds 10001 journals`);
});

test('a huge number is followed by the next', async () => {
  const { folder, prog } = history();
  const header = '{"journalVersion":1,"time":"","command":"","cwd":"/"}';
  writeFileSync(`${folder}/${'9'.repeat(30)}-a.jsonl`, `${header}\n{"phase":"done"}\n`);
  await prog('t.change');
  expect(readdirSync(folder).sort()[0]).toMatch(/^10{30}-/);
});

test('a folder that cannot be made is named', async () => {
  const { stderr } = await cli(api, ['t.change'], { env: { XDG_STATE_HOME: '/proc/absent' } });
  expect(stderr).toContain('Cannot write the journal /proc/absent/prog/history');
});
