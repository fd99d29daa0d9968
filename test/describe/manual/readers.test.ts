import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { provide } from 'mcbain';
import { renderHtml, renderMan, renderMarkdown, renderText, toManifest } from 'mcbain/describe';
import { serve } from 'mcbain/http';
import * as v from 'valibot';
import { expect, onTestFinished, test } from 'vitest';
import { apiOf, echo } from '../../support/apis.js';
import atlas from '../../support/places.js';

const manifest = toManifest(atlas);
const methodsFor = (reader, target) =>
  renderText(manifest, { for: reader, target }).split(/\n(Types|Topics):/)[0];

test('for code, a method has a synopsis and no routes or command lines', () => {
  expect(methodsFor('code', 'Places')).toMatchInlineSnapshot(`
    "Atlas.Places

    Provided methods:
      * find
        Description: Finds the places in an area.
        Synopsis:
          await api.call('places.find', { area: Area, limit?: number, since?: Date }): Place[]
        Parameters:
          area: required, Area
            Where to look.
          limit: optional, number, integer, default 10
          since: optional, Date
        Return type: Place[]
        Example:
          await api.call('places.find', { area: { kind: 'world' } }); // []

      * get
        Synopsis:
          api.call('places.get', { name: string, units?: 'km' | 'mi' }): Place | null
        Parameters:
          name: required, string
          units: optional, 'km' | 'mi'
        Return type: Place | null
        Errors:
          Moved: status 410, data: Point
            It is elsewhere.
        Marks: read-only
        Example:
          api.call('places.get', { name: 'St Ann\\'s / Old', units: 'km' }); // null

      * walk
        Deprecated: Use places.find.
        Synopsis:
          for await (const item: Point of api.call('places.walk', { home: Place }))
        Parameters:
          home: required, Place
        Return type: stream of Point
    "
  `);
});

test('for cli, it has options and exit codes', () => {
  expect(methodsFor('cli', 'Places.get')).toMatchInlineSnapshot(`
    "Atlas.Places.get

    Usage: mcbain call Atlas places get --name <string> [options]
    Options:
      --name <string>: required, string
      --units <choice>: string, one of km | mi
    Return type: Place or null
    Errors:
      Moved: exit code 110, data: Point
        It is elsewhere.
    Example:
      $ mcbain call Atlas places get --name 'St Ann'\\''s / Old' --units km
    "
  `);
});

test('for http, it has a request, every status and curl', () => {
  expect(methodsFor('http', 'Places.get')).toMatchInlineSnapshot(`
    "Atlas.Places.get

    Request: GET /places/{name}, other parameters in the query
    Parameters:
      name: required, string
      units: optional, string, one of km | mi
    Return type: Place or null
    Errors:
      Moved: status 410, data: Point
        It is elsewhere.
      BadRequest: status 400
        The parameters failed validation.
        rejects: the rules that failed, by parameter
        issues: a list with the path, the rule and the message of each
    Marks: read-only
    Example:
      $ curl 'http://127.0.0.1:3000/places/St%20Ann%27s%20%2F%20Old?units=km'
    "
  `);
});

test.each([
  [
    v.array(v.union([v.string(), v.number()])),
    '(string | number)[]',
    'array of (string or number)',
  ],
  [v.record(v.string(), v.boolean()), 'Record<string, boolean>', 'object of boolean'],
  [v.set(v.bigint()), 'Set<bigint>', 'array of string'],
  [v.map(v.string(), v.date()), 'Map<string, Date>', 'array of [string, string]'],
  [v.tupleWithRest([v.string()], v.number()), '[string, ...number[]]', '[string, ...number]'],
  [v.nullable(v.picklist(['a', "b'"])), "'a' | 'b\\'' | null", 'string or null'],
  [v.file(), 'File', 'file'],
  [v.any(), 'unknown', 'any'],
  ['integer', 'number', 'integer'],
  ['hash', 'object', 'object'],
])('each reader has its own words for a type: %#', (spec, code, http) => {
  const own = toManifest(apiOf(echo({ x: spec })));
  expect(renderText(own, { for: 'code', target: 't.m' })).toContain(`: ${code} })`);
  expect(renderText(own, { for: 'http', target: 't.m' })).toContain(`, ${http}`);
});

test.each([renderMarkdown, renderHtml, renderMan])('%o has each reader', (render) => {
  const pages = ['code', 'cli', 'http'].map((reader) => render(manifest, { for: reader }));
  for (const [index, word] of [
    /Synopsis/,
    /exit code 110/,
    /other parameters in the query/,
  ].entries())
    expect(pages.map((page) => word.test(page))).toEqual(pages.map((_, at) => at === index));
});

test('an unknown reader is refused', () => {
  expect(() => renderText(manifest, { for: 'perl' })).toThrow(
    "for must be 'code', 'cli' or 'http'",
  );
});

test('each curl command makes the call of its example', async () => {
  const params = { id: "a/b 'c' $HOME+é", note: '"x" & `y`' };
  const calls = [];
  const methods = ['GET /a/{id}', 'PUT /b/{id}', 'DELETE /c/{+id}', undefined].map((route, at) => {
    const builder = provide(`m${at}`)
      .param('id', 'string')
      .param('note', 'string')
      .example({ params });
    return (route ? builder.route(route) : builder).callback((given) => void calls.push(given));
  });
  const { url, close } = await serve(apiOf(methods), { port: 0 });
  onTestFinished(close);
  const text = renderText(toManifest(apiOf(methods)), { for: 'http', all: true, url });
  const script = text.match(/(?<=\$ )curl .*/g).join('\n');
  await promisify(execFile)('sh', ['-c', script], { env: { PATH: process.env.PATH } });
  expect(calls).toEqual([params, params, params, params]);
});
