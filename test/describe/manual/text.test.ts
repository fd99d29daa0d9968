import { provide } from 'mcbain';
import { renderText, toManifest } from 'mcbain/describe';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import { apiOf, echo } from '../../support/apis.js';

const manual = (method, options) =>
  renderText(toManifest(apiOf(method)), { target: 'T.m', ...options });

test.each([
  [
    { length_between: [8, 64], min_digits: 1 },
    'optional, string, 8 to 64 characters, must have at least 1 digit',
  ],
  [{ one_of: ['a', 'b c'], default: 'a' }, 'optional, string, one of a | "b c", default a'],
  [
    { values: { integer: true, min_value: 0 }, max_length: 3 },
    'optional, array of integer, at most 3 elements, each at least 0',
  ],
  [{ forbidden: true }, 'forbidden'],
  [v.nullable(v.pipe(v.number(), v.gtValue(0))), 'required, number or null, more than 0'],
  [v.union([v.literal('a'), v.literal('b')]), 'required, string, one of a | b'],
  [v.tuple([v.string(), v.date()]), 'required, [string, date]'],
  [
    v.pipe(
      v.string(),
      v.check(() => true, 'must be free'),
    ),
    'required, string, must be free',
  ],
])('spec %# in plain words', (x, words) =>
  expect(manual(echo({ x }))).toContain(`  x: ${words}\n`),
);

test('unions and recursive shapes show their keys', () => {
  const Shape = v.variant('kind', [
    v.object({ kind: v.literal('dot') }),
    v.object({ kind: v.literal('group'), parts: v.array(v.lazy(() => Shape)) }),
  ]);
  expect(manual(echo({ x: v.lazy(() => Shape) }))).toMatchInlineSnapshot(`
    "Test.T.m

    Parameters:
      x: required, hash
        kind = dot: no other keys
        kind = group:
          parts: required, array of hash
            …: the same shape again
    "
  `);
});

test('text wraps by display width, and cannot drive the terminal', () => {
  const description = `${'word '.repeat(12)}${'漢'.repeat(20)} \x1b[2J`;
  expect(
    manual(
      provide('m')
        .description(description)
        .callback(() => {}),
      { width: 40 },
    ),
  ).toMatchInlineSnapshot(`
    "Test.T.m

    Description: word word word word word
      word word word word word word word 漢
      漢漢漢漢漢漢漢漢漢漢漢漢漢漢漢漢漢漢漢
      \\u001b[2J
    Parameters: none
    "
  `);
});
