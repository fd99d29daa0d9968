/** An API whose routes take parameters from every place in a request. */
import { createApi, provide, topic } from 'mcbain';
import * as v from 'valibot';

const hex = async (body) => Buffer.from(await new Response(body).arrayBuffer()).toString('hex');
const whole = (name, spec) =>
  provide(name).param('body', spec, { body: true }).route(`POST /${name}`);

const methods = [
  provide('places')
    .param('id', 'integer')
    .param('token', v.optional(v.string()), { header: 'X-Token', secret: true })
    .param('sizes', v.optional(v.array(v.number())), { header: 'X-Sizes' })
    .param('session', v.optional(v.string()), { cookie: 'sid' })
    .param('tags', v.optional(v.array(v.string())), { query: true })
    .param('note', v.optional(v.string()))
    .route('POST /places/{id}')
    .route('GET /places/{id}')
    .route('DELETE /places/{id}')
    .callback((params) => {
      if (params.note === 'fail') throw new Error(`No such token: ${params.token}`);
      return params;
    }),
  whole('text', 'string').callback(({ body }) => ({ hex: Buffer.from(body).toString('hex') })),
  whole('bytes', v.instance(Uint8Array)).callback(async ({ body }) => ({ hex: await hex(body) })),
  whole('file', v.file()).callback(async ({ body }) => ({ hex: await hex(body), type: body.type })),
  whole('stream', v.instance(ReadableStream)).callback(async ({ body }) => ({
    hex: await hex(body),
  })),
  whole('dates', v.array(v.date())).callback(({ body }) => body.map((date) => date.getTime())),
  whole('optional', v.optional(v.string(), 'none')).callback((params) => params),
];

export const placedApi = createApi({ name: 'Placed', topics: { Take: topic({ methods }) } });

/** JSON with a byte order mark, which parsing and printing would change. */
export const ODD_JSON = Buffer.from('\uFEFF{ "a" :\r\n1.0, "é": "\\u0041" }\n');
export const EVERY_BYTE = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));
