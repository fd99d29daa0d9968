/** Splits a query string or a URL-encoded form into the texts of each name. */

import { BadRequest } from '../../../core/errors/errors.js';

/** `URLSearchParams` would quietly replace what is not UTF-8. */
function percentDecode(text: string, what: string): string {
  if (!text.includes('%') && !text.includes('+')) return text;
  try {
    return decodeURIComponent(text.replaceAll('+', ' '));
  } catch {
    throw new BadRequest(`The ${what} is not percent-encoded UTF-8`);
  }
}

export function splitQuery(query: string, what = 'query'): Map<string, string[]> {
  const values = new Map<string, string[]>();
  if (query === '') return values;
  for (const pair of query.split('&')) {
    if (pair === '') continue;
    const mark = pair.indexOf('=');
    const key = percentDecode(mark < 0 ? pair : pair.slice(0, mark), what);
    const list = values.get(key) ?? [];
    list.push(mark < 0 ? '' : percentDecode(pair.slice(mark + 1), what));
    values.set(key, list);
  }
  return values;
}
