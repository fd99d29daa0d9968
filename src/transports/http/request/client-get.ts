/** A GET from mcbain's own client, as in `/math/add.json?params={"one":1}`. Its query holds the body of a POST. */

import type { Input } from '../../../endpoint/endpoint.types.js';
import type { Exchange } from '../exchange.types.js';
import { isOwnClient } from '../method-headers.js';
import { splitQuery } from './query.js';

/** The default address that such a request stands for, or undefined if it has another form. */
export function addressOfGet(exchange: Exchange, path: string, query: string): string | undefined {
  if (exchange.method !== 'GET' || !isOwnClient(exchange)) return undefined;
  return query.startsWith('params=') && path.endsWith('.json') ? path.slice(0, -5) : undefined;
}

export function inputOfGet(query: string): Input {
  const [json = ''] = splitQuery(query).get('params') ?? [];
  return { format: 'bytes', bytes: new TextEncoder().encode(json) };
}
