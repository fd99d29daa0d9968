import { provide } from 'mcbain';
import openapiTS, { astToString } from 'openapi-typescript';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import { apiOf } from '../support/apis.js';
import { BIN, EXAMPLES, node, projectWith, TSC } from '../support/projects.js';
import api from '../support/served-api.js';
import { served, serverProcess } from '../support/servers.js';

/** Generates `client` from a server's document, compiles `code` with it, and returns the JSON that it prints. */
async function runWithClient(url, code) {
  const files = {
    'paths.ts': astToString(await openapiTS(await (await fetch(`${url}/openapi.json`)).json())),
    'main.ts': `import createClient from 'openapi-fetch';
      import type { components, paths } from './paths.js';
      const client = createClient<paths>({ baseUrl: '${url}' });
      ${code}`,
    'tsconfig.json': {
      compilerOptions: { strict: true, module: 'nodenext', skipLibCheck: true, types: ['node'] },
    },
  };
  const cwd = projectWith(files, ['openapi-fetch']);
  expect(await node([TSC[5]], { cwd })).toMatchObject({ code: 0, stdout: '' });
  const { stdout, stderr } = await node(['main.js'], { cwd });
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}

test('it drives a generated client', async () => {
  const code = `const sum: number | undefined = (await client.POST('/math/add', { body: { one: 1, two: 4 } })).data;
      // @ts-expect-error
      const { error } = await client.POST('/math/add', { body: { one: 1 } });
      const query = await client.GET('/t/types', { params: { query: { list: [1, 2], flag: false } } });
      const tree = await client.POST('/t/tree', { body: { root: { name: 'a', children: [{ name: 'b' }] } } });
      console.log(JSON.stringify([sum, error?.rejects, query.data, tree.data?.children?.[0]?.name]));`;
  expect(await runWithClient(await served(api), code)).toEqual([
    5,
    { two: ['required(1)'] },
    { flag: ['Boolean', false], list: ['Array', [1, 2]] },
    'b',
  ]);
});

test('a generated client narrows variants, sends forms and bytes, and reaches a covered address', async () => {
  const Pet = v.pipe(
    v.variant('kind', [
      v.object({ kind: v.literal('cat'), lives: v.number() }),
      v.object({ kind: v.literal('dog'), tricks: v.array(v.string()) }),
    ]),
    v.title('Pet'),
  );
  const methods = [
    provide('adopt')
      .params({ id: 'integer', pets: v.array(Pet) })
      .returns(v.array(Pet))
      .route('POST /t/{id}', { status: 201 })
      .callback(({ pets }) => pets),
    provide('count')
      .returns('integer')
      .callback(() => 2),
    provide('copy')
      .params({ path: 'string', file: v.file() })
      .returns(v.blob())
      .route('PUT /files/{+path}')
      .callback(({ path, file }) => new Blob([path, ':', file])),
  ];
  const code = `const pets: components['schemas']['Pet'][] = [{ kind: 'cat', lives: 9 }, { kind: 'dog', tricks: ['sit'] }];
      const json = await client.POST('/t/{id}', { params: { path: { id: 1 } }, body: { pets } });
      const form = await client.POST('/t/{id}', {
        params: { path: { id: 1 } },
        body: { pets },
        headers: { 'content-type': 'application/x-www-form-urlencoded' },
        bodySerializer: () => new URLSearchParams(pets.map((pet): [string, string] => ['pets', JSON.stringify(pet)])),
      });
      const count = await client.POST('/t/count', { params: { header: { 'mcbain-mark-end': 'true' } } });
      const copy = await client.PUT('/files/{path}', { params: { path: { path: 'a/b' } }, body: { file: btoa('hi') }, parseAs: 'text' });
      const facts = json.data?.map((pet) => (pet.kind === 'cat' ? pet.lives : pet.tricks));
      console.log(JSON.stringify([json.response.status, facts, form.data?.length, count.data, copy.data]));`;
  expect(await runWithClient(await served(apiOf(methods)), code)).toEqual([
    201,
    [9, ['sit']],
    2,
    2,
    'a/b:hi',
  ]);
});

test('a generated client calls Conduit', async () => {
  const args = [BIN, 'serve', '--api', `${EXAMPLES}/conduit`, '--base-path', '/api', '--port', '0'];
  const { url } = await serverProcess(args, {
    env: { CONDUIT_DB: ':memory:', CONDUIT_SECRET: '' },
  });
  const code = `const user = { username: 'ann', email: 'ann@example.com', password: 'long enough' };
      const joined = await client.POST('/users', { body: { user } });
      const stranger = await client.GET('/user');
      const headers = { authorization: 'Token ' + joined.data?.user.token };
      const draft = { title: 'Green tea', description: 'How to', body: 'Steep.', tagList: ['tea'] };
      const made = await client.POST('/articles', { body: { article: draft }, headers });
      const article: components['schemas']['Article'] | undefined = made.data?.article;
      const params = { path: { slug: article?.slug ?? '' } };
      const liked = await client.POST('/articles/{slug}/favorite', { params, headers });
      const list = await client.GET('/articles', { params: { query: { tag: 'tea', limit: 1 } } });
      // @ts-expect-error
      const invalid = await client.PUT('/articles/{slug}', { params, body: { article: { title: 1 } }, headers });
      const gone = await client.DELETE('/articles/{slug}', { params, headers });
      console.log(JSON.stringify({
        statuses: [joined, stranger, made, liked, list, invalid, gone].map(({ response }) => response.status),
        listed: list.data?.articles.map((one) => [one.title, one.author.username, one.favoritesCount]),
        errors: invalid.error?.errors.body,
      }));`;
  expect(await runWithClient(new URL('/api', url).href, code)).toEqual({
    statuses: [201, 401, 201, 200, 200, 422, 204],
    listed: [['Green tea', 'ann', 1]],
    errors: [expect.stringContaining('article.title')],
  });
});
