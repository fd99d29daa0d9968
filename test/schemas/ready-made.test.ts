import { symlinkSync } from 'node:fs';
import { homedir } from 'node:os';
import { toManifest } from 'mcbain/describe';
import { hashFromJson, moduleNames, path, table, unixDirname, unsafeCode } from 'mcbain/schemas';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { apiOf, echo, rejectsOf, tryParams } from '../support/apis.js';
import { folderWith } from '../support/projects.js';

const root = folderWith({
  'plugins/a.js': '',
  'plugins/b.ts': '',
  'plugins/num/count.js': '',
  'plugins/notes.txt': '',
  'outside/secret.js': '',
});
symlinkSync(`${root}/outside`, `${root}/plugins/link`);
const rejects = (x, value) => rejectsOf({ x }, { x: value })?.x;
const schemaOf = (x) => toManifest(apiOf(echo({ x }))).topics[0].methods[0].params[0].schema;

test.each([
  [{}, '', ['path(1)']],
  [{}, 'none', undefined],
  [{ exists: true }, 'a\0b', ['exists(1)']],
  [{ exists: false }, root, ['absent(1)']],
  [{ isFile: true }, root, ['is_file(1)']],
  [{ isFile: true }, `${root}/plugins/a.js`, undefined],
  [{ isDir: true }, `${root}/plugins/a.js/x`, ['is_dir(1)']],
  [{ isDir: true }, root, undefined],
])('path(%j) case %#', (options, value, expected) =>
  expect(rejects(path(options), value)).toEqual(expected),
);

test('a default path is looked for when it is used', () => {
  expect(rejectsOf({ x: v.optional(path({ isFile: true }), 'later') }, {})).toEqual({
    x: ['is_file(1)'],
  });
});

test('unixDirname', () => {
  const names = ['~', '~/a//b/', '/', '//', 'a~/'].map((name) => v.parse(unixDirname(), name));
  expect(names).toEqual([homedir(), `${homedir()}/a/b`, '/', '/', 'a~']);
  for (const name of ['', 'a\0', 'é'.repeat(128)])
    expect(rejects(unixDirname(), name)).toEqual(['unix_dirname(1)']);
});

test('hashFromJson', () => {
  for (const value of ['', 1, [], '[]', '{', 'null'])
    expect(v.is(hashFromJson(), value)).toBe(false);
  const spec = hashFromJson({ keys: { a: 'integer' } });
  expect([v.parse(spec, '{"a":1}'), v.parse(spec, { a: 1 })]).toEqual([{ a: 1 }, { a: 1 }]);
  expect(rejects(spec, '{"a":"x"}')).toEqual({ a: ['integer(1)'] });
  expect(tryParams({ spec }, { spec: '{secret' }).error.issues[0].message).toBe(
    'must be valid JSON',
  );
});

describe('moduleNames', () => {
  const spec = moduleNames({ from: `${root}/plugins` });
  test.each([
    ['?', ['a', 'b']],
    ['**', ['a', 'b', 'num/count']],
    ['[ac]', ['a']],
    ['{b,num/*}', ['b', 'num/count']],
  ])('%s expands', (pattern, names) =>
    expect(v.parse(spec, [pattern]).map(({ name }) => name)).toEqual(names),
  );

  test('arguments follow =', () => {
    expect(v.parse(spec, ['num/count=pattern,a=b'])).toEqual([
      { name: 'num/count', args: ['pattern', 'a=b'], file: `${root}/plugins/num/count.js` },
    ]);
  });

  test.each(['../outside/secret', `${root}/outside/secret`, 'link/secret', 'link/*', 'notes', ''])(
    '%j is refused',
    (name) => {
      expect(Object.keys(rejects(spec, ['a', name]))).toEqual(['1']);
    },
  );
});

test('unsafeCode compiles text, and is marked wherever it stands', () => {
  expect([v.parse(unsafeCode(), '(x) => x * 2')(4), v.parse(unsafeCode(), Math.abs)]).toEqual([
    8,
    Math.abs,
  ]);
  expect([rejects(unsafeCode(), '5'), rejects(unsafeCode(), '(')]).toEqual([
    ['code(1)'],
    ['code(1)'],
  ]);
  const hidden = v.pipe(v.string(), v.parseJson(), v.object({ code: unsafeCode() }));
  expect(JSON.stringify(schemaOf(hidden))).toContain('"x-unsafe-code":true');
});

describe('table', () => {
  const fields = { id: 'integer', name: { spec: { string: true }, description: 'Its name.' } };
  test.each([
    [{}, [{ id: 1 }, [2, 'b']], undefined],
    [
      {},
      [{ id: 'x' }, [2, 3], 4],
      { 0: { id: ['integer(1)'] }, 1: { 1: ['string(1)'] }, 2: { _self: ['hash(1)'] } },
    ],
    [{}, [{ id: 1, _a: 1 }, [2, 'b', 3]], { 0: { _a: ['unknown(1)'] }, 1: { 2: ['unknown(1)'] } }],
    [{ allowUnderscoreFields: true }, [{ id: 1, _a: 1, b: 1 }], { 0: { b: ['unknown(1)'] } }],
    [{ allowExtraFields: true }, [{ id: 1, b: 1 }, [2, 'b', 3]], undefined],
    [{ primaryKey: 'id' }, [{ id: 1 }, [1]], { 1: ['primary_key(1)'] }],
    [{ fields: { id: 'integer' } }, [1, 'x'], { 1: ['integer(1)'] }],
  ])('with %j, rows %j', (options, rows, expected) =>
    expect(rejects(table({ fields, ...options }), rows)).toEqual(expected),
  );

  test('publishes its columns', () => {
    const schema = schemaOf(table({ fields, primaryKey: 'id' }));
    expect(schema['x-table']).toEqual({ columns: ['id', 'name'], primaryKey: ['id'] });
    expect(schema.items.anyOf[0].properties.name.description).toBe('Its name.');
  });
});
