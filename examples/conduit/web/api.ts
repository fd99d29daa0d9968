import { createClient } from 'mcbain/client';
import { createQueries } from 'mcbain/query';
import type conduit from '../index.js';

/** Kept in memory, so a reload signs out. */
let token: string | undefined;

export function setToken(value: string | undefined): void {
  token = value;
}

const client = createClient<typeof conduit>('/api', {
  native: true,
  batch: true,
  headers: () => (token ? { authorization: `Token ${token}` } : {}),
});

export const queries = createQueries(client);
