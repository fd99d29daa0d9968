/** Splits a query string into the texts of each name. */

import { BadRequest } from '../../core/errors/errors.js';

/** `URLSearchParams` would quietly replace what is not UTF-8. */
function percentDecode(text: string): string {
  try {
    return decodeURIComponent(text.replaceAll('+', ' '));
  } catch {
    throw new BadRequest('The query is not percent-encoded UTF-8');
  }
}

export function splitQuery(query: string): Map<string, string[]> {
  const values = new Map<string, string[]>();
  for (const pair of query.split('&').filter(Boolean)) {
    const [written = ''] = pair.split('=', 1);
    const key = percentDecode(written);
    const list = values.get(key) ?? [];
    list.push(percentDecode(pair.slice(written.length + 1)));
    values.set(key, list);
  }
  return values;
}
