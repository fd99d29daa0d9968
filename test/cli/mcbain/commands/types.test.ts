import { existsSync, readFileSync, statSync, utimesSync } from 'node:fs';
import { toManifest } from 'mcbain/describe';
import { serve } from 'mcbain/http';
import { expect, onTestFinished, test } from 'vitest';
import { renderTypes } from '../../../../src/describe/types/render-types.js';
import { mcbainInProcess } from '../../../support/cli.js';
import api from '../../../support/every-type.js';
import { folderWith } from '../../../support/projects.js';

const manifest = toManifest(api);
const text = renderTypes(manifest);
const SILENT = { code: 0, stdout: '', stderr: '' };

function project(files = {}) {
  const cwd = folderWith({ 'api.json': manifest, ...files });
  return { cwd, types: (...args) => mcbainInProcess(['types', './api.json', ...args], { cwd }) };
}

test('prints without --out, and otherwise writes the file and its folder', async () => {
  const { cwd, types } = project();
  expect(await types()).toEqual({ ...SILENT, stdout: text });
  expect(await types('--out', 'src/api.d.ts')).toEqual(SILENT);
  expect(readFileSync(`${cwd}/src/api.d.ts`, 'utf8')).toBe(text);
});

test('gives the same for a server as for its manifest', async () => {
  const server = await serve(api, { port: 0 });
  onTestFinished(() => server.close());
  expect(await mcbainInProcess(['types', server.url])).toEqual({ ...SILENT, stdout: text });
});

test('--check fails on a missing or a stale file, which only a run without it mends', async () => {
  const stale = renderTypes({ ...manifest, topics: manifest.topics.slice(1) });
  const { cwd, types } = project({ 'old.d.ts': stale });
  for (const [out, problem] of [
    ['new.d.ts', 'does not exist'],
    ['old.d.ts', 'is stale'],
  ])
    expect(await types('--out', out, '--check')).toMatchObject({
      code: 1,
      stderr: `${out} ${problem}. Run mcbain types without --check.\n`,
    });
  expect(existsSync(`${cwd}/new.d.ts`)).toBe(false);
  expect(readFileSync(`${cwd}/old.d.ts`, 'utf8')).toBe(stale);
  expect(await types('--out', 'old.d.ts')).toEqual(SILENT);
  expect(await types('--out', 'old.d.ts', '--check')).toEqual(SILENT);
});

test.each([
  ['CRLF', text.replaceAll('\n', '\r\n')],
  ['a BOM', `\ufeff${text}`],
  ['UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le')],
])('a file with %s is not stale, and is not touched', async (_, saved) => {
  const { cwd, types } = project({ 'api.d.ts': saved });
  utimesSync(`${cwd}/api.d.ts`, 1, 1);
  expect(await types('--out', 'api.d.ts', '--check')).toEqual(SILENT);
  expect(await types('--out', 'api.d.ts')).toEqual(SILENT);
  expect(statSync(`${cwd}/api.d.ts`).mtimeMs).toBe(1000);
});

test.each([
  [['--out', 'mine.d.ts'], 'mine.d.ts was not written by mcbain types, so it is left alone'],
  [['--out', 'api.json'], 'must be a TypeScript file'],
  [['--out', 'folder.ts'], 'Cannot read folder.ts'],
  [['--out', 'mine.d.ts/api.d.ts'], 'mine.d.ts/api.d.ts: E'],
  [['--check'], 'Name the file to check with --out'],
])('refuses %j', async (args, message) => {
  const mine = `export type Mine = 1;\n${text}`;
  const { cwd, types } = project({ 'mine.d.ts': mine, 'folder.ts/file': '' });
  expect(await types(...args)).toMatchObject({
    code: 100,
    stderr: expect.stringContaining(message),
  });
  expect(readFileSync(`${cwd}/mine.d.ts`, 'utf8')).toBe(mine);
});

test('refuses a part of an API', async () => {
  const { stderr } = await mcbainInProcess(
    ['types', 'Every.calls', '--api', './api.json'],
    project(),
  );
  expect(stderr).toContain('Name a whole API: calls is a part of Every.');
});
