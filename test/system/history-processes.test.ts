import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fileTool } from '../support/file-tool.js';
import { shell } from '../support/projects.js';

const filesNamed = (names) => Object.fromEntries(names.map((name) => [`d/${name}`, name]));
const namesIn = ({ cwd }) => readdirSync(`${cwd}/d`).sort().join(' ');

test('the file tool renames a batch, and undoes and redoes it from another folder', async () => {
  const place = fileTool(filesNamed(['a.txt', 'b.txt', 'c.md']));
  const after = async (script) => [(await shell(script, place)).code, namesIn(place)];
  expect(await after('cd d; file-tool files rename .txt .bak *.txt')).toEqual([
    0,
    'a.bak b.bak c.md',
  ]);
  expect(await after('file-tool --undo')).toEqual([0, 'a.txt b.txt c.md']);
  expect(await after('cd /; file-tool --redo')).toEqual([0, 'a.bak b.bak c.md']);
  expect(await after('cd d; touch b.md; file-tool files rename .bak .md *.bak')).toEqual([
    109,
    'a.bak b.bak b.md c.md',
  ]);
});

test('processes at once lose no entry, and undo each only once', async () => {
  const names = [...'abcdefgh'];
  const place = fileTool(filesNamed(names));
  const together = async (command) =>
    (await shell(`for n in ${names.join(' ')}; do ${command} & done; wait`, place)).stdout;
  await together('file-tool files move d/$n d/$n.new');
  expect(new Set((await together('file-tool --undo')).trim().split('\n')).size).toBe(8);
  expect(namesIn(place)).toBe(names.join(' '));
  await together('file-tool --redo');
  expect(namesIn(place)).toBe(names.map((name) => `${name}.new`).join(' '));
});

test('a journal that cannot grow stops the method before its change', async () => {
  const names = Array.from({ length: 40 }, (_, index) => `${index + 10}.txt`);
  const place = fileTool(filesNamed(names));
  const { code, stderr } = await shell(
    "trap '' XFSZ; ulimit -f 2; file-tool files rename .txt .md d/*",
    place,
  );
  expect([code, stderr]).toEqual([
    200,
    expect.stringMatching(/^ERROR 500: Cannot write the journal .*\n$/),
  ]);
  expect([namesIn(place), readdirSync(`${place.cwd}/state/file-tool/history`)]).toEqual([
    names.join(' '),
    [],
  ]);
});

test.each([
  ['SIGINT', 130],
  ['SIGTERM', 143],
])('%s midway rolls back', async (signal, code) => {
  const place = fileTool({
    ...filesNamed(['a.txt', 'b.txt', 'c.txt']),
    'interrupt.cjs': `const { promises } = require('fs'), { rename } = promises;
      promises.rename = async (from, to) => {
        await rename(from, to);
        if (from.endsWith('b.txt')) await new Promise((done) => setTimeout(done, 200, process.kill(process.pid, '${signal}')));
      };`,
  });
  expect(
    await shell('node -r ./interrupt.cjs bin/file-tool files rename .txt .md d/*', place),
  ).toEqual({ code, stdout: '', stderr: '' });
  expect([namesIn(place), readFileSync(`${place.cwd}/d/a.txt`, 'utf8')]).toEqual([
    'a.txt b.txt c.txt',
    'a.txt',
  ]);
});
