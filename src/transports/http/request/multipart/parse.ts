/** Splits a multipart body into its parts as it arrives, within the limits. */

import {
  MaxHeaderSizeExceededError,
  MaxPartsExceededError,
  MultipartParser,
} from '@remix-run/multipart-parser';
import { BadRequest, McBainError } from '../../../../core/errors/errors.js';
import type { Exchange } from '../../exchange.types.js';
import type { Limits } from '../../options.js';
import { refusal } from '../../refusals.js';
import { streamBytes } from '../body.js';
import { notMultipart, type Part, parametersOf, partOf } from './part.js';

/** Each part costs the parser far more than its few bytes cost the sender. */
const MAX_PARTS = 1000;
const MAX_HEADER_BYTES = 8192;
/** The limit of RFC 2046. The cost of looking for a boundary can grow with its length. */
const MAX_BOUNDARY = 70;

function boundaryOf(exchange: Exchange): string {
  const boundary = parametersOf(exchange.header('content-type')).get('boundary');
  if (!boundary)
    throw new BadRequest('The Content-Type lacks its boundary. Let your HTTP client set it.');
  if (boundary.length > MAX_BOUNDARY)
    throw new BadRequest(`The boundary is over ${MAX_BOUNDARY} characters`);
  return boundary;
}

/** Runs a step of the parser, and turns what it throws into a refusal. */
function refusing<T>(step: () => T): T {
  try {
    return step();
  } catch (error) {
    if (error instanceof MaxPartsExceededError)
      throw refusal('ContentTooLarge', `The form has over ${MAX_PARTS} parts`);
    if (error instanceof MaxHeaderSizeExceededError)
      throw refusal('ContentTooLarge', `The headers of a part are over ${MAX_HEADER_BYTES} bytes`);
    throw error instanceof McBainError ? error : notMultipart();
  }
}

export async function readParts(
  exchange: Exchange,
  limits: Limits,
  onPart: (part: Part) => void,
): Promise<void> {
  const parser = new MultipartParser(boundaryOf(exchange), {
    maxParts: MAX_PARTS,
    maxHeaderSize: MAX_HEADER_BYTES,
    // The size of the whole body is limited as it is read.
    maxFileSize: Infinity,
    maxTotalSize: Infinity,
  });
  await streamBytes(exchange, limits, (block) => {
    for (const part of refusing(() => Array.from(parser.write(block), partOf))) onPart(part);
  });
  refusing(() => parser.finish());
}
