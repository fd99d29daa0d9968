/** A call as a GET. Its query holds the JSON that a POST has as its body, so no value changes its type. */

import { BadRequest, McBainError, NotFound } from '../../core/errors/errors.js';
import { unclaimed } from '../../core/errors/origin.js';

/** Common proxies refuse a request line of more than 8 KB. */
const MAX_QUERY = 8000;

function refuse(why: string): never {
  throw unclaimed(new BadRequest(`${why}. Call without get.`));
}

/** What follows the method's path. A server of 0.2.0 has nothing at such an address, so it cannot misread the query. */
export function getSuffixOf(body: string | FormData, native: boolean | undefined): string {
  if (typeof body !== 'string') refuse('A GET cannot carry a file');
  // A cache must not give a native answer to a client that reads plain JSON.
  const query = `.json?params=${encodeURIComponent(body)}${native ? '&native' : ''}`;
  if (query.length > MAX_QUERY) refuse(`The query of a GET is over ${MAX_QUERY} characters`);
  return query;
}

/** Says what to do about the two refusals that only a GET meets. */
export function explainGetError(error: unknown): never {
  if (error instanceof NotFound && /^Nothing is at \S+\.json/.test(error.message))
    error.message = 'get needs a server that is newer than 0.2.0';
  if (error instanceof McBainError && error.code === 'MethodNotAllowed')
    error.message += '. get needs a method that is .readonly().';
  throw error;
}
