import type { Way } from '../way.types.js';
import { type CallerAt, post, served, withoutItems } from './server.js';

export const rpcAt: CallerAt = (url, headers) =>
  withoutItems(async (method, params, signal) => {
    const message = { jsonrpc: '2.0', id: 1, method, params };
    const reply = await post(`${url}/rpc.json`, message, headers, signal);
    const body = await reply.json();
    if (!reply.ok) throw body;
    if (body.error) throw { status: body.error.data.status, ...body.error };
    return body.result;
  });

export const jsonRpc: Way = {
  name: 'JSON-RPC',
  transport: 'json-rpc',
  start: served(rpcAt, { jsonRpc: true }),
};
