import { createClient } from 'mcbain/client';
import type { Way } from '../way.types.js';
import { callerOf } from './client.js';
import { served } from './server.js';

/** The client sends a declared stream alone, once the server has said so. Any other stream travels in the batch. */
export const batch: Way = {
  name: 'batch',
  transport: 'json-rpc',
  start: served((url, headers) => callerOf(createClient(url, { headers, batch: true })), {
    jsonRpc: true,
  }),
};
