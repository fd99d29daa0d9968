/** Writes the body and the headers of a call. */

import { jsonReady, NOT_PLAIN } from '../../../core/values/json-ready.js';
import { isBlob } from '../../../core/values/type-guards.js';
import { jsonOf } from '../../../endpoint/output/json.js';
import { DRY_RUN, IDS } from '../../../endpoint/wire-format.js';
import { stringify } from '../../../manifest/values/encode.js';
import { findUnwritable } from '../../../manifest/values/json-form.js';
import { traceHeaders } from '../../../tracing/inject.js';
import { refuseForm, unwritableError } from '../../client/body.js';
import type { HeaderEntries } from '../link.js';
import {
  CALL_ID,
  COMPLETE,
  RESERVED_HEADER,
  TAKES_STATUS,
  TIMEOUT,
  UPLOAD,
  WANTS_NATIVE,
} from '../protocol.js';

export type OnId = (id: string | undefined, isPosition: boolean) => void;

export interface Sending {
  /** Each name in lower case. */
  readonly headers?: Iterable<readonly [string, string]> | undefined;
  readonly timeout?: number | undefined;
  readonly native?: boolean | undefined;
  readonly dryRun?: boolean | undefined;
  readonly callId?: string | undefined;
  readonly takesStatus?: boolean | undefined;
  readonly isCompleting?: boolean | undefined;
  /** Asks for ids. It gets that of each item just before the reader does, and each position. */
  readonly onId?: OnId | undefined;
}

/** It is a promise only if there are files to read, and is then sent with `isUpload`. */
export function bodyOf(params: unknown): string | Promise<string> {
  refuseForm(params);
  const ready = jsonReady(params);
  const isPlain = ready !== NOT_PLAIN;
  const json = (isPlain && JSON.stringify(ready)) || stringify(params);
  // All that plain JSON loses, it writes as null.
  const files = isPlain && !json.includes('null') ? [] : findUnwritable(params);
  if (files.length === 0) return json;
  const odd = files.find(([, value]) => !isBlob(value));
  if (odd) throw unwritableError(odd);
  const paths = JSON.stringify(files.map(([path]) => path));
  return Promise.resolve(
    jsonOf(
      files.map(([, file]) => file),
      true,
    ),
  ).then((contents) => `{"params":${json},"paths":${paths},"files":${contents}}`);
}

/** Most calls have none, and a message without headers is much cheaper. */
export function headersOf(sending: Sending, isUpload: boolean): HeaderEntries | undefined {
  const { headers, timeout, native, dryRun, isCompleting } = sending;
  const trace = traceHeaders();
  const entries: (readonly [string, string])[] = trace ? [...trace] : [];
  for (const entry of headers ?? [])
    if (!RESERVED_HEADER.test(entry[0]) && !trace?.has(entry[0])) entries.push(entry);
  if (timeout && timeout < 1e9) entries.push([TIMEOUT, String(Math.ceil(timeout))]);
  if (native) entries.push([WANTS_NATIVE, 'true']);
  if (sending.callId) entries.push([CALL_ID, sending.callId]);
  if (sending.takesStatus) entries.push([TAKES_STATUS, 'true']);
  if (sending.onId) entries.push([IDS, 'true']);
  if (dryRun) entries.push([DRY_RUN, 'true']);
  if (isUpload) entries.push([UPLOAD, 'true']);
  if (isCompleting) entries.push([COMPLETE, 'true']);
  return entries.length > 0 ? entries : undefined;
}
