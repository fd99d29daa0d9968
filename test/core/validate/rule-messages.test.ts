import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { CONSTRAINTS } from '../../../src/core/specs/rule-table.js';
import { EVERY_CASE, issuesOf, RULE_CASES, VALIBOT_CASES } from '../../support/every-rule.js';

/** What a rule without a message of its own gets. */
const PLACEHOLDER = /^must (be a valid|satisfy) |_|%|\{|\bnull$|undefined$/;

describe('the cases cover', () => {
  test('every rule', () => {
    expect(Object.keys(RULE_CASES).sort()).toEqual([...CONSTRAINTS.keys()].sort());
  });

  test('every schema and action of valibot that can fail', () => {
    const canFail = Object.entries(v)
      .filter(([name, value]) => /^[a-z]\w*(?<!Async|_)$/.test(name) && /_addIssue\(/.test(value))
      .map(([name]) => name);
    expect(Object.keys(VALIBOT_CASES).sort()).toEqual(canFail.sort());
  });
});

test.each(EVERY_CASE)('%s has a message of its own', (name, spec, value) => {
  const [{ message }] = issuesOf(spec, value);
  if (['null', 'undefined', 'void', 'nonNullable'].includes(name))
    expect(message).toMatch(/^must (not )?be (null|undefined)$/);
  else expect(message).not.toMatch(PLACEHOLDER);
});

test.each([
  ['rfcEmail', 'rfc_email(1)', 'must be an email address'],
  ['hash', 'hash(1)', 'must be a hash digest, in hexadecimal'],
  ['instance', 'instance(1)', 'must be an instance of URL'],
  ['minWords', 'min_words(1)', 'must have at least 1 word'],
  ['notBytes', 'not_bytes(1)', 'must not have exactly 1 byte'],
  ['mimeType', 'mime_type(image/png)', 'must have one of the media types image/png'],
])('%s fails as %s: %s', (name, rule, message) => {
  expect(issuesOf(...VALIBOT_CASES[name].slice(0, 2))).toEqual([{ path: ['x'], rule, message }]);
});
