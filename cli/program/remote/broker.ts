/** How a command reaches a NATS broker: by a URL, and by the variables that the `nats` command reads too. */

import { BadRequest } from '../../../src/core/errors/errors.js';
import { messageOf } from '../../../src/core/errors/thrown.js';
import type { Backend } from '../../../src/endpoint/endpoint.types.js';
import { withoutCredentials } from '../../../src/endpoint/wire-format.js';
import { decodeFile } from '../../../src/text/decode-file.js';
import { natsBackend } from '../../../src/transports/nats/caller/backend.js';
import { loadLibrary } from '../../../src/transports/nats/connect.js';
import type { BrokerOptions } from '../../../src/transports/nats/connection.types.js';
import type { Io } from '../../terminal/io.js';

const { readFileSync } = process.getBuiltinModule('node:fs');

function fileIn(env: Io['env'], variable: string): string | undefined {
  const path = env[variable];
  if (!path) return undefined;
  try {
    return decodeFile(readFileSync(path), path).replaceAll('\r\n', '\n');
  } catch (cause) {
    throw new BadRequest(`Cannot read the file that ${variable} names: ${messageOf(cause)}`, {
      cause,
    });
  }
}

/** A comma separates the servers of a cluster, unless it is in a password. */
const splitServers = (urls: string): string[] => urls.split(/,(?=\w+:\/\/|[^@]*$)/);

export async function brokerOptions(
  urls: readonly string[],
  env: Io['env'],
): Promise<BrokerOptions> {
  const [creds, ca, cert, key] = ['CREDS', 'CA', 'CERT', 'KEY'].map((name) =>
    fileIn(env, `NATS_${name}`),
  );
  const hasOwn = urls.some((url) => url.includes('@'));
  return {
    servers: urls.flatMap(splitServers),
    ...(!hasOwn && {
      user: env.NATS_USER || undefined,
      pass: env.NATS_PASSWORD || undefined,
      token: env.NATS_TOKEN || undefined,
    }),
    ...(creds && { authenticator: (await loadLibrary()).credsAuthenticator(Buffer.from(creds)) }),
    ...((ca || cert || key) && {
      tls: { ...(ca && { ca }), ...(cert && { cert }), ...(key && { key }) },
    }),
  };
}

/** The workers that a URL like `nats://127.0.0.1:4222/MyAPI` names. */
export async function brokerBackend(
  url: string,
  headers: Readonly<Record<string, string>>,
  timeout: number,
): Promise<Backend> {
  const [, servers = '', written = ''] = /^(.*:\/\/(?:.*@)?[^/@]+)\/([^/@]+)\/?$/s.exec(url) ?? [];
  let api = '';
  try {
    api = decodeURIComponent(written);
  } catch {} // it is then no name
  if (!api)
    throw new BadRequest(
      `${withoutCredentials(url)} names no API. Write it like nats://127.0.0.1:4222/MyAPI.`,
    );
  return natsBackend(api, await brokerOptions([servers], process.env), headers, timeout);
}
