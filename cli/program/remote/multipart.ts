/** Writes a multipart form. Node's own encoder would hold each file in memory. */
import { randomUUID } from 'node:crypto';
import type { ClientRequest } from 'node:http';
import { chunksOf } from '../../../src/endpoint/output/download.js';
import { BYTES_TYPE } from '../../../src/endpoint/wire-format.js';

/** As a browser does, so that a name cannot break out of its header. */
const quote = (name: string): string => `"${name.replace(/["\r\n]/g, encodeURIComponent)}"`;

function headOf(name: string, value: string | File): string {
  const file =
    typeof value === 'string'
      ? ''
      : `; filename=${quote(value.name)}\r\nContent-Type: ${value.type || BYTES_TYPE}`;
  return `Content-Disposition: form-data; name=${quote(name)}${file}`;
}

/** It states its length, so a server can refuse a form that is too large before it arrives. */
export async function sendForm(sent: ClientRequest, form: FormData): Promise<void> {
  const boundary = randomUUID();
  const parts = [...form]
    .flatMap(([name, value]) => [`--${boundary}\r\n${headOf(name, value)}\r\n\r\n`, value, '\r\n'])
    .concat(`--${boundary}--\r\n`)
    .map((part) => (typeof part === 'string' ? new Blob([part]) : part));
  sent.setHeader('content-type', `multipart/form-data; boundary=${boundary}`);
  sent.setHeader(
    'content-length',
    parts.reduce((sum, { size }) => sum + size, 0),
  );
  // Otherwise a server closes the connection as it refuses, and the reason is lost to EPIPE.
  sent.setHeader('connection', 'keep-alive');
  let isRefused = false;
  sent.once('response', (response) => {
    isRefused = true;
    response.once('close', () => sent.destroy());
  });
  for (const part of parts) {
    for await (const chunk of chunksOf(part)) {
      if (isRefused || sent.destroyed) return;
      await new Promise((resolve) => sent.write(chunk, () => setImmediate(resolve)));
    }
  }
  sent.end();
}
