// Clients that three generators make from a served document compile, and call the API.
import { provide } from 'mcbain';
import * as v from 'valibot';
import { beforeAll, expect, test } from 'vitest';
import { apiOf } from '../../support/apis.js';
import { node, projectWithLock, writeFiles } from '../../support/projects.js';
import { served } from '../../support/servers.js';

const Point = v.object({ x: v.number(), label: v.string() });
const Search = v.object({ ids: v.array(v.number()), near: Point, tags: v.array(v.string()) });

const api = apiOf([
  provide('search')
    .params(Search)
    .returns(Search)
    .route('GET /search/{ids}')
    .callback((params) => params),
  provide('upload')
    .params({ file: v.file(), at: Point, width: 'integer' })
    .returns(v.object({ text: v.string(), at: Point, width: v.number() }))
    .route('POST /photos', { status: 201 })
    .callback(async ({ file, ...others }) => ({ text: await file.text(), ...others })),
  provide('latest')
    .route('GET /latest', { status: 302 })
    .callback((_, { response }) => {
      response.headers.set('location', 'report');
    }),
  provide('report')
    .route('GET /report')
    .callback(() => ({ pages: 2 })),
]);

const GENERATORS = {
  'openapi-fetch': ['openapi-typescript', 'openapi.json', '-o', 'made/paths.ts'],
  'hey-api': ['openapi-ts', '-i', './openapi.json', '-o', 'made/hey-api', '--no-log-file'],
  orval: ['orval', '--config', 'orval.config.mjs'],
};

let [cwd, url] = ['', ''];
beforeAll(async () => {
  cwd = await projectWithLock(new URL('project', import.meta.url));
  url = await served(api, { basePath: '/api' });
  const output = { target: 'made/orval.ts', client: 'fetch', baseUrl: url };
  writeFiles(cwd, {
    'openapi.json': await (await fetch(`${url}/openapi.json`)).text(),
    'orval.config.mjs': `export default ${JSON.stringify({ api: { input: './openapi.json', output } })};`,
  });
  for (const [command, ...args] of Object.values(GENERATORS)) {
    const made = await node([`node_modules/.bin/${command}`, ...args], { cwd });
    expect(made.code, made.stdout + made.stderr).toBe(0);
  }
  expect(await node(['node_modules/typescript/bin/tsc'], { cwd })).toMatchObject({
    code: 0,
    stdout: '',
  });
}, 600_000);

test.each(Object.keys(GENERATORS))(
  '%s sends objects and files, and is redirected',
  async (name) => {
    const args = ['node_modules/jiti/lib/jiti-cli.mjs', `${name}.ts`];
    const { stdout, stderr } = await node(args, { cwd, env: { API_URL: url } });
    expect(stderr).toBe('');
    const point = { x: 1.5, label: 'a&b é' };
    expect(JSON.parse(stdout)).toEqual([
      { ids: [1, 2], near: point, tags: ['a,b', 'c'] },
      { text: 'meow', at: point, width: 80 },
      { pages: 2 },
    ]);
  },
);
