import { setTimeout as sleep } from 'node:timers/promises';
import { createApi, DefinitionError, McBainError, provide, topic } from 'mcbain';
import {
  createEndpoint,
  type EndpointOptions,
  type EndpointReply,
  type StreamError,
} from 'mcbain/endpoint';
import { path } from 'mcbain/schemas';
import * as v from 'valibot';
import { describe, expect, test, vi } from 'vitest';

const methods = [
  provide('plan')
    .param('count', 'integer')
    .param('ids', { values: 'integer' })
    .readonly()
    .callback((params) => params),
  provide('year')
    .param('at', v.date())
    .callback(({ at }) => at.getUTCFullYear()),
  provide('upload')
    .param('file', v.file())
    .param('copies', 'integer')
    .callback(async ({ file, copies }) => [file.name, (await file.text()).repeat(copies)]),
  provide('nothing').callback(() => {}),
  provide('bytes').callback(() => new Uint8Array([97, 98])),
  provide('transport').callback((_, { transport }) => transport),
  provide('wait').callback((_, { signal }) => sleep(60_000, undefined, { signal })),
  provide('crash').callback(() => {
    throw new Error('private');
  }),
  provide('runOut')
    .throws('Empty', { status: 409, description: 'Nothing is left.', data: 'integer' })
    .callback(async function* (_, { fail }) {
      yield 'first';
      fail('Empty', 1);
    }),
  provide('breakOff').callback(async function* () {
    yield 'first';
    throw new Error('private');
  }),
];
const api = createApi({ name: 'Jobs', topics: { Jobs: topic({ methods }) } });

function start(options?: Partial<EndpointOptions>) {
  const onError = vi.fn();
  return { onError, ...createEndpoint(api, { transport: 'queue', onError, ...options }) };
}

const value = (result: unknown): object => ({ kind: 'value', json: JSON.stringify(result) });
const problem = (status: number): object => ({ kind: 'problem', problem: { status } });

async function errorAfterFirstItem(reply: EndpointReply): Promise<StreamError> {
  if (reply.kind !== 'stream') throw new Error(`Expected a stream, and got a ${reply.kind}`);
  expect(await reply.items.next()).toEqual({ done: false, value: '"first"' });
  return reply.items.next().catch((error) => error);
}

describe('options', () => {
  test.each([
    [undefined, /name the transport/],
    [{ transport: '' }, /name the transport/],
    [{ transport: 'cli' }, /names a local caller/],
    [{ transport: 'queue', log: 5 }, /log must be an object/],
    [{ transport: 'queue', timeout: 1 }, /unknown option timeout/],
    [{ transport: 'queue', onError: 1 }, /onError must be a function/],
    [{ transport: 'queue', closeTimeout: -1 }, /closeTimeout must be/],
    [{ transport: 'queue', closeTimeout: '5' }, /closeTimeout must be/],
    [{ transport: 'queue', only: [] }, /only must list/],
  ])('%j is refused', (options, message) => {
    const create = (): unknown => createEndpoint(api, options as never);
    expect(create).toThrow(DefinitionError);
    expect(create).toThrow(message);
  });

  test('a spec that names files needs allowFilesystem', () => {
    const read = provide('read')
      .param('file', path())
      .callback(() => {});
    const files = createApi({ name: 'Files', topics: { Files: topic({ methods: [read] }) } });
    expect(() => createEndpoint(files, { transport: 'queue' })).toThrow(/allowFilesystem/);
    expect(() => createEndpoint(files, { transport: 'q', allowFilesystem: true })).not.toThrow();
  });

  test.each([{ only: ['jobs.plan'] }, { readonly: true }])('%j hides the rest', async (offer) => {
    const { invoke } = start(offer);
    const params = { count: 1, ids: [] };
    expect(await invoke({ method: 'jobs.plan', params })).toEqual(value(params));
    expect(await invoke({ method: 'jobs.nothing' })).toMatchObject(problem(404));
  });
});

