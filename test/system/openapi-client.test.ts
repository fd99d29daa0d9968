import openapiTS, { astToString } from 'openapi-typescript';
import { expect, test } from 'vitest';
import { node, projectWith, TSC } from '../support/projects.js';
import api from '../support/served-api.js';
import { served } from '../support/servers.js';

test('it drives a generated client', async () => {
  const url = await served(api);
  const files = {
    'paths.ts': astToString(await openapiTS(await (await fetch(`${url}/openapi.json`)).json())),
    'main.ts': `import createClient from 'openapi-fetch';
      import type { paths } from './paths.js';
      const client = createClient<paths>({ baseUrl: '${url}' });
      const sum: number | undefined = (await client.POST('/math/add', { body: { one: 1, two: 4 } })).data;
      // @ts-expect-error
      const { error } = await client.POST('/math/add', { body: { one: 1 } });
      const query = await client.GET('/t/types', { params: { query: { list: [1, 2], flag: false } } });
      const tree = await client.POST('/t/tree', { body: { root: { name: 'a', children: [{ name: 'b' }] } } });
      console.log(JSON.stringify([sum, error?.rejects, query.data, tree.data?.children?.[0]?.name]));`,
    'tsconfig.json': {
      compilerOptions: { strict: true, module: 'nodenext', skipLibCheck: true, types: ['node'] },
    },
  };
  const cwd = projectWith(files, ['openapi-fetch']);
  expect(await node([TSC[5]], { cwd })).toMatchObject({ code: 0, stdout: '' });
  expect(JSON.parse((await node(['main.js'], { cwd })).stdout)).toEqual([
    5,
    { two: ['required(1)'] },
    { flag: ['Boolean', false], list: ['Array', [1, 2]] },
    'b',
  ]);
});
