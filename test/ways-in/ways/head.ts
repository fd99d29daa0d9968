import type { Way } from '../way.types.js';
import { type CallerAt, served, withoutItems } from './server.js';

export const headAt: CallerAt = (url, headers) =>
  withoutItems(async (method, params, signal) => {
    const address = `${url}/${method.replace('.', '/')}?${new URLSearchParams(params)}`;
    const reply = await fetch(address, { method: 'HEAD', headers, signal });
    if (!reply.ok) throw { status: reply.status, headers: [...reply.headers] };
  });

export const head: Way = { name: 'HEAD', transport: 'http', start: served(headAt) };