describe('parameters are decoded by declared type', () => {
  const { invoke } = start();

  test('from JSON', async () => {
    const params = { at: '2020-06-01T00:00:00Z' };
    expect(await invoke({ method: 'jobs.year', params })).toEqual(value(2020));
  });

  test('from URLSearchParams', async () => {
    const params = new URLSearchParams('count=2&ids=3&ids=4');
    expect(await invoke({ method: 'jobs.plan', params })).toEqual(value({ count: 2, ids: [3, 4] }));
  });

  test('from FormData, with its files', async () => {
    const params = new FormData();
    params.set('file', new File(['ab'], 'a.txt'));
    params.set('copies', '2');
    expect(await invoke({ method: 'jobs.upload', params })).toEqual(value(['a.txt', 'abab']));
  });
});

test.each([
  ['jobs.nothing', undefined],
  ['jobs.bytes', 'YWI='],
  ['jobs.transport', 'queue'],
])('%s gives the JSON of %j', async (method, result) => {
  expect(await start().invoke({ method })).toEqual(value(result));
});

describe('invoke never rejects', () => {
  const deep = JSON.parse(`${'['.repeat(100)}${']'.repeat(100)}`);

  test.each([
    ['no request', undefined, 400],
    ['a method that is no string', { method: 5 }, 400],
    ['an unknown method', { method: 'jobs.other' }, 404],
    ['null as parameters', { method: 'jobs.nothing', params: null }, 400],
    ['unparsed JSON', { method: 'jobs.nothing', params: '{}' }, 400],
    ['deep parameters', { method: 'jobs.plan', params: { ids: deep } }, 400],
    ['an aborted signal', { method: 'jobs.nothing', signal: AbortSignal.abort() }, 500],
  ])('for %s, which is no fault', async (_, request, status) => {
    const { invoke, onError } = start();
    expect(await invoke(request as never)).toMatchObject(problem(status));
    expect(onError).not.toHaveBeenCalled();
  });

  test('for a fault, which goes to onError with its request', async () => {
    const { invoke, onError } = start();
    const request = { method: 'jobs.crash' };
    const reply = await invoke(request);
    expect(reply).toMatchObject(problem(500));
    expect(JSON.stringify(reply)).not.toContain('private');
    expect(onError.mock.calls).toEqual([
      [new Error('private'), request, expect.objectContaining(request)],
    ]);
  });

  test('for a setup that fails, although open does', async () => {
    const broken = createApi({
      name: 'Broken',
      topics: { Jobs: topic({ methods }) },
      setup: () => Promise.reject(new Error('no database')),
    });
    const { invoke, open } = createEndpoint(broken, { transport: 'queue', onError: () => {} });
    await expect(open()).rejects.toThrow('The setup of Broken failed: no database');
    expect(await invoke({ method: 'jobs.nothing' })).toMatchObject(problem(500));
  });

  test('during close, or after it', async () => {
    const { invoke, close } = start({ closeTimeout: 0 });
    const inFlight = invoke({ method: 'jobs.wait' });
    await close();
    expect(await inFlight).toMatchObject(problem(503));
    expect(await invoke({ method: 'jobs.nothing' })).toMatchObject(problem(503));
  });
});

describe('a stream that fails throws a StreamError', () => {
  test('with the problem of a declared error', async () => {
    const error = await errorAfterFirstItem(await start().invoke({ method: 'jobs.runOut' }));
    expect(error).toBeInstanceOf(McBainError);
    expect(error).toMatchObject({ status: 409, code: 'Empty', message: 'Nothing is left.' });
    expect(error.problem).toMatchObject({ status: 409, code: 'Empty', data: 1 });
  });

  test('with nothing of a fault', async () => {
    const { invoke, onError } = start();
    const error = await errorAfterFirstItem(await invoke({ method: 'jobs.breakOff' }));
    expect(error.problem.status).toBe(500);
    expect(error.cause).toBeUndefined();
    expect(JSON.stringify([error.stack, error.problem])).not.toContain('private');
    expect(onError).toHaveBeenCalledOnce();
  });
});
