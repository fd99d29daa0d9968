/** Reads a URL-encoded form. */

import { BadRequest } from '../../../core/errors/errors.js';
import type { Input } from '../../../endpoint/endpoint.types.js';
import type { Exchange } from '../exchange.types.js';
import type { Limits } from '../options.js';
import { refusal } from '../refusals.js';
import { readBytes } from './body.js';
import { splitQuery } from './query.js';

export async function readEncodedForm(exchange: Exchange, limits: Limits): Promise<Input> {
  const bytes = await readBytes(exchange, limits);
  let text: string;
  try {
    text = new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    throw new BadRequest('The body is not valid UTF-8');
  }
  // curl gives this type to whatever follows its -d.
  if (/^\s*\{\s*["}]/.test(text))
    throw refusal('UnsupportedMediaType', 'The body is JSON, so send it as application/json');
  return { format: 'form', fields: splitQuery(text, 'form') };
}
