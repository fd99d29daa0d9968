import { createClient } from 'mcbain/client';
import { beforeAll, describe, expect, test } from 'vitest';
import { toJson } from '../../../src/manifest/values/encode.js';
import { cli } from '../../support/cli.js';
import { folderWith } from '../../support/projects.js';
import api from '../../support/served-api.js';
import { ADAPTERS, served } from '../../support/servers.js';

const CALLS = [
  ['math.add', { one: 1, two: 4 }],
  ['math.add', { one: 0.5 }],
  ['math.add', { one: '1', two: 4 }],
  ['math.ad', {}],
  ['nath.add', {}],
  ['add', {}],
  ['math..add', {}],
  ['orders.quote', { lines: [{ sku: 'TEA-001', quantity: 2 }] }],
  ['orders.quote', { lines: [{ sku: 'tea', quantity: 0 }] }],
  ['orders.quote', { lines: [{ sku: 'TEA-999' }] }],
  [
    't.types',
    { flag: false, list: [1], when: new Date(0), big: 2n ** 70n, text: '1970-01-01T00:00:00.000Z' },
  ],
  ['t.types', { when: 'yesterday', list: ['1'] }],
  ['t.tree', { root: { name: 'a', children: [{ name: 1 }] } }],
  ['t.nothing', {}],
  ['t.größe', {}],
  ['t.full', {}],
  ['t.teapot', {}],
  ['t.count', { to: 3 }],
  ['t.count', { to: 1, fail: true }],
  ['t.count', {}],
];

async function outcome(call) {
  const items = [];
  try {
    const result = await call();
    if (!result?.[Symbol.asyncIterator]) return toJson({ result });
    for await (const item of result) items.push(item);
    return { items };
  } catch (error) {
    return toJson({ items, error });
  }
}

describe.each(Object.keys(ADAPTERS))('over %s', (adapter) => {
  let url = '';
  beforeAll(async () => {
    url = await ADAPTERS[adapter](api, {});
  });

  test.each(CALLS)('%s %o', async (name, params) => {
    expect(await outcome(() => createClient(url).call(name, params))).toEqual(
      await outcome(() => api.call(name, params)),
    );
    const argv = [
      name,
      ...Object.entries(params).flatMap(([key, value]) => [
        `--${key}-json`,
        JSON.stringify(toJson(value)),
      ]),
    ];
    for (const words of [argv, [...argv, '--json']])
      expect(await cli(url, words)).toEqual(await cli(api, words));
  });
});

test('what JSON would turn into null is rejected as it is in code', async () => {
  const client = createClient(await served(api));
  const params = { when: new Date('typo') };
  expect((await client.safeCall('t.types', params)).error.rejects).toEqual(
    api.safeCall('t.types', params).error.rejects,
  );
  expect((await client.safeCall('t.types', { list: [1, Number.NaN] })).error.rejects).toEqual({
    list: { 1: ['number(1)'] },
  });
});

test('help, exit codes and dry runs are the same through a socket', async () => {
  const url = await served(api, { socket: `${folderWith()}/api.sock` });
  for (const words of [
    't types --help',
    '--subcommands',
    '--version',
    't exit',
    't dry --dry-run',
    't nothing --dry-run',
  ]) {
    expect(await cli(url, words.split(' ')), words).toEqual(await cli(api, words.split(' ')));
  }
});
