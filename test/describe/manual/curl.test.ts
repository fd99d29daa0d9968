import { provide } from 'mcbain';
import { renderText, toManifest } from 'mcbain/describe';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import { apiOf } from '../../support/apis.js';

const m = provide('m');

test.each([
  ['no parameters', m, "/t/m --json '{}'"],
  [
    'required and optional ones',
    m
      .param('a', v.object({ b: v.string(), c: v.optional(v.string()) }))
      .param('d', { string: true }),
    `/t/m --json '{"a":{"b":"..."}}'`,
  ],
  [
    'a route',
    m
      .param('id', v.pipe(v.number(), v.minValue(1)))
      .param('unit', v.picklist(['km', 'mi']))
      .route('GET /things/{id}'),
    "/things/1?unit=km'",
  ],
  ['an optional file', m.param('scan', v.optional(v.file())), "/t/m --json '{}'"],
  ['a required file', m.param('scan', v.file()), undefined],
])('the curl command of a method without an example: %s', (_, builder, expected) => {
  const manifest = toManifest(apiOf(builder.callback(() => 1)));
  const text = renderText(manifest, { target: 't.m', for: 'http' });
  expect(/^ +curl .*:3000(.*)/m.exec(text)?.[1]).toBe(expected);
});
