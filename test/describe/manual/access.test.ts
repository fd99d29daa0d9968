import { middleware, provide } from 'mcbain';
import { renderMan, renderMarkdown, renderText, toManifest } from 'mcbain/describe';
import { expect, test } from 'vitest';
import { search } from '../../../src/describe/manual/manual.js';
import { apiOf } from '../../support/apis.js';
import { cli } from '../../support/cli.js';

const guard = (about) => middleware(about, (_, next) => next());
const signedIn = guard({
  security: {
    token: { type: 'http', scheme: 'bearer', bearerFormat: 'JWT', description: 'From `login`.' },
    session: { type: 'apiKey', in: 'cookie', name: 'sid' },
  },
  throws: { Unauthorized: { status: 401 } },
});
const tenant = guard({ security: { basic: { type: 'http', scheme: 'basic' } }, optional: true });
const api = apiOf(
  [
    provide('save')
      .description('Saves a note.')
      .use(signedIn)
      .use(tenant)
      .param('id', 'string')
      .route('PUT /notes/{id}')
      .route('POST /notes', { status: 201 })
      .callback(() => {}),
    provide('other').callback(() => {}),
  ],
  { routeErrors: { status: { Unauthorized: 403 } } },
);
const manifest = toManifest(api);

test('the text of a method has its routes, its guards and their errors', () => {
  expect(renderText(manifest, { target: 'T.save' })).toContain(`Route: PUT /notes/{id}
Route: POST /notes, status 201
Security: required, any one of these
  token: a bearer token (JWT) in the Authorization header
    From \`login\`.
  session: a key in the sid cookie
Security: optional
  basic: basic credentials in the Authorization header
Parameters:
  id: required, string
Errors:
  Unauthorized: status 401 (403 on a route)
`);
});

test('the outline has the routes', () => {
  expect(renderText(manifest)).toContain('t.save   PUT /notes/{id}, POST /notes: Saves a note.\n');
});

test.each([renderMarkdown, renderMan])('%o has them too', (render) => {
  const page = render(manifest);
  for (const text of ['POST /notes, status 201', 'a key in the sid cookie', 'Unauthorized'])
    expect(page).toContain(text);
  expect(page).not.toMatch(/Unauthorized: *$/m);
});

test('help has the guards, which --header satisfies, but no routes', async () => {
  const { stdout } = await cli(api, ['t', 'save', '--help']);
  expect(stdout).toContain('token: a bearer token (JWT) in the Authorization header');
  expect(stdout).not.toContain('/notes');
});

test('a method without them says nothing of them', () => {
  expect(renderText(manifest, { target: 'T.other' })).toBe('Test.T.other\n\nParameters: none\n');
});

test('a search finds a method by its route', () => {
  expect(search(manifest, 'put /notes').topics[0].methods.map(({ name }) => name)).toEqual([
    'save',
  ]);
});
