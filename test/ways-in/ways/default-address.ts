import { createClient } from 'mcbain/client';
import type { Way } from '../way.types.js';
import { callerOf } from './client.js';
import { type CallerAt, served } from './server.js';

export const clientAt: CallerAt = (url, headers) => callerOf(createClient(url, { headers }));

export const defaultAddress: Way = {
  name: 'default address',
  transport: 'http',
  start: served(clientAt),
};
