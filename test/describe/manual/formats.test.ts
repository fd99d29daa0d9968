import { readFileSync } from 'node:fs';
import { Validator } from '@seriousme/openapi-schema-validator';
import { marked } from 'marked';
import {
  renderHtml,
  renderMan,
  renderMarkdown,
  renderText,
  toManifest,
  toOpenAPI,
} from 'mcbain/describe';
import { expect, test } from 'vitest';
import awkward from '../../support/awkward-api.js';
import { BIN, folderWith, mcbain } from '../../support/projects.js';
import { onTerminal } from '../../support/terminal.js';

const manifest = toManifest(awkward);

test.each([renderText, renderMarkdown, renderMan, renderHtml])(
  '%o passes no control character on',
  (render) => {
    expect(render(manifest, { target: 'T' })).not.toContain('\x1b');
  },
);

test.each([
  ['Markdown', () => marked.parse(renderMarkdown(manifest))],
  ['HTML', () => /<main>.*<\/main>/s.exec(renderHtml(manifest))[0]],
])("in %s, an author's Markdown works and all else is text", (_, render) => {
  const page = render();
  for (const part of [
    '<strong>bold</strong>',
    '<code>x|y</code>',
    'href="https://example.com/a_b"',
    'alert(1)',
  ])
    expect(page).toContain(part);
  expect(page).not.toMatch(/<script|<img|href="javascript/);
  expect(page.match(/<h[123]/g)).toEqual(['<h1', '<h2', '<h3']);
});

test('OpenAPI holds the examples', async () => {
  const document = toOpenAPI(manifest);
  const { requestBody, 'x-codeSamples': samples } = document.paths['/t/my_method'].post;
  expect([requestBody.content['application/json'].examples.example1.value, samples.length]).toEqual(
    [{ text: '```' }, 2],
  );
  expect(await new Validator().validate(document)).toEqual({ valid: true });
});

test.each([
  ['a/api.md', '# MyAPI'],
  ['api.1', '.TH "MY\\-API" 1 1970-01-02'],
  ['api.html', '<!doctype html>'],
  ['openapi.json', '{\n  "openapi"'],
  ['api.json', '{\n  "manifestVersion"'],
  ['api.txt', 'MyAPI.Orders\n'],
])('--out %s picks its format, and shows the example', async (name, start) => {
  const file = `${folderWith()}/${name}`;
  expect(
    await mcbain(['describe', 'MyAPI.Orders', '--out', file], {
      env: { SOURCE_DATE_EPOCH: '86400', FORCE_COLOR: '1' },
    }),
  ).toEqual({ code: 0, stdout: '', stderr: '' });
  const text = readFileSync(file, 'utf8');
  expect([
    text.slice(0, start.length),
    text.includes('900'),
    text.includes('Receives two'),
  ]).toEqual([start, true, false]);
});

test('--search looks at parameters too, and says when nothing matches', async () => {
  expect((await mcbain(['describe', 'MyAPI', '--search', 'SKU email'])).stdout).toMatch(
    /^orders.place [^\n]*\n$/,
  );
  expect(await mcbain(['describe', 'MyAPI.Math', '--search', 'sku'])).toMatchObject({
    code: 104,
    stdout: '',
  });
});

test('only what is longer than the terminal is paged', async () => {
  const shown = async (rows) =>
    (
      await onTerminal(`node ${BIN} describe MyAPI.Math`, {
        rows,
        env: { PAGER: 'sed s/^/paged:/' },
      })
    ).stdout;
  expect([await shown(5), await shown(50)].map((text) => text.includes('paged:'))).toEqual([
    true,
    false,
  ]);
});
