/** The API that every runtime serves. */
import { createApi, NotFound, provide, topic } from 'mcbain';
import * as v from 'valibot';

const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** What has happened on the server, for a test to ask about. */
const events = new Set();

const methods = [
  provide('add')
    .param('one', { integer: true, required: true })
    .param('two', { integer: true, required: true })
    .returns('integer')
    .readonly()
    .callback(({ one, two }) => one + two),
  provide('echo')
    .param('value', v.any())
    .callback(({ value }) => value),
  provide('native')
    .param('when', v.date())
    .param('count', v.bigint())
    .param('bytes', v.instance(Uint8Array))
    .callback((params) => ({ ...params, map: new Map([['a', new Set([1])]]) })),
  provide('article')
    .param('slug', 'string')
    .param('page', { integer: true })
    .route('GET /articles/{slug}')
    .route('POST /articles/{slug}', { status: 201 })
    .callback((params) => params),
  provide('cookies').callback((_, { headers, response }) => {
    response.headers.append('set-cookie', 'a=1');
    response.headers.append('set-cookie', 'b=2');
    return headers.get('x-guest');
  }),
  provide('missing').callback(() => {
    throw new NotFound('No such tea');
  }),
  provide('crash').callback(() => {
    throw new Error('private detail');
  }),
  provide('upload')
    .param('file', v.file())
    .param('width', { integer: true })
    .route('POST /files')
    .callback(async ({ file, width }) => ({
      name: file.name,
      type: file.type,
      size: file.size,
      start: [...new Uint8Array(await file.slice(0, 4).arrayBuffer())],
      width,
    })),
  provide('names')
    .param('files', v.array(v.file()))
    .callback(({ files }) => files.map(({ name, size }) => [name, size])),
  provide('download')
    .route('GET /download')
    .callback(() => new File(['a,b\n'], 'thé.csv', { type: 'text/csv' })),
  provide('count')
    .param('fails', { boolean: true })
    .route('GET /count')
    .callback(async function* ({ fails }) {
      yield 1;
      yield 2;
      if (fails) throw new NotFound('No third');
    }),
  provide('chunks')
    .param('fails', { boolean: true })
    .route('GET /chunks')
    .callback(async function* ({ fails }) {
      yield new Uint8Array([0, 255]);
      await sleep(50);
      if (fails) throw new Error('The disk failed');
      yield new Uint8Array([7]);
    }),
  provide('endless').callback(async function* () {
    try {
      // It is nearly always waiting, so its caller leaves while it waits.
      for (;;) yield await sleep(100).then(() => 'tick');
    } finally {
      events.add('stream closed');
    }
  }),
  provide('wait').callback(async (_, { signal }) => {
    signal.addEventListener('abort', () => events.add('call aborted'));
    events.add('call started');
    while (!signal.aborted) await sleep(10);
  }),
  provide('nothing').callback(() => {}),
  provide('events').callback(() => [...events]),
];

export const api = createApi({ name: 'Shared', topics: { T: topic({ methods }) } });

export const options = {
  jsonRpc: true,
  etag: true,
  mount: {
    '/echo': ({ body }) =>
      new Response(body, {
        headers: [
          ['set-cookie', 'a=1'],
          ['set-cookie', 'b=2'],
        ],
      }),
  },
  limits: { body: 10_000, upload: 300_000, nesting: 8, batch: 3, timeout: 1500 },
  onError: (error) => void events.add(`fault: ${error.message}`),
};
