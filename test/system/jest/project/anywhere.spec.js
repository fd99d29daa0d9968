const { statSync } = require('node:fs');
const { get } = require('node:http');
const { json } = require('node:stream/consumers');
const { BadRequest, callMethod } = require('mcbain');
const { createClient } = require('mcbain/client');
const {
  renderHtml,
  renderMarkdown,
  renderText,
  runExamples,
  toManifest,
} = require('mcbain/describe');
const { serve } = require('mcbain/http');
const { api, readsSpecs } = require('./api.js');

test('calls', () => {
  expect(api.call('t.add', { one: 1, two: 4 })).toBe(5);
  expect(() => api.call('t.add', { one: 'a', two: 4 })).toThrow(BadRequest);
});

test("takes a date from outside Jest's sandbox", () => {
  const at = statSync(__filename).mtime;
  expect(at).not.toBeInstanceOf(Date);
  expect(api.call('t.echo', { at }).at).toBe(at);
});

test('reads ready-made specs', () => {
  expect(callMethod(readsSpecs, { file: __filename, json: '{"a":1}' })).toEqual({
    file: __filename,
    json: { a: 1 },
  });
});

test('describes', () => {
  const manifest = toManifest(api);
  expect(renderText(manifest)).toContain('t.add');
  expect(renderMarkdown(manifest)).toContain('Adds **two** numbers.');
  expect(renderHtml(manifest)).toContain('<strong>two</strong>');
});

test('runs the examples', async () => {
  expect(await runExamples(api)).toMatchObject([{ status: 'passed' }]);
});

test('serves', async () => {
  const server = await serve(api, { port: 0, signals: [] });
  const response = await new Promise((resolve) => get(`${server.url}/openapi.json`, resolve));
  const document = await json(response).finally(server.close);
  expect(document.info.title).toBe('Shop');
});

test('calls through a client with a mock of fetch', async () => {
  const fetch = jest.fn(async () => ({
    ok: true,
    status: 200,
    headers: new Headers({ 'content-type': 'application/json' }),
    text: async () => '5',
  }));
  expect(await createClient('/api', { fetch }).call('t.add', { one: 1, two: 4 })).toBe(5);
  expect(fetch.mock.calls).toMatchObject([['/api/t/add', { body: '{"one":1,"two":4}' }]]);
});
