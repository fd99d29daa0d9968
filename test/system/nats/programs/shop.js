/** The API that the worker processes serve. What a test cannot see in a reply, it writes to standard error. */
import { writeSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { createApi, provide, topic } from 'mcbain';
import { openTelemetry } from 'mcbain/otel';
import * as v from 'valibot';

const note = (line) => void writeSync(2, `${line}\n`);

const add = provide('add')
  .description('Adds two numbers.')
  .param('a', v.number())
  .param('b', v.number())
  .route('GET /sums/{a}')
  .example({ params: { a: 1, b: 2 }, result: 3 })
  .callback(({ a, b }) => a + b);

const calls = [
  add,
  provide('twice')
    .param('a', v.number())
    .callback(({ a }, { call }) => call(add, { a, b: a })),
  provide('pour')
    .param('tea', v.string(), { complete: () => ['green', 'black'] })
    .callback(({ tea }, call) => {
      call.setExitCode(3);
      return tea;
    }),
  provide('headers').callback((_, call) => Object.fromEntries(call.headers)),
  provide('date')
    .param('at', v.date())
    .callback(({ at }) => ({ at, big: 1n })),
  provide('login')
    .param('name', v.string())
    .route('POST /sessions', { status: 201 })
    .callback(({ name }, { response }) => {
      response.headers.append('set-cookie', `name=${name}; Expires=Wed, 01 Jan 2031 00:00:00 GMT`);
      response.headers.append('set-cookie', 'theme=dark');
      return { name };
    }),
  provide('cached')
    .use(({ response }) => {
      response.status = 304;
    })
    .route('GET /cached')
    .returns('string')
    .callback(() => 'text'),
  provide('moved')
    .route('GET /old')
    .callback((_, { response }) => {
      response.status = 303;
      response.headers.set('location', '/new');
    }),
  provide('gone')
    .throws('Gone', { status: 410, data: v.object({ at: v.date() }) })
    .callback((_, call) => {
      call.response.headers.set('x-reason', 'sold');
      call.fail('Gone', { at: new Date(0) });
    }),
  provide('crash').callback(() => Promise.reject(new Error('inner detail'))),
  provide('echo')
    .param('file', v.file())
    .param('copies', v.optional(v.number(), 1))
    .route('POST /files')
    .callback(({ file, copies }) => new File(Array(copies).fill(file), file.name, file)),
  provide('count')
    .param('to', v.number())
    .route('GET /counts/{to}')
    .callback(async function* ({ to }) {
      try {
        for (let item = 0; item < to; item++) yield item;
      } finally {
        note(`closed ${to}`);
      }
    }),
];

const work = [
  provide('wait')
    .param('id', v.string())
    .param('ms', v.number())
    .param('padding', v.optional(v.string()))
    .callback(async ({ id, ms }, { signal }) => {
      note(`ran ${id}`);
      signal.onabort = () => note(`aborted ${id}`);
      return sleep(ms, process.pid, { signal });
    }),
  provide('block')
    .param('ms', v.number())
    .callback(({ ms }) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms)),
];

export default createApi({
  name: 'Shop',
  topics: { T: topic({ methods: calls }), Work: topic({ methods: work }) },
  observers: [openTelemetry()],
  setup: ({ onClose }) => onClose(() => note('setup closed')),
});
