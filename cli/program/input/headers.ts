/** Turns the `Name: value` lines of `--header` into the headers of a call. */
import { HEADER, HEADER_ADVICE } from '../../../src/argv/common-options.js';
import { BadRequest } from '../../../src/core/errors/errors.js';
import type { Secrets } from '../../../src/endpoint/secrets/secrets.js';

const CREDENTIAL = /authorization|cookie|token|secret|password|api-?key/;
/** A shorter text, such as `Bearer` or `en`, would be masked where it appears by chance. */
const MIN_SECRET_LENGTH = 8;

/** By name in lower case. The last line for a name wins. An error never quotes a line. */
export function parseHeaders(lines: readonly string[]): Record<string, string> {
  return Object.fromEntries(
    lines.map((line) => {
      const [, name, value = ''] = HEADER.exec(line) ?? [];
      if (name === undefined) throw new BadRequest(`--header ${HEADER_ADVICE}.`);
      return [name.toLowerCase(), value.trim()];
    }),
  );
}

/** The whole value, and the token after a scheme such as `Bearer`, or the value of each cookie. */
function credentialsIn(name: string, value: string): string[] {
  const parts =
    name === 'cookie'
      ? value.split(';').map((cookie) => cookie.slice(cookie.indexOf('=') + 1).trim())
      : [value.replace(/^\S+\s+/, '')];
  return [value, ...parts].filter(({ length }) => length >= MIN_SECRET_LENGTH);
}

/** Also adds the credentials among them to `secrets`, which keeps them out of errors, logs and the journal. */
export function readHeaders(lines: readonly string[], secrets: Secrets): Record<string, string> {
  const headers = parseHeaders(lines);
  for (const [name, value] of Object.entries(headers))
    if (CREDENTIAL.test(name)) secrets.add(credentialsIn(name, value));
  return headers;
}
