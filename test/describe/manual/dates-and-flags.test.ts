import { provide } from 'mcbain';
import { renderMarkdown, renderText, toManifest, toOpenAPI } from 'mcbain/describe';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { apiOf, echo } from '../../support/apis.js';

test('a deprecated method shows its dates', () => {
  const old = provide('m').deprecated('Use n.', { since: '2026-11-30', sunset: '2027-06-01' });
  const manifest = toManifest(apiOf(old.callback(() => 1)));
  for (const text of [
    renderText(manifest, { target: 't.m' }),
    renderMarkdown(manifest),
    JSON.stringify(toOpenAPI(manifest)),
  ])
    expect(text).toContain('Use n. (since 2026-11-30, may be removed from 2027-06-01)');
});

test.each([/^\p{L}+$/u, /^\u{1F600}$/u, /^[😀-😎]$/u, /^a+$/, /^\\p{2}$/])(
  '%s is shown as it was written',
  (regex) => {
    for (const spec of [v.pipe(v.string(), v.regex(regex)), z.string().regex(regex)])
      expect(renderText(toManifest(apiOf(echo({ spec }))), { target: 't.m' })).toContain(
        ` ${regex}\n`,
      );
  },
);
