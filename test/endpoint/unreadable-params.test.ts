import { inspect } from 'node:util';
import { type } from 'arktype';
import { Schema } from 'effect';
import { MethodError, provide } from 'mcbain';
import { diffManifests, renderHtml, toManifest, toOpenAPI } from 'mcbain/describe';
import * as v from 'valibot';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { z } from 'zod';
import { apiOf, echo, tryParams } from '../support/apis.js';
import { cli } from '../support/cli.js';
import { folderWith } from '../support/projects.js';
import { raw, served } from '../support/servers.js';

let warn = vi.fn();
beforeEach(() => {
  warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
});
afterEach(() => warn.mockRestore());

const foreign = (more = {}) => ({
  '~standard': { version: 1, vendor: 'other', validate: (value) => ({ value }), ...more },
});
const withJsonSchema = (input) => foreign({ jsonSchema: { input, output: input } });
const fail = () => {
  throw new Error('not now');
};
const Pin = z.object({ pin: z.string().meta({ secret: true }) });
const paramOf = (x) => toManifest(apiOf(echo({ x }))).topics[0].methods[0].params[0];

/** A Zod schema as a later release might make it. */
function later(change) {
  const schema = z.any();
  change(schema._zod);
  return z.object({ pin: schema });
}

const UNREADABLE = [
  ['an unknown library', 'library', foreign()],
  ['an unknown library with a JSON Schema', 'library', withJsonSchema(() => ({ type: 'object' }))],
  ['a converter that throws', 'library', withJsonSchema(fail)],
  ['an unknown library under rules', 'library', { keys: { pin: foreign() } }],
  ['a known library in an unknown form', 'version', foreign({ vendor: 'effect' })],
  ['a later Zod', 'version', later((zod) => Object.assign(zod, { version: { major: 5 } }))],
  ['an unknown type of Zod', 'version', later((zod) => Object.assign(zod.def, { type: 'new' }))],
  ['Zod inside ArkType', 'structure', type({ pin: Pin.shape.pin })],
  ['a getter that reads its input', 'structure', v.lazy((_) => v.any())],
  ['a getter that throws', 'structure', z.union([z.any(), z.lazy(fail)])],
  ['a mark behind a pipe', 'structure', z.unknown().pipe(Pin)],
];

test.each(UNREADABLE.map((row, index) => [...row, `m${index}`]))(
  'the texts of a parameter with %s are redacted, with one warning',
  async (_, reason, spec, name) => {
    const method = provide(name)
      .param('x', spec)
      .param('note', 'string')
      .callback(({ x, note }, call) => {
        call.log.warn(`${note} ${x.pin}`);
        throw new Error(`${note} ${x.pin}`);
      });
    const api = apiOf(method);
    const logged = [];
    const note = (entry) => logged.push(inspect(entry));
    const url = await served(api, { log: { warn: note }, onError: note });
    await raw(`${url}/t/${name}`, { body: '{"x":{"pin":"hunter2"},"note":"open"}' });
    const { stderr } = await cli(api, [`t.${name}`, '--x-json={"pin":"hunter2"}', '--note=open']);
    expect([...logged, stderr]).toEqual(Array(3).fill(expect.stringContaining('open ***')));
    expect(logged.join() + stderr).not.toContain('hunter2');
    expect(warn.mock.calls).toEqual([
      [expect.stringMatching(`parameter x of method t.${name} .* secret: true or secret: false`)],
    ]);
    expect(paramOf(spec).unreadable).toBe(reason);
  },
);

test('schemas that hold no other are readable', () => {
  const { Any, Unknown, Object: Hash, SymbolFromSelf, Struct, standardSchemaV1 } = Schema;
  const specs = [
    z.tuple([z.any(), z.unknown(), z.nan(), z.symbol(), z.custom(), z.transform(String), z.json()]),
    standardSchemaV1(Struct({ Any, Unknown, Hash, SymbolFromSelf })),
    type({ a: 'unknown', b: 'string.json.parse', c: 'symbol', d: 'never[]' }),
    v.lazy(() => v.any()),
  ];
  expect(specs.map((spec) => paramOf(spec).unreadable)).toEqual(specs.map(() => undefined));
});

test("what validation makes of the value is redacted, in an error's code and data too", async () => {
  const method = provide('m')
    .param('x', foreign({ validate: (text) => ({ value: btoa(text) }) }))
    .callback(({ x }) => {
      throw new MethodError(x, { status: 409, data: { x } });
    });
  const { status, text } = await raw(`${await served(apiOf(method))}/t/m`, {
    body: '{"x":"hunter222"}',
  });
  expect([status, text]).toEqual([409, expect.stringContaining('***')]);
  expect(text).not.toContain(btoa('hunter222'));
});

test('a message that quotes a part of the value is replaced', () => {
  const x = foreign({ validate: ({ pin }) => ({ issues: [{ message: pin.toUpperCase() }] }) });
  expect(tryParams({ x }, { x: { pin: 'hunter2' } }).error.issues[0].message).toBe('is not valid');
});

test('a command line does not quote a value that it cannot use', async () => {
  const api = apiOf(echo({ x: z.union([z.object({ pin: z.string() }), z.lazy(fail)]) }));
  for (const argv of [['--x-json', '{"pin":hunter2}'], ['--xhunter2'], ['hunter2']]) {
    const { code, stderr } = await cli(api, ['t.m', ...argv]);
    expect(code).not.toBe(0);
    expect(stderr).not.toContain('hunter2');
  }
});

test.each([
  [true, '***'],
  [false, 'hunter2'],
])('secret: %s settles the matter, and ends the warning', async (secret, shown) => {
  const method = provide('settled')
    .param('x', foreign(), { secret })
    .callback(({ x }, call) => call.log.warn(`got ${x}`));
  expect((await cli(apiOf(method), ['t.settled', '--x=hunter2'])).stderr).toContain(`got ${shown}`);
  expect(warn).not.toHaveBeenCalled();
});

test('it is not a declared secret, and no change from a manifest without the mark', () => {
  const schema = { type: 'string', enum: ['a', 'b'] };
  const method = provide('m')
    .param(
      'x',
      withJsonSchema(() => ({ ...schema, default: 'a' })),
    )
    .readonly()
    .callback(() => {});
  const manifest = toManifest(apiOf(method));
  const [{ unreadable, ...param }] = manifest.topics[0].methods[0].params;
  expect(param.secret).toBeUndefined();
  expect(param.schema).toMatchObject({ ...schema, 'x-default': 'secret' });
  expect(toOpenAPI(manifest).paths['/t/m']).toHaveProperty('get');
  expect(renderHtml(manifest)).not.toContain('type="password"');

  const saved = structuredClone(manifest);
  const { 'x-default': _, ...shown } = param.schema;
  saved.topics[0].methods[0].params = [{ ...param, schema: { ...shown, default: 'a' } }];
  expect(diffManifests(saved, manifest)).toEqual([]);
});

test('the journal stores a step that holds it, unless that is a copy of a declared secret', async () => {
  const step = provide('step')
    .param('x', foreign())
    .callback(() => {});
  const method = provide('m')
    .param('x', foreign())
    .param('key', 'string', { secret: true })
    .undoable()
    .callback(({ x }, call) => call.onUndo(step, { x }));
  const env = { XDG_STATE_HOME: folderWith() };
  const run = (key) => cli(apiOf([step, method]), ['t.m', '--x=hunter2', '--key', key], { env });
  expect(await run('another')).toMatchObject({ code: 0 });
  expect((await run('hunter2')).stderr).toContain('it holds a secret');
});
