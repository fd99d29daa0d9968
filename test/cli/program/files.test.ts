import { writeFileSync } from 'node:fs';
import { Readable, Writable } from 'node:stream';
import { type } from 'arktype';
import { provide } from 'mcbain';
import { runExamples } from 'mcbain/describe';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { apiOf } from '../../support/apis.js';
import { cli, mcbainInProcess } from '../../support/cli.js';
import { folderWith } from '../../support/projects.js';
import { served } from '../../support/servers.js';

const BYTES = new Uint8Array([0, 255, 10, 27]);
const cwd = folderWith({ 'a.TXT': 'one', '[b] "é".png': 'two', 'sub/c': 'three' });
writeFileSync(`${cwd}/large.zip`, Buffer.alloc(3 * 2 ** 20));
writeFileSync(`${cwd}/huge.zip`, Buffer.alloc(20 * 2 ** 20));
const about = async (file) => `${file.name}|${file.type}|${await file.text()}`;
const SPECS = {
  valibot: [v.file(), 'File'],
  blob: [v.blob(), 'File'],
  bytes: [v.instance(Uint8Array), 'Uint8Array'],
  zod: [z.file(), 'File'],
  zodclass: [z.instanceof(File), 'File'],
  zodbytes: [z.instanceof(Uint8Array), 'Uint8Array'],
  ark: [type('File'), 'File'],
  arkbytes: [type('TypedArray.Uint8'), 'Uint8Array'],
  arkbuffer: [type.instanceOf(Buffer), 'Buffer'],
};
const gives = (name, callback) => provide(name).readonly().callback(callback);
const api = apiOf([
  ...Object.entries(SPECS).map(([name, [spec]]) =>
    provide(name)
      .param('x', spec)
      .callback(({ x }) => `${x.constructor.name} ${x.size ?? x.length}`),
  ),
  provide('many')
    .param('files', v.array(v.file()), { position: 0, greedy: true })
    .callback(({ files }) => Promise.all(files.map(about))),
  provide('nested')
    .param('doc', z.object({ cover: z.file(), parts: z.record(z.string(), z.file()) }))
    .callback(({ doc }) => Promise.all([doc.cover, doc.parts.k].map(about))),
  provide('piped')
    .param('x', v.file(), { source: 'stdin' })
    .callback(({ x }) => about(x)),
  provide('either')
    .param('x', v.optional(v.union([v.string(), v.file()]), 'a.TXT'))
    .callback(({ x }) => x),
  gives('whole', () => new File([BYTES], 'a.bin')),
  gives('chunks', () => Readable.from([BYTES, BYTES], { objectMode: false })),
  gives('text', () => new Blob(['é\u001b[2J\n'])),
  gives('inside', () => ({ a: BYTES, b: [new Blob(['hi'])] })),
]);
const url = await served(api, { limits: { upload: 2 ** 22 } });

