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
