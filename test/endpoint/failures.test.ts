import { Writable } from 'node:stream';
import { BadRequest, MethodError, NotFound, provide } from 'mcbain';
import { expect, test } from 'vitest';
import { apiOf } from '../support/apis.js';
import { cli } from '../support/cli.js';
import { folderWith } from '../support/projects.js';
import { ADAPTERS, raw, served } from '../support/servers.js';

const quiet = { onError() {} };

test.each([
  ['a shared error', new NotFound('No such user'), 404],
  ['a frozen error', Object.freeze(new BadRequest('No')), 400],
])(
  "%s is the method's fault only in the call where a sibling threw it",
  async (_, error, status) => {
    const keys = Reflect.ownKeys(error);
    const get = provide('get').callback(() => {
      throw error;
    });
    const api = apiOf([get, provide('outer').callback((_, { call }) => call(get))]);
    const url = await served(api, quiet);
    const statuses = [];
    for (const name of ['outer', 'get', 'outer'])
      statuses.push((await raw(`${url}/t/${name}`)).status);
    expect(statuses).toEqual([500, status, 500]);
    expect([(await cli(api, ['t.outer'])).code, (await cli(api, ['t.get'])).code]).toEqual([
      200,
      status - 300,
    ]);
    expect(Reflect.ownKeys(error)).toEqual(keys);
  },
);

test.each(Object.keys(ADAPTERS))(
  'a context that is a thenable is awaited by %s',
  async (adapter) => {
    const refusal = new MethodError('Unauthorized', { status: 401 });
    const api = apiOf(provide('m').callback((_, { context }) => context.user));
    const answer = async (then) => {
      const url = await ADAPTERS[adapter](api, { context: () => ({ then }) });
      const { status, text } = await raw(`${url}/t/m`);
      return status === 200 ? text : status;
    };
    expect(await answer((_, reject) => reject(refusal))).toBe(401);
    expect(await answer((resolve) => resolve({ user: 'ann' }))).toBe('"ann"');
  },
);

test.each([
  [{}, true],
  [{ docs: false }, false],
  [{ guardDocs: () => false }, false],
])('with %o, an error suggests names: %s', async (options, suggests) => {
  const url = await served(apiOf(provide('wipe').callback(() => {})), options);
  expect((await raw(`${url}/t/wip`)).text.includes('wipe')).toBe(suggests);
  expect((await raw(`${url}/T/wipe`)).text.includes('suggestion')).toBe(suggests);
});

/** `t.m` raises the count, and returns `result`. */
function counter(result) {
  const state = { count: 0 };
  const reset = provide('reset').callback(() => void Object.assign(state, { count: 0 }));
  const bump = provide('m')
    .undoable()
    .callback(async (_, call) => {
      await call.onUndo(reset);
      state.count++;
      return result;
    });
  return { state, api: apiOf([reset, bump]), env: { XDG_STATE_HOME: folderWith() } };
}

const cyclic = {};
cyclic.self = cyclic;
const failing = (code) =>
  new Writable({ write: (_, __, done) => done(Object.assign(new Error(code), { code })) });
const fail = () => Promise.reject(new Error('the hook failed'));

test.each(Object.keys(ADAPTERS))('a result that %s cannot send is rolled back', async (adapter) => {
  const { state, api } = counter(cyclic);
  const { status } = await raw(`${await ADAPTERS[adapter](api, quiet)}/t/m`);
  expect([status, state.count]).toEqual([500, 0]);
});

test.each([
  ['the result cannot be printed', cyclic, {}],
  ['beforeOutput throws', 1, { hooks: { beforeOutput: fail } }],
  ['afterOutput throws', 1, { hooks: { afterOutput: fail } }],
  ['the disk is full', 1, { stdout: failing('ENOSPC') }],
])('a command is rolled back when %s', async (_, result, options) => {
  const { state, api, env } = counter(result);
  expect([(await cli(api, ['t.m'], { env, ...options })).code, state.count]).toEqual([200, 0]);
  expect(await cli(api, ['--history'], { env })).toEqual({ code: 0, stdout: '', stderr: '' });
});

test('a command whose reader has left is not', async () => {
  const { state, api, env } = counter(1);
  const { code } = await cli(api, ['t.m'], { env, stdout: failing('EPIPE') });
  expect([code, state.count]).toEqual([0, 1]);
  expect((await cli(api, ['--history'], { env })).stdout).toContain('\tdone\t');
});

test('a step that changes its parameters gets fresh ones when it is retried', async () => {
  const seen = [];
  const restore = provide('restore')
    .param('rows', 'array')
    .callback(({ rows }) => {
      if (seen.push(rows.splice(0)) === 1) throw new Error('busy');
    });
  const method = provide('m')
    .undoable()
    .callback(async (_, call) => {
      const rows = [1, 2];
      await call.onUndo(restore, { rows });
      rows.pop();
      throw new Error('midway');
    });
  const { error } = await apiOf([restore, method]).safeCall('t.m');
  await error.retry();
  expect(seen).toEqual([
    [1, 2],
    [1, 2],
  ]);
});