describe.each([
  ['local', api],
  ['remote', url],
])('%s', (_, target) => {
  const run = (argv, options) => cli(target, argv, { cwd, ...options });
  const out = async (argv, options) => {
    const { stdout, stderr } = await run(argv, options);
    return stdout + stderr;
  };
  async function bytesOf(argv, isTTY = false) {
    const chunks = [];
    const stdout = new Writable({ write: (chunk, _, done) => done(void chunks.push(chunk)) });
    const { stderr } = await run(argv, { stdout: Object.assign(stdout, { isTTY }) });
    return stderr || Buffer.concat(chunks);
  }

  test.each(Object.entries(SPECS))('%s takes a path', async (name, [, className]) => {
    expect(await out([`t.${name}`, '--x', 'a.TXT'])).toBe(`${className} 3\n`);
    expect(await out([`t.${name}`, '--x', 'large.zip'])).toBe(`${className} ${3 * 2 ** 20}\n`);
    expect(await out([`t.${name}`, '--help'])).toMatch(
      /-x <file>\s+\(required, (file|blob|bytes), a path, or - for/,
    );
  });

  test('files keep their names and get types, in lists and hashes too', async () => {
    expect(await out(['t.many', 'a.TXT', '[b] "é".png', '-'], { input: 'in' })).toBe(
      'a.TXT|text/plain|one\n[b] "é".png|image/png|two\nstdin|application/octet-stream|in\n',
    );
    expect(await out(['t.nested', '--doc-cover', 'a.TXT', '--doc-parts', 'k=sub/c'])).toBe(
      'a.TXT|text/plain|one\nc|application/octet-stream|three\n',
    );
    expect(await out(['t.piped'], { input: 'in' })).toBe('stdin|application/octet-stream|in\n');
  });

  test('what cannot be read is named', async () => {
    expect(await out(['t.many', 'no'])).toContain('Cannot read no: no such file or directory.');
    expect(await out(['t.many', 'sub'])).toContain('Cannot read sub: it is a folder, not a file.');
    expect(await out(['t.many', '-', '-'])).toContain('Only one parameter can read standard input');
  });

  test('no file is read for a default, for JSON, or where text would do', async () => {
    expect(await out(['t.either'])).toBe('a.TXT\n');
    expect(await out(['t.either', '--x', 'a.TXT'])).toBe('a.TXT\n');
    expect(await out(['t.many', '--files-json', '["aGk="]'])).toMatch(/\|hi\n$/);
    expect((await run(['t.many', '--files-yaml', '[a.TXT]'])).code).toBe(100);
  });

  test('bytes are written raw, or as base64 in JSON', async () => {
    expect(await bytesOf(['t.whole'])).toEqual(Buffer.from(BYTES));
    expect(await bytesOf(['t.chunks'])).toEqual(Buffer.concat([BYTES, BYTES]));
    expect(await out(['t.whole', '--json'])).toBe('[200,"OK","AP8KGw=="]\n');
    expect(await out(['t.inside', '--json'])).toBe('[200,"OK",{"a":"AP8KGw==","b":["aGk="]}]\n');
  });

  test('a terminal gets text without its escapes, and no binary', async () => {
    expect(await bytesOf(['t.whole'], true)).toContain('Redirect it with > FILE');
    expect(String(await bytesOf(['t.text'], true))).toMatch(/^é\\\w+\[2J\n$/);
  });
});

test('a file over the limit of the server gets its 413', async () => {
  expect((await cli(url, ['t.many', 'huge.zip'], { cwd })).stderr).toContain('ERROR 413');
});

test('a file parameter completes paths', async () => {
  const COMP_LINE = 'prog t zod --x a.';
  const env = { COMP_LINE, COMP_POINT: String(COMP_LINE.length) };
  expect((await cli(api, [], { cwd, env })).stdout).toContain('a.TXT');
});

test('examples compare the content of bytes, however it is divided', async () => {
  const withExamples = (text) =>
    apiOf([
      provide('copy')
        .param('file', v.file())
        .readonly()
        .example({ params: { file: new File(['hi'], 'a') }, result: new Blob([text]) })
        .callback(({ file }) => new Blob([file.name, file])),
      provide('whole')
        .readonly()
        .example({ result: Buffer.from(text) })
        .callback(() => new Blob(['ahi'])),
      provide('chunks')
        .readonly()
        .example({ result: [Buffer.from(text)] })
        .callback(async function* () {
          yield* ['a', 'h', 'i'].map((letter) => Buffer.from(letter));
        }),
    ]);
  const outcomes = await runExamples(withExamples('ahi'));
  expect(outcomes.map(({ status }) => status)).toEqual(['passed', 'passed', 'passed']);
  await expect(runExamples(withExamples('ah'))).rejects.toThrow('3 of 3 examples');
  const remote = await mcbainInProcess(['test', await served(withExamples('ahi'))]);
  expect(remote).toMatchObject({ code: 0, stdout: expect.stringContaining('2 passed') });
});

test('--cors-credentials needs origins', async () => {
  const argv = ['serve', '--api', 'examples/my-api', '--port', '0', '--cors-credentials'];
  expect((await mcbainInProcess([...argv, '--cors', '*'])).stderr).toContain('needs --cors with');
});
