import fc from 'fast-check';
import { provide } from 'mcbain';
import { createClient } from 'mcbain/client';
import { createHandler } from 'mcbain/http';
import * as v from 'valibot';
import { beforeAll, describe, expect, test } from 'vitest';
import { apiOf } from '../../support/apis.js';
import { ADAPTERS, raw } from '../../support/servers.js';

const api = apiOf(
  provide('m')
    .params({
      file: v.optional(v.file()),
      text: v.optional(v.string()),
      tags: v.optional(v.array(v.string())),
      about: v.optional(v.object({ at: v.optional(v.date()), n: v.optional(v.number()) })),
      rows: v.optional(v.array(v.object({ n: v.number() }))),
    })
    .callback(async ({ file, ...rest }) => ({
      ...rest,
      ...(file && { file: [file.name, file.type, await file.text()] }),
    })),
);
const TYPE = 'multipart/form-data; boundary=cut';
const JSON_PART = '\r\nContent-Type: application/json';
const part = (headers, content) =>
  `--cut\r\nContent-Disposition: form-data; ${headers}\r\n\r\n${content}\r\n`;
const form = (...parts) => Buffer.from(`${parts.join('')}--cut--\r\n`, 'latin1');

describe.each(Object.keys(ADAPTERS))('through %s', (adapter) => {
  let url: string;
  beforeAll(async () => {
    url = await ADAPTERS[adapter](api, { limits: { body: 2000, upload: 200_000, nesting: 4 } });
  });
  async function post(body, type = TYPE) {
    const { status, text } = await raw(`${url}/t/m`, { headers: { 'content-type': type }, body });
    return status === 200 ? JSON.parse(text) : `${status} ${JSON.parse(text).detail}`;
  }

  test.each([
    ['a name with no quotes', part('NAME=text', 'Tea'), { text: 'Tea' }],
    [
      'filename*, which wins',
      part(`name=file; filename="=?utf-8?B?w6k=?="; filename*=utf-8''%C3%A9`, 'x'),
      { file: ['é', 'text/plain', 'x'] },
    ],
    [
      'a filename* that cannot be read',
      part(`name=file; filename=a; filename*=none''b`, 'x'),
      { file: ['a', 'text/plain', 'x'] },
    ],
    [
      'a file with no name',
      part('name="file"\r\nContent-Type: image/png', 'x'),
      { file: ['blob', 'image/png', 'x'] },
    ],
    ['a file input that was left empty', part('name="file"; filename=""', ''), {}],
    [
      'text in Latin-1',
      part('name=text\r\nContent-Type: text/plain; charset=iso-8859-1', 'caf\xe9'),
      { text: 'café' },
    ],
    [
      '_charset_',
      part('name=text', 'caf\xe9') + part('name=_charset_', 'latin1'),
      { text: 'café' },
    ],
    ['base64', part('name=text\r\nContent-Transfer-Encoding: base64', 'VG\r\nVh'), { text: 'Tea' }],
    [
      'JSON with a file name',
      part(`name=about; filename=blob${JSON_PART}`, '{"at":"2020-01-02T00:00:00Z"}'),
      { about: { at: '2020-01-02T00:00:00.000Z' } },
    ],
    ['a JSON list of strings', part(`name=tags${JSON_PART}`, '["a","b"]'), { tags: ['a', 'b'] }],
    ['one JSON element', part(`name=rows${JSON_PART}`, '{"n":1}'), { rows: [{ n: 1 }] }],
    [
      'a JSON part for each element',
      part(`name=rows${JSON_PART}`, '{"n":1}').repeat(2),
      { rows: [{ n: 1 }, { n: 1 }] },
    ],
    ['a JSON string', part(`name=text${JSON_PART}`, '"Tea"'), { text: 'Tea' }],
    ['a JSON document for a string', part(`name=text${JSON_PART}`, '{ }'), { text: '{ }' }],
    [
      'a JSON file for a file',
      part(`name=file; filename=a.json${JSON_PART}`, '{}'),
      { file: ['a.json', 'application/json', '{}'] },
    ],
  ])('%s is read', async (_, parts, params) => {
    expect(await post(form(parts))).toEqual(params);
  });

  test.each([
    [part('name=text', 'caf\xe9'), '400 The field text is not valid UTF-8'],
    [part('name=text\r\nContent-Type: text/plain; charset=none', 'a'), '415 Send the parameters'],
    [part('name=text\r\nContent-Transfer-Encoding: quoted-printable', 'a'), '415 Send each part'],
    [part('filename=a', 'a'), '400 The body is not valid multipart'],
    [
      part(`name=file; filename=${'a'.repeat(9000)}`, ''),
      '413 The headers of a part are over 8192',
    ],
    [part(`name=about; filename=a${JSON_PART}`, `{${' '.repeat(2000)}}`), '413 The fields that'],
    [part(`name=about; filename=a${JSON_PART}`, '{"n":'), '400 about '],
    [part(`name=rows${JSON_PART}`, '[[[[[1]]]]]'), '400 The parameters nest more than 4'],
  ])('form %# is refused', async (parts, start) => {
    expect(await post(form(parts))).toContain(start);
  });

  test('the charset of the whole form is that of its texts', async () => {
    const body = form(part('name=text', 'caf\xe9'));
    expect(await post(body, `${TYPE}; charset=ISO-8859-1`)).toEqual({ text: 'café' });
  });

  test('a form with no end is refused', async () => {
    expect(await post(part('name=text', 'a'))).toContain('400 The body is not valid multipart');
  });

  test('a long boundary and too many parts are refused before the body ends', async () => {
    expect(await post([null], TYPE + 'a'.repeat(68))).toBe(
      '400 The boundary is over 70 characters',
    );
    expect(await post([part('name=a', '').repeat(1500), null])).toBe(
      '413 The form has over 1000 parts',
    );
  });

  test.each(['a"b', 'a\\b', 'a\\', 'a; name=b', '100%', 'é\n.txt'])(
    'the file name %j arrives',
    async (name) => {
      const file = new File([], name, { type: 'image/png' });
      expect(await createClient(url).call('t.m', { file })).toEqual({
        file: [name, 'image/png', ''],
      });
    },
  );
});

test('a file is the same however its form is cut into chunks', async () => {
  const handler = createHandler(api);
  const piece = fc.constantFrom('\r\n', '\r\n--cu', '-', 'a'.repeat(1000), 'b'.repeat(9000));
  const size = fc.constantFrom(1, 2, 17, 1000, 16_385);
  const property = fc.asyncProperty(fc.array(piece, { maxLength: 6 }), size, async (all, step) => {
    const bytes = form(part('name=file; filename=a', all.join('')), part('name=text', 'Tea'));
    let at = 0;
    const body = new ReadableStream({
      pull(controller) {
        controller.enqueue(bytes.subarray(at, at + step));
        at += step;
        if (at >= bytes.length) controller.close();
      },
    });
    const init = { method: 'POST', headers: { 'content-type': TYPE }, body, duplex: 'half' };
    const answer = await handler(new Request('http://localhost/t/m', init));
    expect(await answer.json()).toEqual({ file: ['a', 'text/plain', all.join('')], text: 'Tea' });
  });
  await fc.assert(property, { seed: 1, numRuns: 30 });
});
