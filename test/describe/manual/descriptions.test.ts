import { createApi, provide, topic } from 'mcbain';
import { diffManifests, renderText, toManifest, toOpenAPI } from 'mcbain/describe';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { inputSchemaOf, outputOf } from '../../../src/describe/tools/schemas.js';
import { cli } from '../../support/cli.js';

const apiOf = (method) => createApi({ name: 'A', topics: { T: topic({ methods: [method] }) } });

const withSize = (options) =>
  apiOf(
    provide('m')
      .route('GET /m')
      .param('size', { integer: true }, options)
      .param('kind', v.optional(v.enum({ Asset: 'A', Income: 'I' })))
      .param('to', { keys: { city: { min_length: 2, description: 'Where it goes.' } } })
      .returns('integer', { description: 'How many there are.' })
      .callback(() => 1),
  );

const api = withSize({ description: 'Of a page.', deprecated: 'Use limit.' });
const manifest = toManifest(api);
const [method] = manifest.topics[0].methods;
const manual = renderText(manifest, { target: 't.m' });
const operation = toOpenAPI(manifest).paths['/m'].get;

test('the description of a result reaches the manual, OpenAPI and MCP', () => {
  expect(manual).toMatch(/Return type: integer\s+How many there are\./);
  expect(operation.responses[200].description).toBe('How many there are.');
  expect(outputOf(method).schema.description).toBe('How many there are.');
});

test('a nested key of rules has a description, and keeps its rules', () => {
  expect(manual).toMatch(/city: optional, string, at least 2 characters\s+Where it goes\./);
  expect(api.safeCall('t.m', { to: { city: 'x' } }).error.rejects).toEqual({
    to: { city: ['min_length(2)'] },
  });
});

test("OpenAPI and MCP name an enum's members", () => {
  expect(operation.parameters[1].schema['x-enum-varnames']).toEqual(['Asset', 'Income']);
  expect(inputSchemaOf(method, manifest).properties.kind.description).toContain('A is Asset');
});

describe('a deprecated parameter', () => {
  test('is marked in the manual and in help', async () => {
    expect(manual).toMatch(/size: optional, integer, deprecated\s+Of a page\.\s+Use limit\./);
    const { stdout } = await cli(api, ['t', 'm', '--help']);
    expect(stdout).toMatch(/Of a page\.\s+Use limit\.\s+\(integer,\s+deprecated\)/);
  });

  test('is marked in OpenAPI and MCP', () => {
    const marked = { deprecated: true, description: expect.stringContaining('Use limit.') };
    expect(operation.parameters[0]).toMatchObject(marked);
    expect(inputSchemaOf(method, manifest).properties.size).toMatchObject(marked);
  });

  test('is a compatible change', () => {
    const changes = diffManifests(toManifest(withSize({})), manifest);
    expect(changes.map(Object.values)).toEqual([
      expect.arrayContaining(['compatible', 'parameter size is deprecated']),
    ]);
  });

  test('brings a warning on a command line, only if it is given', async () => {
    const given = await cli(api, ['t', 'm', '--size', '2']);
    expect(given).toMatchObject({ code: 0, stdout: '1\n' });
    expect(given.stderr).toContain('size is deprecated. Use limit.');
    expect(await cli(api, ['t', 'm'])).toMatchObject({ code: 0, stderr: '' });
  });
});

test.each([
  ['object', 'hash'],
  [
    { object: true, max_length: 1 },
    { hash: true, max_length: 1 },
  ],
  [
    { object: 1, keys: { a: 'object' } },
    { hash: 1, keys: { a: 'hash' } },
  ],
])('%j is another way to write %j', (...specs) => {
  const [object, hash] = specs.map((spec) =>
    apiOf(
      provide('m')
        .param('x', spec)
        .callback(() => 1),
    ),
  );
  expect(toManifest(object)).toEqual(toManifest(hash));
  expect(object.safeCall('t.m', { x: [] }).error.rejects).toEqual({ x: { _self: ['hash(1)'] } });
});

test.each([
  [() => provide('m').returns('integer', { descripton: 'x' }), 'Did you mean description?'],
  [() => provide('m').returns('integer', { description: 1 }), 'description must be a string'],
  [() => provide('m').param('x', 'any', { deprecated: true }), 'deprecated must be a string'],
  [() => provide('m').param('x', { values: { description: 1 } }), 'description must be a string'],
  [() => provide('m').returns({ description: 'string' }), 'A description is an option'],
  [() => provide('m').param('x', { object: true, array: true }), 'cannot be both'],
])('mistake %# is refused when it is declared', (declare, message) => {
  expect(declare).toThrow(message);
});
