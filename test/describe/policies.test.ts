import { createApi, middleware, provide, topic } from 'mcbain';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import {
  diffManifests,
  renderHtml,
  renderMan,
  renderMarkdown,
  renderText,
  toManifest,
  toOpenAPI,
} from '../../src/describe/index.js';
import { toolDescription } from '../../src/describe/tools/description.js';
import { renderTypes } from '../../src/describe/types/render-types.js';

const reading = (headers) => middleware({ headers }, (_, next) => next());
const manifestOf = (...methods) =>
  toManifest(createApi({ name: 'Shop', topics: { T: topic({ methods }) } }));

const Tenant = v.pipe(v.string(), v.title('Tenant'), v.description('Whose data it is.'));
const pay = provide('pay')
  .guard(
    reading({
      'X-Tenant': Tenant,
      'X-Trace': v.optional(v.string()),
      Accept: v.optional(v.string()),
    }),
  )
  .timeout(5000)
  .example({ params: {} })
  .callback(() => 1);
const purge = provide('purge')
  .internal()
  .use(
    middleware({ security: { staffKey: { type: 'http', scheme: 'bearer' } } }, (_, next) => next()),
  )
  .param('sweep', v.pipe(v.object({ days: v.number() }), v.title('Sweep')))
  .callback(() => 1);
const manifest = manifestOf(pay, purge);
const ONLY_INTERNAL = /purge|Sweep|staffKey/;

describe.each(Object.entries({ renderText, renderMarkdown, renderHtml, renderMan }))(
  '%s',
  (_, render) => {
    test.each([undefined, 'code', 'cli', 'http'])(
      'shows headers and the timeout for %s',
      (reader) => {
        const page = render(manifest, { target: 'T.pay', for: reader }).replaceAll('\\', '');
        for (const text of ['X-Tenant', 'Whose data it is.', 'X-Trace'])
          expect(page).toContain(text);
        expect(page).toMatch(/Timeout\W*(h4><p class="facts">|fR )?5000 ms/);
      },
    );

    test.each([undefined, 'code', 'cli'])('marks an internal method for %s', (reader) => {
      expect(render(manifest, { target: 'T.purge', for: reader })).toContain(
        'not offered to remote callers',
      );
    });

    test('has no trace of it for http', () => {
      expect(render(manifest, {})).toMatch(ONLY_INTERNAL);
      expect(render(manifest, { for: 'http' })).not.toMatch(ONLY_INTERNAL);
    });
  },
);

test('the page has no address and no form for an internal method', () => {
  const main = (target) => /<main>.*<\/main>/s.exec(renderHtml(manifest, { target }))[0];
  expect(main('T.pay')).toMatch(/class="route".*<form/s);
  expect(main('T.purge')).not.toMatch(/class="route"|<form/);
});

test('a curl sample has the required headers', () => {
  expect(renderText(manifest, { target: 'T.pay', for: 'http' })).toContain(
    "/t/pay -H 'X-Tenant: ...' --json",
  );
});

test('OpenAPI has the headers and the 504, and nothing internal', () => {
  const document = toOpenAPI(manifest);
  const { parameters, responses, description } = document.paths['/t/pay'].post;
  expect(parameters).toMatchObject([
    {
      name: 'X-Tenant',
      in: 'header',
      required: true,
      description: 'Whose data it is.',
      schema: { type: 'string' },
    },
    { name: 'X-Trace', in: 'header', required: false, schema: { type: 'string' } },
  ]);
  expect([description, '504' in responses]).toEqual(['Timeout: 5000 ms', true]);
  expect(JSON.stringify(document)).not.toMatch(ONLY_INTERNAL);
});

test('the types name the headers and the error, and nothing internal', () => {
  const text = renderTypes(manifest);
  expect(text).toContain('Request headers: `X-Tenant` (required), `X-Trace`');
  expect(text).toContain("MethodError<'Timeout'");
  expect(text).not.toMatch(ONLY_INTERNAL);
});

test('a tool names its required headers', () => {
  expect(toolDescription(manifest.topics[0].methods[0])).toContain(
    'on this connection:\n- X-Tenant\n\n',
  );
});

describe('diff', () => {
  const base = provide('m');
  const header = (spec, name = 'X-A') => base.use(reading(spec ? { [name]: spec } : {}));
  const [text, optional] = [v.string(), v.optional(v.string())];
  const short = v.pipe(text, v.maxLength(5));

  test.each([
    [base, base.internal(), ['breaking: is now internal, so remote callers cannot call it']],
    [base.internal(), base, ['compatible: is no longer internal']],
    [header(), header(text), ['breaking: header X-A is new and required']],
    [header(), header(optional), ['compatible: header X-A is new']],
    [header(optional), header(text), ['breaking: header X-A is now required']],
    [header(text), header(optional), ['compatible: header X-A is now optional']],
    [header(text), header(short), [expect.stringMatching(/^breaking: header X-A was \(string\)/)]],
    [header(short), header(text), [expect.stringMatching(/^compatible: header X-A was/)]],
    [header(text), header(), ['review: header X-A is no longer read']],
    [header(text), header(text, 'x-a'), []],
    [base, base.timeout(9), ['review: now has a timeout of 9 ms', 'review: may now throw Timeout']],
    [base.timeout(9), base.timeout(5), ['review: its timeout was 9 ms, and is now 5 ms']],
    [base.timeout(5), base.timeout(9), ['compatible: its timeout was 5 ms, and is now 9 ms']],
  ])('case %#', (before, after, expected) => {
    const [was, now] = [before, after].map((one) => manifestOf(one.callback(() => 1)));
    expect(diffManifests(was, now).map(({ level, message }) => `${level}: ${message}`)).toEqual(
      expected,
    );
  });
});
