import { createClient } from 'mcbain/client';
import { createHandler } from 'mcbain/http';
import type { Way } from '../way.types.js';
import { callerOf } from './client.js';
import { fetchFrom, hostOptions } from './server.js';

export const fetchHandler: Way = {
  name: 'Fetch handler',
  transport: 'http',
  async start(api, options) {
    const handler = createHandler(api, hostOptions(options));
    const { headers } = options;
    const client = createClient('http://localhost', { headers, fetch: fetchFrom(handler) });
    return { ...callerOf(client), close: handler.close };
  },
};
